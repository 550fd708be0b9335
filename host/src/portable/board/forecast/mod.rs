//! The frame rate to expect on a Pico, from the work that a scene's frames take.
//!
//! The board's own code renders sample pixels here, on a lane that counts each step. "The forecast" in
//! `docs/firmware.md` has the method and its limits.

mod cache;
mod counted;
mod flash;
mod frame;
mod moments;
mod work;

pub use cache::FlashCache;
pub use work::{Step, Work};

use super::Tuning;
use crate::SceneFile;
use crate::error::Result;
use frame::{Counter, with_counter};
use moments::Moments;
use raystrip_core::{Chip, Strip, Time};
use std::time::Duration;

const CORES: f64 = 2.0;

/// The slowest few of the [`Moments`] are looked at closely, with their neighbours.
const SUSPECTS: usize = 3;
const NEIGHBOURS: u64 = 8;

/// The Pico's cycles that are counted through for a first look at a moment, and for a close one.
/// A frame that takes more is judged by some of its pixels.
const GLANCE: f64 = 4e6;
const STUDY: f64 = 16e6;

/// A scene's slowest frame.
#[derive(Clone, Copy, Debug)]
pub struct Forecast {
    /// Its rate.
    pub fps: f64,
    /// When it comes.
    pub moment: Time,
    /// Whether the wire sets that rate, and the processor has time to spare.
    pub waits_for_wire: bool,
    /// Whether over a quarter of it is spent waiting for the flash.
    pub waits_for_flash: bool,
}

impl Forecast {
    /// For a scene that fits the Pico's player, and plays for ever.
    #[inline]
    pub fn of(file: &SceneFile, tuning: Tuning) -> Result<Self> {
        Self::within(file, tuning, Duration::MAX)
    }

    /// For one that plays so long.
    #[inline]
    pub fn within(file: &SceneFile, tuning: Tuning, span: Duration) -> Result<Self> {
        let (strip, mut slowest) = (file.wired_strip()?, Look::default());
        with_counter(file, tuning, &mut |is_animated, counter| {
            let moments = Moments::new(file.loops(), span).filter(|_| is_animated);
            slowest = slowest_frame(moments, counter, tuning)?;
            Ok(())
        })?;
        let (busy, sending) = (slowest.micros(tuning) / 1e6, on_wire(&strip));
        Ok(Self {
            fps: 1.0 / busy.max(sending),
            moment: Time::from_micros(slowest.at),
            waits_for_wire: busy < sending,
            waits_for_flash: busy >= sending && slowest.working < 0.75 * slowest.cycles(),
        })
    }

    /// The rate in two or three digits, which is all that it is good for.
    pub fn rounded(&self) -> String {
        let places = (1.0 - self.fps.log10().floor()).max(0.0) as usize;
        format!("{:.places$}", self.fps)
    }

    /// The rate and its cause, to follow a board's name.
    pub fn in_words(&self) -> String {
        let (fps, seconds) = (self.rounded(), self.moment.as_micros() as f64 / 1e6);
        if self.waits_for_wire {
            return format!("{fps} frames a second, which is all that the wire carries");
        }
        let when = if seconds == 0.0 { String::new() } else { format!(", near {seconds:.1} s") };
        let why = if self.waits_for_flash { ", as it is too large for RAM" } else { "" };
        format!("about {fps} frames a second at the slowest{when}{why}")
    }
}

/// The work of both cores for the frame at a moment, with every pixel counted and nothing for the flash.
#[inline]
pub fn work_at(file: &SceneFile, tuning: Tuning, moment: Time) -> Result<Work> {
    let mut work = Work::default();
    with_counter(file, tuning, &mut |_, counter| {
        work = counter.work(moment, f64::INFINITY)?.0;
        Ok(())
    })?;
    Ok(work)
}

/// The seconds that the firmware's drivers take to send a frame.
pub fn on_wire(strip: &Strip) -> f64 {
    let bits = 8.0 * strip.chip().wire_len(strip.wire_count()) as f64;
    match strip.chip() {
        Chip::Apa102 => bits / 4e6,
        chip => bits * if chip.needs_long_bits() { 1.428e-6 } else { 1.26e-6 } + 300e-6,
    }
}

/// The cycles of both cores for the frame at a moment.
#[derive(Clone, Copy, Default)]
struct Look {
    /// In microseconds.
    at: u64,
    working: f64,
    reading: f64,
}

impl Look {
    /// There is one flash, so a read first waits for the other core's, as often as that core is reading.
    fn cycles(&self) -> f64 {
        self.working + self.reading * (1.0 + self.reading / (self.working + self.reading))
    }

    fn micros(&self, tuning: Tuning) -> f64 {
        self.cycles() / (CORES * f64::from(tuning.megahertz))
    }
}

/// A still scene has no moments.
fn slowest_frame(
    moments: Option<Moments>,
    counter: &mut dyn Counter,
    tuning: Tuning,
) -> Result<Look> {
    let Some(moments) = moments else {
        return Ok(slowest_first([0], 16.0 * STUDY, counter, tuning)?[0]);
    };
    let glances = slowest_first(moments.all(), GLANCE, counter, tuning)?;
    let near =
        glances[..SUSPECTS].iter().flat_map(|suspect| moments.around(suspect.at, NEIGHBOURS));
    Ok(slowest_first(near, STUDY, counter, tuning)?[0])
}

/// Looks at some moments, counting through so many cycles of each.
fn slowest_first(
    moments: impl IntoIterator<Item = u64>,
    budget: f64,
    counter: &mut dyn Counter,
    tuning: Tuning,
) -> Result<Vec<Look>> {
    let look = |at: u64| {
        let (work, idle) = counter.work(Time::from_micros(at), budget)?;
        Ok(Look { at, working: work.cycles() + idle, reading: 0.0 })
    };
    let mut looks = moments.into_iter().map(look).collect::<Result<Vec<_>>>()?;
    let sort = |looks: &mut [Look]| looks.sort_by(|a, b| b.cycles().total_cmp(&a.cycles()));
    sort(&mut looks);

    // What is in the cache depends on every pixel, so of heavy frames only a few are followed through it.
    looks.truncate(if looks[0].working > budget { SUSPECTS } else { usize::MAX });
    for look in &mut looks {
        let earlier = Time::from_micros(look.at.wrapping_sub(look.micros(tuning) as u64));
        look.reading = counter.reading(earlier, Time::from_micros(look.at))?;
    }
    sort(&mut looks);
    Ok(looks)
}
