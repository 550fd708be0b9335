//! `raystrip play`: a scene in motion, on a screen or on LEDs.

use super::arguments::{Destination, Play};
use crate::SceneFile;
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
    let (file, baud) = (scene.source.read()?, baud.unwrap_or(DEFAULT_BAUD));
    let adalight = match to {
        Some(Destination::Serial(port)) => Some(Adalight::open(port, baud)?),
        Some(Destination::Usb) => Some(Adalight::find(baud)?),
        _ => None,
    };
    let (file, renderer) =
        scene.compile(match adalight.as_ref().and_then(Adalight::players_leds) {
            Some(leds) if scene.source.has_size() && file.full_size() != leds.full_size() => {
                let [has, asked] = [leds, &file].map(SceneFile::size_in_words);
                return Err(Error::new(format!(
                    "{} has {has} LEDs, but `--size` says {asked}",
                    leds.name()
                ))
                .with_help("leave `--size` out, or flash the board with that size"));
            }
            Some(leds) => file.on_player(leds),
            None => file,
        })?;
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
    if let Some(mut link) = adalight {
        let fastest = link.port_rate(watcher.file.strip()?.count());
        if fps.is_some_and(|fps| fps > fastest) {
            return Err(Error::new(format!(
                "{baud} baud carries at most {:.1} frames a second of this strip",
                (fastest * 10.0).floor() / 10.0
            )));
        }
        return leds::run(watcher, renderer, start, pace(DEFAULT_FPS)?, &mut link);
    }
    match to {
        Some(Destination::Ddp(host)) => {
            leds::run(watcher, renderer, start, pace(DEFAULT_FPS)?, &mut Ddp::open(host)?)
        }
        Some(Destination::Terminal) => in_terminal(watcher, renderer),
        _ => match open_window(&watcher.file) {
            Ok(mut window) => {
                display::run(watcher, renderer, start, pace(DEFAULT_FPS)?, &mut *window)
            }
            Err(error) if to.is_some() => Err(error),
            Err(_) => in_terminal(watcher, renderer),
        },
    }
}
