//! `raystrip play`: scenes in motion, on a screen or on LEDs.

use super::arguments::{Destination, Play};
use crate::SceneFile;
use crate::console::warn;
use crate::display::{self, Terminal, open_window};
use crate::error::{Error, Result};
use crate::leds::{self, Adalight, Ddp};
use crate::playback::{Act, Pace, Show};
use raystrip_core::internal::{Wiring, strip_record};
use std::io::{self, IsTerminal};
use std::time::Duration;

const DEFAULT_FPS: f64 = 60.0;
const TERMINAL_FPS: f64 = 30.0;
const DEFAULT_BAUD: u32 = 115_200;

const WLEDS_MAP: &str = "these pixels go in the wire's order, so a WLED that has the same map would apply it \
                         twice; turn off \"Respect LED maps\" in its sync settings";
const WLEDS_WIRING: &str =
    "`skip` and `reversed` are not applied to DDP; set them in WLED's LED preferences";

pub fn run(arguments: &Play) -> Result<()> {
    let Play { scene, others, turns, to, frames, fps, baud, lit } = arguments;
    let is_on_leds = !matches!(to, None | Some(Destination::Window | Destination::Terminal));
    if baud.is_some() && !matches!(to, Some(Destination::Serial(_))) {
        return Err(Error::new("`--baud` is for `--to serial:PORT`"));
    } else if *lit && is_on_leds {
        return Err(Error::new("`--lit` is for the simulator, in a window or the terminal"));
    }
    let (files, baud) = (scene.read(others)?, baud.unwrap_or(DEFAULT_BAUD));
    let adalight = match to {
        Some(Destination::Serial(port)) => Some(Adalight::open(port, baud)?),
        Some(Destination::Usb) => Some(Adalight::find(baud)?),
        _ => None,
    };
    let on_player = |file: SceneFile| match adalight.as_ref().and_then(Adalight::players_leds) {
        Some(leds) if scene.source.has_size() && file.full_size() != leds.full_size() => {
            let [has, asked] = [leds, &file].map(SceneFile::size_in_words);
            Err(Error::new(format!("{} has {has} LEDs, but `--size` says {asked}", leds.name()))
                .with_help("leave `--size` out, or flash the board with that size"))
        }
        Some(leds) => Ok(file.on_player(leds)),
        None => Ok(file),
    };
    let files = files.into_iter().map(on_player).collect::<Result<Vec<_>>>()?;
    let files = SceneFile::wired_alike(&files)?.into_owned();
    if is_on_leds {
        SceneFile::check_sizes(&files)?;
    }
    if let (Some(Destination::Ddp(_)), Some(map)) = (to, files[0].map()) {
        let Wiring { skip, reversed, .. } = strip_record(&files[0].wired_strip()?).wiring;
        let remarks = [(map.is_wleds, WLEDS_MAP), (skip > 0 || reversed, WLEDS_WIRING)];
        warn(remarks.into_iter().filter(|it| it.0).map(|it| it.1.into()));
    }
    warn(turns.warning(files.len()));
    let act = |file| Ok(Act::new(scene.options(&file)?, scene.compile(file)?));
    let acts = files.into_iter().map(act).collect::<Result<_>>()?;
    let each = turns.each.map(|millis| Duration::from_millis(millis.into()));
    let fade = Duration::from_millis(turns.fade_millis().into());
    let (show, start) = (Show::new(acts, each, fade), scene.source.time);
    let pace = |usual: f64| Pace::new(fps.unwrap_or(usual), *frames);
    let in_terminal = |show| {
        if !io::stdout().is_terminal() && frames.is_none() {
            let help =
                "give `--frames N` to print that many, `--to` for LEDs, or use `raystrip render`";
            return Err(Error::new("there is no terminal to play in").with_help(help));
        }
        // First, so that a signal is caught for as long as the terminal is in another mode.
        let pace = pace(TERMINAL_FPS)?;
        display::run(show, start, *lit, pace, &mut Terminal::open()?)
    };
    if let Some(mut link) = adalight {
        let fastest = link.port_rate(show.playing().file.wired_strip()?.wire_count());
        if fps.is_some_and(|fps| fps > fastest) {
            return Err(Error::new(format!(
                "{baud} baud carries at most {:.1} frames a second of this strip",
                (fastest * 10.0).floor() / 10.0
            )));
        }
        return leds::run(show, start, pace(DEFAULT_FPS)?, &mut link);
    }
    match to {
        Some(Destination::Ddp(host)) => {
            leds::run(show, start, pace(DEFAULT_FPS)?, &mut Ddp::open(host)?)
        }
        Some(Destination::Terminal) => in_terminal(show),
        _ => match open_window(&show.playing().file) {
            Ok(mut window) => display::run(show, start, *lit, pace(DEFAULT_FPS)?, &mut *window),
            Err(error) if to.is_some() => Err(error),
            Err(_) => in_terminal(show),
        },
    }
}
