//! `raystrip play`: a scene in motion, on a screen or on LEDs.

use super::arguments::{Destination, Play};
use crate::display::{self, Terminal, open_window};
use crate::error::{Error, Result};
use crate::leds::{self, Adalight, Ddp};
use crate::playback::{Pace, Watcher};
use std::io::{self, IsTerminal};

const DEFAULT_FPS: f64 = 60.0;
const TERMINAL_FPS: f64 = 30.0;
const DEFAULT_BAUD: u32 = 115_200;

pub fn run(arguments: &Play) -> Result<()> {
    let Play { scene, to, frames, fps, baud } = arguments;
    if baud.is_some() && !matches!(to, Some(Destination::Serial(_))) {
        return Err(Error::new("`--baud` is for `--to serial:PORT`"));
    }
    let (file, renderer) = scene.load()?;
    let (options, start) = (scene.options(&file)?, scene.source.time);
    let watcher = Watcher::new(file, options);
    let pace = |usual: f64| Pace::new(fps.unwrap_or(usual), *frames);
    let in_terminal = |watcher, renderer| {
        if !io::stdout().is_terminal() && frames.is_none() {
            let help =
                "give `--frames N` to print that many, `--to` for LEDs, or use `raystrip render`";
            return Err(Error::new("there is no terminal to play in").with_help(help));
        }
        // First, so that a signal is caught for as long as the terminal is in another mode.
        let pace = pace(TERMINAL_FPS)?;
        display::run(watcher, renderer, start, pace, &mut Terminal::open()?)
    };
    match to {
        Some(Destination::Ddp(host)) => {
            leds::run(watcher, renderer, start, pace(DEFAULT_FPS)?, &mut Ddp::open(host)?)
        }
        Some(Destination::Serial(port)) => {
            let baud = baud.unwrap_or(DEFAULT_BAUD);
            let fastest = Adalight::wire_rate(baud, watcher.file.strip()?.count());
            if fps.is_some_and(|fps| fps > fastest) {
                return Err(Error::new(format!(
                    "{baud} baud carries at most {:.1} frames a second of this strip",
                    (fastest * 10.0).floor() / 10.0
                )));
            }
            leds::run(
                watcher,
                renderer,
                start,
                pace(DEFAULT_FPS)?,
                &mut Adalight::open(port, baud)?,
            )
        }
        Some(Destination::Terminal) => in_terminal(watcher, renderer),
        Some(Destination::Window) | None => match open_window(&watcher.file) {
            Ok(mut window) => {
                display::run(watcher, renderer, start, pace(DEFAULT_FPS)?, &mut *window)
            }
            Err(error) if to.is_some() => Err(error),
            Err(_) => in_terminal(watcher, renderer),
        },
    }
}
