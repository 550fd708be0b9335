//! `raystrip trace`: casts the rays of a table.

use super::scene_flags::Scene;
use super::table::read_rays;
use super::{full_precision, print, read_input};
use crate::cli::inspect::inspect;
use crate::error::{Error, Result};
use crate::scene::AXES;
use std::path::Path;

pub struct Answer {
    /// In lengths of the direction given.
    pub t: f64,
    pub uv: [f64; 2],
    pub normal: Vec<f64>,
    pub object: usize,
}

pub fn run(scene: &Scene, path: &Path) -> Result<()> {
    let (file, renderer) = scene.load()?;
    let (name, text) = read_input(path)?;
    let axes = &AXES[..file.dimensions()];
    let at_line =
        |line: usize, cause: &dyn std::fmt::Display| Error::new(format!("{name}:{line}: {cause}"));
    let mut rays = read_rays(&text, axes).map_err(|(line, cause)| at_line(line, &cause))?;
    for ray in &mut rays {
        ray.origin.iter_mut().zip(renderer.origin.0).for_each(|(part, origin)| *part -= origin);
    }
    let answers = inspect(&renderer)
        .trace(scene.source.time, &rays, &|ray, cause| at_line(ray.line, &cause))?;

    print(|out| {
        writeln!(
            out,
            "t,u,v,{}object",
            axes.chars().map(|axis| format!("n{axis},")).collect::<String>()
        )?;
        answers.iter().try_for_each(|answer| match answer {
            Some(Answer { t, uv, normal, object }) => {
                let numbers = [t].into_iter().chain(uv).chain(normal);
                writeln!(
                    out,
                    "{}{}",
                    numbers.map(|&number| full_precision(number) + ",").collect::<String>(),
                    object + 1
                )
            }
            None => writeln!(out, "{}", ",".repeat(3 + axes.len())),
        })
    })
}
