//! Sends frames to LEDs that another controller drives.

mod adalight;
mod ddp;

use super::live::LiveScene;
use super::pace::Pace;
use crate::cli::report::{self, note};
use crate::error::{Error, Result};
use crate::{Picture, SceneFile};
pub use adalight::Adalight;
pub use ddp::Ddp;
use raystrip_core::{Frame, Led, Strip, Time};
use std::fmt::Display;
use std::io;

/// Times that the dark frame is sent, since a network may drop one.
const BLANKS: usize = 3;

/// A way to a controller. It displays as its address.
pub trait Link: Display {
    /// Whether it can carry this strip's frames.
    fn carries(&self, strip: &Strip) -> Result<()>;

    /// A failure is taken to be passing: the next frame is tried all the same.
    fn send(&mut self, frame: Frame<'_>) -> io::Result<()>;
}

pub fn run(live: LiveScene, start: Time, pace: Pace, link: &mut dyn Link) -> Result<()> {
    let mut output = Output::new(&live.file, link)?;
    let (count, limit) = (output.strip.count(), output.strip.current_limit());
    note(format_args!(
        "playing {} on {count} LEDs at {link}, limited to {limit} mA\n",
        live.file.name()
    ));
    let played = play(live, start, pace, link, &mut output);
    if let Err(error) = output.blank(link) {
        note(format_args!("{error}\n"));
    }
    played
}

fn play(
    mut live: LiveScene,
    start: Time,
    pace: Pace,
    link: &mut dyn Link,
    output: &mut Output,
) -> Result<()> {
    let mut lost = false;
    for elapsed in pace {
        let mut revised = None;
        if live.refresh(|file| Output::new(file, link).map(|output| revised = Some(output))) {
            note(
                live.fault
                    .as_ref()
                    .map_or(format!("reloaded {}\n", live.file.name()), report::describe),
            );
        }
        if let Some(revised) = revised {
            // LEDs that the new scene does not reach would stay lit.
            if revised.strip.count() < output.strip.count() {
                output.blank(link).ok();
            }
            *output = revised;
        }
        let time = start + elapsed;
        let sent =
            link.send(live.renderer.render(time)?.on_strip(&output.strip, &mut output.leds)?);
        match (std::mem::replace(&mut lost, sent.is_err()), sent) {
            (false, Err(cause)) => note(format_args!("lost {link} ({cause}); still trying\n")),
            (true, Ok(())) => note(format_args!("{link} is back\n")),
            _ => {}
        }
    }
    Ok(())
}

struct Output {
    strip: Strip,
    leds: Vec<Led>,
}

impl Output {
    fn new(file: &SceneFile, link: &dyn Link) -> Result<Self> {
        let strip = file.strip()?;
        link.carries(&strip)?;
        Ok(Self { leds: vec![Led::OFF; strip.count()], strip })
    }

    fn blank(&mut self, link: &mut dyn Link) -> Result<()> {
        let frame = Picture::black([self.strip.count() as u32, 1, 1])?
            .on_strip(&self.strip, &mut self.leds)?;
        (0..BLANKS)
            .try_for_each(|_| link.send(frame))
            .map_err(|cause| Error::new(format!("cannot blank the LEDs at {link}: {cause}")))
    }
}
