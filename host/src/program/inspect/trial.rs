//! One way of rendering a scene, held against another.

use crate::error::Result;
use crate::{Options, Picture, Renderer, SceneFile};
use raystrip_core::{Rgb, Time};
use std::time::{Duration, Instant};

/// One way's picture, and how it differs from the reference.
pub struct Trial {
    pub name: String,
    pub picture: Picture,
    took: Duration,
    adapter: Option<String>,
    /// For each pixel, the most that a channel differs.
    pub differences: Vec<u8>,
    pub levels: u8,
    share: f64,
}

impl Trial {
    pub fn new(
        name: String,
        file: &SceneFile,
        options: &Options,
        time: Time,
        (levels, share): (u8, f64),
    ) -> Result<Self> {
        let renderer = Renderer::new(file, options)?;
        // A GPU's first picture includes compiling its shader.
        if renderer.adapter().is_some() {
            renderer.render(time)?;
        }
        let start = Instant::now();
        let picture = renderer.render(time)?;
        Ok(Self {
            took: start.elapsed(),
            name,
            adapter: renderer.adapter().map(str::to_owned),
            differences: vec![0; picture.levels.len()],
            picture,
            levels,
            share,
        })
    }

    pub fn against(self, reference: &Picture) -> Self {
        let difference = |(a, b): (Rgb, Rgb)| (0..3).map(|i| a[i].abs_diff(b[i])).fold(0, u8::max);
        Self {
            differences: self.picture.pixels().zip(reference.pixels()).map(difference).collect(),
            ..self
        }
    }

    pub fn past(&self) -> usize {
        self.differences.iter().filter(|&&difference| difference > self.levels).count()
    }

    fn percent_within(&self) -> f64 {
        100.0 - 100.0 * self.past() as f64 / self.differences.len() as f64
    }

    /// Any edge may fall on a pixel's very centre, so a short strip is allowed one too.
    pub fn passes(&self) -> bool {
        self.percent_within() >= self.share || (self.share < 100.0 && self.past() == 1)
    }

    pub fn row(&self) -> String {
        let Self { name, differences, levels, share, .. } = self;
        let mean = differences.iter().map(|&level| f64::from(level)).sum::<f64>()
            / differences.len() as f64;
        format!(
            "{name:<12}{:>10.2}{mean:>7.3}{:>7}  {:>7.3}% within {levels} levels; {share}% must be{}",
            1e3 * self.took.as_secs_f64(),
            differences.iter().fold(0, |most, &level| level.max(most)),
            self.percent_within(),
            self.adapter.as_ref().map_or(String::new(), |adapter| format!("; on {adapter}")),
        )
    }
}
