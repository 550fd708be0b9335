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
use crate::dots::Dots;
use crate::error::{Error, Result};
use crate::scene::format::View;
use crate::{Picture, Renderer, SceneFile};
use controls::Action;
use map::Map;
use raystrip_core::{Led, Rgb, Strip, Time};
use shot::Shot;
use sketch::Sketch;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

/// Rows of history that are kept: more than the tallest window shows.
const HISTORY_ROWS: usize = 1024;

/// Lines of an error that are shown.
const FAULT_LINES: usize = 6;

/// LEDs are turned so many times as fast as the eye is.
const TURNING: f64 = 3.0;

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
    /// Whether it shows the light that the LEDs give, in place of the scene's colours.
    pub is_lit: bool,
    file: SceneFile,
    renderer: Arc<Renderer>,
    shot: Shot,
    paused: bool,
    /// The last picture, with what it is of.
    shown: Option<(Shot, Picture)>,
    /// The strip's frames, newest first.
    history: VecDeque<Vec<Rgb>>,
    map: Map,
    dots: Option<Dots>,
    /// The LEDs, if the scene is for some, with their last frame and what that drew.
    strip: Option<Strip>,
    leds: Vec<Led>,
    milliamps: u32,
    fade: Option<Fade>,
}

/// The last picture of the scene before, and for how much longer that shows through.
struct Fade {
    from: Picture,
    length: Duration,
    left: Duration,
}

impl Simulator {
    pub fn new(file: SceneFile, renderer: impl Into<Arc<Renderer>>, start: Time) -> Result<Self> {
        let (renderer, strip) =
            (renderer.into(), file.is_for_leds().then(|| file.strip().ok()).flatten());
        Ok(Self {
            is_lit: false,
            dots: Dots::of(&file),
            leds: vec![Led::OFF; strip.as_ref().map_or(0, Strip::count)],
            fade: None,
            forecast: None,
            fault: None,
            map: Map::new(&Sketch::of(&renderer, &Shot::at(Time::ZERO))?)?,
            strip,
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
    pub fn load(&mut self, file: SceneFile, renderer: impl Into<Arc<Renderer>>) -> Result<()> {
        let old = std::mem::replace(self, Self::new(file, renderer, Time::ZERO)?);
        (self.shot, self.paused, self.history) = (old.shot, old.paused, old.history);
        self.is_lit = old.is_lit;
        if let Some((dots, old)) = self.dots.as_mut().zip(old.dots.filter(Dots::has_depth)) {
            dots.turn = if dots.has_depth() { old.turn } else { dots.turn };
        }
        Ok(())
    }

    /// Starts the next scene of a playlist, which the last picture gives way to over a time.
    pub fn fade_to(
        &mut self,
        file: SceneFile,
        renderer: Arc<Renderer>,
        length: Duration,
    ) -> Result<()> {
        let last = self.shown.take().filter(|_| !length.is_zero());
        self.load(file, renderer)?;
        self.shot = Shot::at(Time::ZERO);
        self.fade = last.map(|(_, from)| Fade { from, length, left: length });
        Ok(())
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// Lets some time pass, and then does what the user has asked for meanwhile.
    pub fn step(&mut self, interval: Duration, actions: &[Action]) {
        if !self.paused && self.renderer.is_animated() {
            self.shot.time = self.shot.time + interval;
        }
        self.fade.iter_mut().for_each(|fade| fade.left = fade.left.saturating_sub(interval));
        actions.iter().for_each(|&action| self.act(action));
    }

    fn act(&mut self, action: Action) {
        let dimensions = self.file.dimensions();
        if let Action::Turn(axis @ 1..=2, degrees) = action
            && let Some(Dots { turn, .. }) = self.dots.as_mut().filter(|dots| dots.has_depth())
        {
            turn[axis - 1] += TURNING * degrees;
            turn[1] = turn[1].clamp(-90.0, 90.0);
            return;
        }
        match action {
            // Inside the world there is no eye.
            Action::Move(..) | Action::Turn(..) if self.file.view() == View::Inside => {}
            Action::Move(axis, steps) if axis < dimensions => {
                self.shot.step(axis, steps * self.map.stride())
            }
            Action::Turn(axis, degrees) if axis < dimensions => self.shot.turn(axis, degrees),
            Action::Scrub(micros) => {
                let micros = self.shot.time.as_micros().wrapping_add_signed(micros);
                (self.paused, self.shot.time) = (true, Time::from_micros(micros))
            }
            Action::Pause => self.paused = !self.paused,
            Action::ToggleLit => (self.is_lit, self.shown) = (!self.is_lit, None),
            Action::Reset => {
                (self.shot, self.dots) = (Shot::at(self.shot.time), Dots::of(&self.file))
            }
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
            let (count, lit) = (strip.count(), if self.is_lit { " as lit" } else { "" });
            format!("{count} LEDs{lit}, {} of {} mA", self.milliamps, strip.current_limit())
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
        let has_eye = self.file.view() != View::Inside;
        let keys = match &self.dots {
            Some(dots) if dots.has_depth() => controls::TURNING_HELP,
            _ if has_eye => controls::HELP,
            _ => controls::STILL_HELP,
        };
        let keys = keys.to_owned() + if self.strip.is_some() { controls::LIT_HELP } else { "" };
        let hidden = (has_eye && self.file.dimensions() > 3).then(|| controls::HIDDEN_HELP.into());
        let help = [keys].into_iter().chain(hidden).map(|line| (line, HELP_COLOR));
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

    /// The panels, at a width and a height: a picture, mapped LEDs, or a strip over its history and the map.
    pub fn panels(&mut self, size: [usize; 2]) -> Result<Canvas> {
        let mut canvas = Canvas::new(size);
        self.draw(&mut canvas).map(|()| canvas)
    }

    fn draw(&mut self, canvas: &mut Canvas) -> Result<()> {
        self.update_picture(canvas.area())?;
        let Some((_, picture)) = &self.shown else { return Ok(()) };
        if let Some(dots) = &self.dots {
            dots.draw(canvas, canvas.area(), &Vec::from_iter(picture.pixels()));
        } else if self.file.size().len() > 1 {
            panels::picture(canvas, canvas.area(), picture);
        } else {
            let (leds, rest) = canvas.area().split((canvas.area().height / 10).clamp(2, 56));
            let (history, map) = rest.split(rest.height * 2 / 5);
            panels::leds(canvas, leds, &picture.pixels().collect::<Vec<_>>());
            panels::history(canvas, history, &self.history);
            self.map.draw(canvas, map, &Sketch::of(&self.renderer, &self.shot)?);
        }
        Ok(())
    }

    /// A picture is no larger than it is shown, and is smoothed only once the view is at rest.
    fn update_picture(&mut self, area: Area) -> Result<()> {
        let mut shot = self.shot.clone();
        if !self.file.is_for_leds() && self.file.view() == View::Front {
            shot = shot.fitted(self.file.full_size(), area);
            shot.is_draft = self
                .shown
                .as_ref()
                .is_none_or(|(last, _)| Shot { is_draft: false, ..last.clone() } != shot);
        }
        if self.fade.is_none() && self.shown.as_ref().is_some_and(|(last, _)| *last == shot) {
            return Ok(());
        }
        let mut picture = shot.render(&self.renderer)?;
        if let Some(strip) = &self.strip {
            let frame = picture.on_strip(strip, &mut self.leds)?;
            self.milliamps = frame.milliamps();
            picture = if self.is_lit { picture.as_lit(frame) } else { picture };
        }
        if let Some(Fade { from, length, left }) = &self.fade
            && from.size == picture.size
        {
            picture = picture.mixed(from, left.div_duration_f64(*length));
        }
        self.fade.take_if(|fade| fade.left.is_zero());
        if self.file.size().len() == 1 && self.dots.is_none() {
            self.history.push_front(picture.pixels().collect());
            self.history.truncate(HISTORY_ROWS);
        }
        self.shown = Some((shot, picture));
        Ok(())
    }
}
