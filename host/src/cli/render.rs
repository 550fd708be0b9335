//! `raystrip render`: a still picture, a strip's history, or a GIF.

use super::arguments::Render;
use super::io::spare_scene;
use super::progress::Progress;
use crate::error::{Error, Result};
use crate::render::picture::StillFormat;
use crate::render::recording::{stack, write_gif};
use crate::{files, limits};
use std::time::Duration;

const DEFAULT_FPS: f64 = 25.0;

/// A GIF's delays are in hundredths of a second, and viewers slow down any below two.
const FASTEST_GIF: f64 = 50.0;

/// More frames than this are recorded only when `--frames` asks for them.
const MOST_DEFAULT_FRAMES: f64 = 20_000.0;

pub fn run(arguments: &Render) -> Result<()> {
    let Render { scene, output, history, frames, fps } = arguments;
    let still_format = match StillFormat::of(output) {
        _ if output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gif")) => {
            None
        }
        Ok(format) => Some(format),
        Err(_) => {
            return Err(Error::file("write", output, "the name must end in .png, .ppm or .gif"));
        }
    };
    let (file, renderer) = scene.load()?;
    spare_scene(output, &file)?;
    let is_recording = *history || still_format.is_none();
    match still_format {
        None if *history => {
            return Err(Error::new("a history is one picture: write it to a .png or a .ppm"));
        }
        None if fps.is_some_and(|fps| fps > FASTEST_GIF) => {
            return Err(Error::new("a GIF plays at most 50 frames a second"));
        }
        None if file.full_size()[1] * file.full_size()[2] > u32::from(u16::MAX) => {
            return Err(Error::new("a GIF has at most 65535 rows"));
        }
        Some(_) if *history && file.size().len() > 1 => {
            return Err(Error::new("only a strip has a history")
                .with_help("make the scene one with `--size 144`"));
        }
        Some(_) if !history && (frames.is_some() || fps.is_some()) => {
            return Err(Error::new("`--frames` and `--fps` are for a .gif, or for `--history`"));
        }
        _ => {}
    }

    let fps = fps.unwrap_or(DEFAULT_FPS);
    let whole_loop = if is_recording && renderer.is_animated() {
        (file.duration().as_secs_f64() * fps).round().max(1.0)
    } else {
        1.0
    };
    if frames.is_none() && whole_loop > MOST_DEFAULT_FRAMES {
        return Err(Error::new(format!("the scene's loop is {whole_loop} frames long"))
            .with_help("choose how many with `--frames`, or give the scene a `duration`"));
    }
    let count = frames.unwrap_or(whole_loop as u32);
    if *history {
        limits::pixels(&[file.size()[0], count])?;
    }
    let pixels = file.size().into_iter().map(u64::from).fold(count.into(), u64::saturating_mul);
    let progress = Progress::new(pixels);
    let frame = |index: u32| {
        let time = scene.source.time
            + Duration::from_micros((f64::from(index) / fps * 1e6).round() as u64);
        renderer.compiled.render(time, &|pixels| progress.advance(pixels))
    };

    // The file is opened first, so that a path that cannot be written fails before the long work.
    files::write_whole(output, |out| match still_format {
        None => write_gif(out, count, fps, frame),
        Some(format) if *history => stack(count, frame)?.encode(format, out),
        Some(format) => frame(0)?.encode(format, out),
    })
}
