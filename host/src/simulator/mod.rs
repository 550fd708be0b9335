//! The simulator: a scene that can be walked through, in a window or a terminal.

mod controls;
mod map;
mod panels;
mod shot;
mod sketch;
mod terminal;
#[cfg(feature = "window")]
mod window;

use crate::drawing::canvas::{Area, Canvas};
use crate::error::Result;
use crate::flash::Player;
use crate::flash::forecast::Forecast;
use crate::playback::{LiveScene, Pace};
use crate::{Picture, SceneFile};
use controls::{Action, HELP};
use map::Map;
use raystrip_core::{Led, Rgb, Strip, Time};
use shot::Shot;
use sketch::Sketch;
use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};
use std::time::Duration;
pub use terminal::Terminal;

/// Rows of history that are kept: more than the tallest window shows.
const HISTORY_ROWS: usize = 1024;

/// Lines of an error that are shown.
const FAULT_LINES: usize = 6;

const STATUS_COLOR: Rgb = [200, 205, 215];
const HELP_COLOR: Rgb = [120, 126, 140];
const FAULT_COLOR: Rgb = [255, 110, 100];

/// A line of text under the canvas.
pub type Caption = (String, Rgb);

/// Somewhere to show the simulator.
pub trait Display {
    /// What the user has done since the last call.
    fn actions(&mut self) -> Result<Vec<Action>>;

    /// How many characters fit on a line.
    fn columns(&self) -> usize;

    /// The pixels that are left above so many lines of text.
    fn canvas_size(&self, captions: usize) -> [usize; 2];

    fn show(&mut self, canvas: &Canvas, captions: &[Caption]) -> Result<()>;
}

#[cfg(feature = "window")]
pub fn open_window(file: &SceneFile) -> Result<Box<dyn Display>> {
    Ok(Box::new(window::Window::open(file)?))
}

#[cfg(not(feature = "window"))]
pub fn open_window(_: &SceneFile) -> Result<Box<dyn Display>> {
    Err(crate::Error::new("this raystrip was built without its `window` feature"))
}

pub fn run(live: LiveScene, start: Time, pace: Pace, display: &mut dyn Display) -> Result<()> {
    let mut simulator = Simulator::new(live, start)?;
    let mut last_frame = Duration::ZERO;
    for elapsed in pace {
        simulator.advance(elapsed - std::mem::replace(&mut last_frame, elapsed))?;
        for action in display.actions()? {
            if action == Action::Quit {
                return Ok(());
            }
            simulator.act(action);
        }
        let captions = simulator.captions(display.columns());
        let mut canvas = Canvas::new(display.canvas_size(captions.len()));
        simulator.draw(&mut canvas)?;
        display.show(&canvas, &captions)?;
    }
    Ok(())
}

/// How a scene would play on a Pico, if it fits one. It arrives later, so that it holds up no frame.
fn forecast(live: &LiveScene) -> Arc<OnceLock<Forecast>> {
    let (file, tuning) = (live.file.clone(), live.options.solver.on_a_pico());
    let waiting = Arc::new(OnceLock::new());
    let answer = Arc::clone(&waiting);
    if file.strip().is_ok() {
        std::thread::spawn(move || {
            let fits = Player::PICO.image(std::slice::from_ref(&file), 0);
            if let Ok(forecast) = fits.and_then(|_| Forecast::of(&file, tuning)) {
                answer.get_or_init(|| forecast);
            }
        });
    }
    waiting
}

struct Simulator {
    live: LiveScene,
    shot: Shot,
    paused: bool,
    /// The last picture, with what it is of.
    shown: Option<(Shot, Picture)>,
    /// The strip's frames, newest first.
    history: VecDeque<Vec<Rgb>>,
    map: Map,
    /// The LEDs, if the scene is for some, and what they drew in the last frame.
    strip: Option<Strip>,
    milliamps: u32,
    forecast: Arc<OnceLock<Forecast>>,
}

impl Simulator {
    fn new(live: LiveScene, start: Time) -> Result<Self> {
        let (map, strip) = Self::surroundings(&live)?;
        Ok(Self {
            forecast: forecast(&live),
            live,
            shot: Shot::at(start),
            paused: false,
            shown: None,
            history: VecDeque::new(),
            map,
            strip,
            milliamps: 0,
        })
    }

    fn surroundings(live: &LiveScene) -> Result<(Map, Option<Strip>)> {
        let map = Map::new(&Sketch::of(&live.renderer, &Shot::at(Time::ZERO))?)?;
        Ok((map, live.file.strip().ok().filter(|_| live.file.is_for_leds())))
    }

    fn advance(&mut self, interval: Duration) -> Result<()> {
        if self.live.refresh(|_| Ok(())) && self.live.fault.is_none() {
            (self.map, self.strip) = Self::surroundings(&self.live)?;
            (self.forecast, self.shown) = (forecast(&self.live), None);
        }
        if !self.paused && self.live.renderer.is_animated() {
            self.shot.time = self.shot.time + interval;
        }
        Ok(())
    }

    fn act(&mut self, action: Action) {
        let dimensions = self.live.file.dimensions();
        match action {
            Action::Move(axis, steps) if axis < dimensions => {
                self.shot.step(axis, steps * self.map.stride())
            }
            Action::Turn(axis, degrees) if axis < dimensions => self.shot.turn(axis, degrees),
            Action::Scrub(micros) => {
                let micros = self.shot.time.as_micros().wrapping_add_signed(micros);
                (self.paused, self.shot.time) = (true, Time::from_micros(micros))
            }
            Action::Pause => self.paused = !self.paused,
            Action::Reset => self.shot = Shot::at(self.shot.time),
            Action::Move(..) | Action::Turn(..) | Action::Quit => {}
        }
    }

    fn captions(&self, columns: usize) -> Vec<Caption> {
        let seconds = self.shot.time.as_micros() as i64 as f64 / 1e6;
        let mut status =
            vec![format!("{seconds:.1} s{}", if self.paused { " paused" } else { "" })];
        status.extend(self.shot.describe(self.live.file.dimensions()));
        status.extend(self.strip.iter().map(|strip| {
            format!("{} LEDs, {} of {} mA", strip.count(), self.milliamps, strip.current_limit())
        }));
        status
            .extend(self.forecast.get().map(|forecast| format!("Pico {} fps", forecast.rounded())));
        status.push(self.live.file.name().to_owned());
        status.extend(self.live.renderer.adapter().map(str::to_owned));

        let fault = self.live.fault.as_ref().map(ToString::to_string).unwrap_or_default();
        let wrap = |line: &str| {
            line.chars()
                .collect::<Vec<_>>()
                .chunks(columns.max(1))
                .map(String::from_iter)
                .collect::<Vec<_>>()
        };
        let faults = fault.lines().flat_map(wrap).take(FAULT_LINES).map(|line| (line, FAULT_COLOR));
        let hidden_help = (self.live.file.dimensions() > 3).then_some(controls::HIDDEN_HELP);
        let help = [HELP].into_iter().chain(hidden_help).map(|line| (line.to_owned(), HELP_COLOR));
        // Names come from the user, and must not reach the terminal as escape codes.
        let printable = |line: String| {
            line.chars().map(|c| if c.is_control() { ' ' } else { c }).take(columns).collect()
        };
        faults
            .chain([(status.join("  |  "), STATUS_COLOR)])
            .chain(help)
            .map(|(line, color)| (printable(line), color))
            .collect()
    }

    fn draw(&mut self, canvas: &mut Canvas) -> Result<()> {
        self.update_picture(canvas.area())?;
        let Some((_, picture)) = &self.shown else { return Ok(()) };
        if self.live.file.size().len() > 1 {
            panels::picture(canvas, canvas.area(), picture);
            return Ok(());
        }
        let (leds, rest) = canvas.area().split((canvas.area().height / 10).clamp(2, 56));
        let (history, map) = rest.split(rest.height * 2 / 5);
        panels::leds(canvas, leds, &picture.pixels().collect::<Vec<_>>());
        panels::history(canvas, history, &self.history);
        self.map.draw(canvas, map, &Sketch::of(&self.live.renderer, &self.shot)?);
        Ok(())
    }

    /// A picture is no larger than it is shown, and is smoothed only once the view is at rest.
    fn update_picture(&mut self, area: Area) -> Result<()> {
        let mut shot = self.shot.clone();
        if !self.live.file.is_for_leds() {
            shot = shot.fitted(self.live.file.full_size(), area);
            shot.is_draft = self
                .shown
                .as_ref()
                .is_none_or(|(last, _)| Shot { is_draft: false, ..last.clone() } != shot);
        }
        if self.shown.as_ref().is_some_and(|(last, _)| *last == shot) {
            return Ok(());
        }
        let picture = shot.render(&self.live.renderer)?;
        if let Some(strip) = &self.strip {
            self.milliamps =
                picture.on_strip(strip, &mut vec![Led::OFF; strip.count()])?.milliamps();
        }
        if self.live.file.size().len() == 1 {
            self.history.push_front(picture.pixels().collect());
            self.history.truncate(HISTORY_ROWS);
        }
        self.shown = Some((shot, picture));
        Ok(())
    }
}
