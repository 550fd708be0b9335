//! `raystrip compare`: every back end and number type against f64.

use super::arguments::Compare;
use super::io::{print, spare_scene};
use crate::console::in_one_line;
use crate::error::{Error, Result};
use crate::files;
use crate::files::StillFormat;
use crate::inspect::{Trial, side_by_side};
use crate::{BackendKind, Options, ScalarKind, SceneFile};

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

pub fn run(arguments: &Compare) -> Result<()> {
    let Compare { scene, output, levels, share } = arguments;
    let format = output.as_deref().map(StillFormat::of).transpose()?;
    let file = scene.open()?;
    output.iter().try_for_each(|output| spare_scene(output, &file))?;
    let options = scene.options(&file)?;
    let attempt = |file: &SceneFile, way @ (backend, scalar): Way| {
        let usual = if backend == BackendKind::Raster { RASTER_TOLERANCE } else { RAY_TOLERANCE };
        let tolerance = (levels.unwrap_or(usual.0), share.unwrap_or(usual.1));
        let options = Options { backend, scalar, ..options };
        Trial::new(name_of(way), file, &options, scene.source.time, tolerance)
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
            Err(error) => absent.push((name_of(way), in_one_line(&error))),
        }
    }
    print(|out| {
        writeln!(out, "{:<12}{:>10}{:>7}{:>7}  pixels", "", "ms", "mean", "most")?;
        trials.iter().try_for_each(|trial| writeln!(out, "{}", trial.row()))?;
        absent.iter().try_for_each(|(name, why)| writeln!(out, "{name:<12}not run: {why}"))
    })?;
    if let Some((path, format)) = output.as_ref().zip(format) {
        files::write_whole(path, |out| side_by_side(&trials)?.encode(format, out))?;
    }
    let failed: Vec<_> =
        trials.iter().filter(|trial| !trial.passes()).map(|trial| &*trial.name).collect();
    if failed.is_empty() {
        return Ok(());
    }
    Err(Error::new(format!("too many pixels differ from f64 in: {}", failed.join(", "))))
}

fn name_of((backend, scalar): Way) -> String {
    format!("{backend:?} {scalar:?}").to_lowercase()
}
