//! `raystrip render`: a still picture, a strip's history, or an animation.

use super::arguments::Render;
use super::io::spare_scene;
use super::progress::Progress;
use crate::console::warn;
use crate::dots::Dots;
use crate::error::{Error, Result};
use crate::files::StillFormat;
use crate::recording::{Animation, renders_for_gif, stack};
use crate::{Picture, SceneFile, files, limits};
use raystrip_core::Led;
use std::time::Duration;

const DEFAULT_FPS: f64 = 25.0;

/// The longer side of a picture of LEDs where they are.
const DOTS_PIXELS: u32 = 640;

/// A GIF's delays are in hundredths of a second, and viewers slow down any below two.
const FASTEST_GIF: f64 = 50.0;

/// More frames than this are recorded only when `--frames` asks for them.
const MOST_DEFAULT_FRAMES: f64 = 20_000.0;

#[derive(Clone, Copy)]
enum Output {
    Still(StillFormat),
    History(StillFormat),
    Gif,
    Apng,
}

pub fn run(arguments: &Render) -> Result<()> {
    let Render { scene, output: path, frames, fps, lit, turn, .. } = arguments;
    let output = output(arguments)?;
    let (file, renderer) = scene.load()?;
    spare_scene(path, &file)?;
    let strip = lit.then(|| file.strip()).transpose()?;
    if !lit && scene.leds.sets_light() {
        warn(["`--chip`, `--current-limit` and `--brightness` show only with `--lit`".into()]);
    }
    let is_drawn =
        !matches!(output, Output::History(_)) && (file.map().is_some() || turn.is_some());
    let mut dots = is_drawn.then(|| Dots::of(&file)).flatten();
    if let Some(degrees) = *turn {
        let deep = dots.as_mut().filter(|dots| dots.has_depth());
        deep.ok_or_else(|| Error::new("`--turn` is for a map of three dimensions, or a cube"))?
            .turn[0] = degrees;
    }
    let size @ [width, height, depth] =
        dots.as_ref().map_or(file.full_size(), |dots| dots.picture_size(DOTS_PIXELS));
    let drawn = |picture: Picture| match &dots {
        Some(dots) => dots.picture(size, &picture),
        None => picture,
    };
    match output {
        Output::Gif if height * depth > u32::from(u16::MAX) => {
            return Err(Error::new("a GIF has at most 65535 rows"));
        }
        Output::History(_) if file.size().len() > 1 => {
            return Err(Error::new("only a strip or a map has a history")
                .with_help("make the scene one with `--size 144`"));
        }
        _ => {}
    }

    let fps = fps.unwrap_or(DEFAULT_FPS);
    let count = match frames {
        Some(count) => *count,
        None if matches!(output, Output::Still(_)) || !renderer.is_animated() => 1,
        None => frames_in_duration(&file, fps)?,
    };
    if let Output::History(_) = output {
        limits::pixels(&[width, count])
            .map_err(|error| error.with_help("ask for fewer `--frames`"))?;
    }
    let pixels = limits::pixels(&file.size())? as u64;
    let renders = if let Output::Gif = output {
        renders_for_gif(count, u64::from(width) * u64::from(height * depth))
    } else {
        count.into()
    };
    let progress = Progress::new(renders * pixels);
    let frame = &|index: u32| {
        let time = scene.source.time
            + Duration::from_micros((f64::from(index) / fps * 1e6).round() as u64);
        let picture = renderer.compiled.render(time, &|pixels| progress.advance(pixels))?;
        Ok(drawn(match &strip {
            Some(strip) => {
                picture.as_lit(picture.on_strip(strip, &mut vec![Led::OFF; strip.count()])?)
            }
            None => picture,
        }))
    };
    let animation = Animation { size: [width, height * depth], count, fps, frame };

    // The file is opened first, so that a path that cannot be written fails before the long work.
    files::write_whole(path, |out| match output {
        Output::Still(format) => frame(0)?.encode(format, out),
        Output::History(format) => stack(count, frame)?.encode(format, out),
        Output::Gif => animation.write_gif(out),
        Output::Apng => animation.write_apng(out),
    })
}

/// What the file's name and the flags ask for, if they suit each other.
fn output(Render { output: path, history, frames, fps, .. }: &Render) -> Result<Output> {
    let ends_in = |name| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(name));
    match StillFormat::of(path) {
        Ok(format) if *history => Ok(Output::History(format)),
        Ok(format) if frames.is_none() && fps.is_none() => Ok(Output::Still(format)),
        Ok(_) => {
            Err(Error::new("`--frames` and `--fps` are for a .gif or an .apng, or for `--history`"))
        }
        _ if !ends_in("gif") && !ends_in("apng") => {
            Err(Error::file("write", path, "the name must end in .png, .ppm, .gif or .apng"))
        }
        _ if *history => Err(Error::new("a history is one picture: write it to a .png or a .ppm")),
        _ if ends_in("apng") => Ok(Output::Apng),
        _ if fps.is_some_and(|fps| fps > FASTEST_GIF) => {
            Err(Error::new("a GIF plays at most 50 frames a second"))
        }
        _ => Ok(Output::Gif),
    }
}

fn frames_in_duration(file: &SceneFile, fps: f64) -> Result<u32> {
    let count = (file.duration().as_secs_f64() * fps).round().max(1.0);
    if count <= MOST_DEFAULT_FRAMES {
        return Ok(count as u32);
    }
    let (what, remedy) = match file.has_duration() {
        true => ("`duration`", "lower `--fps`"),
        false => ("loop", "give the scene a `duration`"),
    };
    let frames = match count <= f64::from(limits::FRAMES) {
        true => format!("`--frames {count}` records it all; or ask for fewer"),
        false => "choose how many with `--frames`".into(),
    };
    Err(Error::new(format!("the scene's {what} is {count} frames long"))
        .with_help(format!("{frames}, or {remedy}")))
}
