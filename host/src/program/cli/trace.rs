//! `raystrip trace`: casts the rays of a table.

use super::io::{full_precision, print, read_input};
use super::scene_flags::Scene;
use crate::error::{Error, Result};
use crate::inspect::{Answer, trace};
use crate::scene::AXES;
use crate::table::rays::read_rays;
use std::path::Path;

pub fn run(scene: &Scene, path: &Path) -> Result<()> {
    let (file, renderer) = scene.load()?;
    let (name, text) = read_input(path)?;
    let axes = &AXES[..file.dimensions()];
    let at_line =
        |line: usize, cause: &dyn std::fmt::Display| Error::new(format!("{name}:{line}: {cause}"));
    let rays = read_rays(&text, axes).map_err(|(line, cause)| at_line(line, &cause))?;
    let answers =
        trace(&renderer, scene.source.time, rays, &|ray, cause| at_line(ray.line, &cause))?;

    print(|out| {
        let normal: String = axes.chars().map(|axis| format!("n{axis},")).collect();
        writeln!(out, "t,u,v,{normal}object")?;
        answers.iter().try_for_each(|answer| match answer {
            Some(Answer { t, uv, normal, object }) => {
                let numbers = [t].into_iter().chain(uv).chain(normal);
                let cells: String = numbers.map(|&number| full_precision(number) + ",").collect();
                writeln!(out, "{cells}{}", object + 1)
            }
            None => writeln!(out, "{}", ",".repeat(3 + axes.len())),
        })
    })
}
