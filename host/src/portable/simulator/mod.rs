//! The simulator: a scene that can be walked through, as state that is stepped by a time and some actions.
//! Its interface is no promise.

#![allow(missing_docs)]

pub mod controls;
mod map;
mod panels;
mod shot;
mod sketch;

use crate::board::forecast::Forecast;
use crate::canvas::Area;
pub use crate::canvas::Canvas;
use crate::error::{Error, Result};
use crate::{Picture, Renderer, SceneFile};
use controls::{Action, HELP};
use map::Map;
use raystrip_core::{Led, Rgb, Strip, Time};
use shot::Shot;
use sketch::Sketch;
use std::collections::VecDeque;
use std::time::Duration;

/// Rows of history that are kept: more than the tallest window shows.
const HISTORY_ROWS: usize = 1024;

/// Lines of an error that are shown.
const FAULT_LINES: usize = 6;

const STATUS_COLOR: Rgb = [200, 205, 215];
const HELP_COLOR: Rgb = [120, 126, 140];
const FAULT_COLOR: Rgb = [255, 110, 100];

/// A line of text under the canvas.
pub type Caption = (String, Rgb);

pub struct Simulator {
    /// How the scene would play on a Pico, once the caller has worked that out.
    pub forecast: Option<Forecast>,
    /// What is wrong with a newer text of the scene.
    pub fault: Option<Error>,
    file: SceneFile,
    renderer: Renderer,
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
}

impl Simulator {
    pub fn new(file: SceneFile, renderer: Renderer, start: Time) -> Result<Self> {
        Ok(Self {
            forecast: None,
            fault: None,
            map: Map::new(&Sketch::of(&renderer, &Shot::at(Time::ZERO))?)?,
            strip: file.strip().ok().filter(|_| file.is_for_leds()),
            file,
            renderer,
            shot: Shot::at(start),
            paused: false,
            shown: None,
            history: VecDeque::new(),
            milliamps: 0,
        })
    }

    /// Goes on with another scene, from the same moment and view.
    pub fn load(&mut self, file: SceneFile, renderer: Renderer) -> Result<()> {
        let old = std::mem::replace(self, Self::new(file, renderer, Time::ZERO)?);
        (self.shot, self.paused, self.history) = (old.shot, old.paused, old.history);
        Ok(())
    }

    /// Lets some time pass, and then does what the user has asked for meanwhile.
    pub fn step(&mut self, interval: Duration, actions: &[Action]) {
        if !self.paused && self.renderer.is_animated() {
            self.shot.time = self.shot.time + interval;
        }
        actions.iter().for_each(|&action| self.act(action));
    }

    fn act(&mut self, action: Action) {
        let dimensions = self.file.dimensions();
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

    /// The lines of text that go under the panels, with at most so many characters each.
    pub fn captions(&self, columns: usize) -> Vec<Caption> {
        let seconds = self.shot.time.as_micros() as i64 as f64 / 1e6;
        let mut status =
            vec![format!("{seconds:.1} s{}", if self.paused { " paused" } else { "" })];
        status.extend(self.shot.describe(self.file.dimensions()));
        status.extend(self.strip.iter().map(|strip| {
            format!("{} LEDs, {} of {} mA", strip.count(), self.milliamps, strip.current_limit())
        }));
        status.extend(self.forecast.map(|forecast| format!("Pico {} fps", forecast.rounded())));
        status.push(self.file.name().to_owned());
        status.extend(self.renderer.adapter().map(str::to_owned));

        let fault = self.fault.as_ref().map(ToString::to_string).unwrap_or_default();
        let wrap = |line: &str| {
            line.chars()
                .collect::<Vec<_>>()
                .chunks(columns.max(1))
                .map(String::from_iter)
                .collect::<Vec<_>>()
        };
        let faults = fault.lines().flat_map(wrap).take(FAULT_LINES).map(|line| (line, FAULT_COLOR));
        let hidden_help = (self.file.dimensions() > 3).then_some(controls::HIDDEN_HELP);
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

    /// The panels, at a width and a height: a picture, or a strip over its history and the map.
    pub fn panels(&mut self, size: [usize; 2]) -> Result<Canvas> {
        let mut canvas = Canvas::new(size);
        self.draw(&mut canvas).map(|()| canvas)
    }

    fn draw(&mut self, canvas: &mut Canvas) -> Result<()> {
        self.update_picture(canvas.area())?;
        let Some((_, picture)) = &self.shown else { return Ok(()) };
        if self.file.size().len() > 1 {
            panels::picture(canvas, canvas.area(), picture);
            return Ok(());
        }
        let (leds, rest) = canvas.area().split((canvas.area().height / 10).clamp(2, 56));
        let (history, map) = rest.split(rest.height * 2 / 5);
        panels::leds(canvas, leds, &picture.pixels().collect::<Vec<_>>());
        panels::history(canvas, history, &self.history);
        self.map.draw(canvas, map, &Sketch::of(&self.renderer, &self.shot)?);
        Ok(())
    }

    /// A picture is no larger than it is shown, and is smoothed only once the view is at rest.
    fn update_picture(&mut self, area: Area) -> Result<()> {
        let mut shot = self.shot.clone();
        if !self.file.is_for_leds() {
            shot = shot.fitted(self.file.full_size(), area);
            shot.is_draft = self
                .shown
                .as_ref()
                .is_none_or(|(last, _)| Shot { is_draft: false, ..last.clone() } != shot);
        }
        if self.shown.as_ref().is_some_and(|(last, _)| *last == shot) {
            return Ok(());
        }
        let picture = shot.render(&self.renderer)?;
        if let Some(strip) = &self.strip {
            self.milliamps =
                picture.on_strip(strip, &mut vec![Led::OFF; strip.count()])?.milliamps();
        }
        if self.file.size().len() == 1 {
            self.history.push_front(picture.pixels().collect());
            self.history.truncate(HISTORY_ROWS);
        }
        self.shown = Some((shot, picture));
        Ok(())
    }
}
