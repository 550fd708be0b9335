//! `raystrip compare`: every back end and number type against f64.

mod sheet;

use super::arguments::Compare;
use super::choices::Choice;
use super::{print, spare_scene};
use crate::error::{Error, Result};
use crate::files;
use crate::render::picture::{Picture, StillFormat};
use crate::{BackendKind, Options, Renderer, ScalarKind, SceneFile};
use raystrip_core::{Rgb, Time};
use std::time::{Duration, Instant};

const REFERENCE: Way = (BackendKind::Cpu, ScalarKind::F64);

const OTHERS: [Way; 4] = [
    (BackendKind::Cpu, ScalarKind::F32),
    (BackendKind::Cpu, ScalarKind::Fixed),
    (BackendKind::Gpu, ScalarKind::F32),
    (BackendKind::Raster, ScalarKind::F32),
];

/// The levels that a pixel may differ by, and the percentage of pixels that have to be within them.
const RAY_TOLERANCE: (u8, f64) = (3, 99.0);
const RASTER_TOLERANCE: (u8, f64) = (8, 98.0);

type Way = (BackendKind, ScalarKind);

/// One way's picture, and how it differs from the reference.
struct Trial {
    name: String,
    picture: Picture,
    took: Duration,
    adapter: Option<String>,
    /// For each pixel, the most that a channel differs.
    differences: Vec<u8>,
    levels: u8,
    share: f64,
}

pub fn run(arguments: &Compare) -> Result<()> {
    let Compare { scene, output, levels, share } = arguments;
    let format = output.as_deref().map(StillFormat::of).transpose()?;
    let file = scene.open()?;
    output.iter().try_for_each(|output| spare_scene(output, &file))?;
    let options = scene.options(&file)?;
    let attempt = |file: &SceneFile, (backend, scalar): Way| {
        let usual = if backend == BackendKind::Raster { RASTER_TOLERANCE } else { RAY_TOLERANCE };
        let tolerance = (levels.unwrap_or(usual.0), share.unwrap_or(usual.1));
        Trial::new(file, &Options { backend, scalar, ..options }, scene.source.time, tolerance)
    };
    let asked_for = |&(backend, scalar): &Way| {
        scene.backend.is_none_or(|given| given == backend)
            && scene.scalar.is_none_or(|given| given == scalar)
    };
    let mut ways: Vec<_> = OTHERS.into_iter().filter(asked_for).collect();
    if ways.is_empty() {
        ways.push((options.backend, options.scalar));
    }

    let (mut trials, mut absent) = (vec![attempt(&file, REFERENCE)?], Vec::new());
    for way in ways {
        let trial = if way.0 == BackendKind::Raster {
            let plain = file.clone().common_to_both_pipelines();
            attempt(&plain, way)
                .and_then(|trial| Ok(trial.against(&attempt(&plain, REFERENCE)?.picture)))
        } else {
            attempt(&file, way).map(|trial| trial.against(&trials[0].picture))
        };
        match trial {
            Ok(trial) => trials.push(trial),
            // What is asked for by name has to run.
            Err(error) if scene.backend.is_some() || scene.scalar.is_some() => return Err(error),
            Err(error) => absent.push((name_of(way), error.to_string().replace('\n', "; "))),
        }
    }
    print(|out| {
        writeln!(out, "{:<12}{:>10}{:>7}{:>7}  pixels", "", "ms", "mean", "most")?;
        trials.iter().try_for_each(|trial| writeln!(out, "{}", trial.row()))?;
        absent.iter().try_for_each(|(name, why)| writeln!(out, "{name:<12}not run: {why}"))
    })?;
    if let Some((path, format)) = output.as_ref().zip(format) {
        files::write_whole(path, |out| sheet::side_by_side(&trials)?.encode(format, out))?;
    }
    let failed: Vec<_> =
        trials.iter().filter(|trial| !trial.passes()).map(|trial| &*trial.name).collect();
    if failed.is_empty() {
        return Ok(());
    }
    Err(Error::new(format!("too many pixels differ from f64 in: {}", failed.join(", "))))
}

fn name_of((backend, scalar): Way) -> String {
    format!("{} {}", backend.name(), scalar.name())
}

impl Trial {
    fn new(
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
            name: name_of((options.backend, options.scalar)),
            adapter: renderer.adapter().map(str::to_owned),
            differences: vec![0; picture.levels.len()],
            picture,
            levels,
            share,
        })
    }

    fn against(self, reference: &Picture) -> Self {
        let difference = |(a, b): (Rgb, Rgb)| (0..3).map(|i| a[i].abs_diff(b[i])).fold(0, u8::max);
        Self {
            differences: self.picture.pixels().zip(reference.pixels()).map(difference).collect(),
            ..self
        }
    }

    fn past(&self) -> usize {
        self.differences.iter().filter(|&&difference| difference > self.levels).count()
    }

    fn percent_within(&self) -> f64 {
        100.0 - 100.0 * self.past() as f64 / self.differences.len() as f64
    }

    /// Any edge may fall on a pixel's very centre, so a short strip is allowed one too.
    fn passes(&self) -> bool {
        self.percent_within() >= self.share || (self.share < 100.0 && self.past() == 1)
    }

    fn row(&self) -> String {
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
