//! The frame rate to expect on a Pico, from the work that a scene's frames take.
//!
//! The board's own code renders sample pixels here, on a lane that counts each step. "The forecast" in
//! `docs/firmware.md` has the method and its limits.

mod counted;
mod moments;
mod work;

pub use work::{Step, Work};

use super::Tuning;
use crate::error::Result;
use crate::scene::in_dimension;
use crate::{Heap, SceneFile};
use counted::{Counted, take_counts, uniform_solver};
use moments::Moments;
use raystrip_core::internal::{self, Precision, Records};
use raystrip_core::{Chip, Fixed, Led, Scene, Stage, Strip, Time, Vector};
use std::time::Duration;

const CORES: f64 = 2.0;

/// The slowest few of the [`Moments`] are looked at closely, with their neighbours.
const SUSPECTS: usize = 3;
const NEIGHBOURS: u64 = 8;

/// The Pico's cycles that are counted through for a first look at a moment, and for a close one.
/// A frame that takes more is judged by some of its pixels.
const GLANCE: f64 = 4e6;
const STUDY: f64 = 16e6;

/// A pixel with more rays than this is judged by fewer.
const MOST_RAYS: f64 = 64.0;

/// A scene's slowest frame.
#[derive(Clone, Copy, Debug)]
pub struct Forecast {
    /// Its rate.
    pub fps: f64,
    /// When it comes.
    pub moment: Time,
    /// Whether the wire sets that rate, and the processor has time to spare.
    pub waits_for_wire: bool,
}

/// What counts the frame at a moment, given the cycles to count through.
type Counter<'a> = dyn FnMut(Time, f64) -> Result<Work> + 'a;

impl Forecast {
    /// For a scene that fits the Pico's player, and plays for ever.
    #[inline]
    pub fn of(file: &SceneFile, tuning: Tuning) -> Result<Self> {
        Self::within(file, tuning, Duration::MAX)
    }

    /// For one that plays so long.
    #[inline]
    pub fn within(file: &SceneFile, tuning: Tuning, span: Duration) -> Result<Self> {
        let (strip, mut slowest) = (file.strip()?, (0.0, Time::ZERO));
        with_counter(file, tuning, &mut |is_animated, counter| {
            let moments = Moments::new(file.loops(), span).filter(|_| is_animated);
            slowest = slowest_frame(moments, counter)?;
            Ok(())
        })?;
        let working = slowest.0 / (CORES * f64::from(tuning.megahertz) * 1e6);
        let sending = on_wire(&strip);
        let fps = 1.0 / working.max(sending);
        Ok(Self { fps, moment: slowest.1, waits_for_wire: working < sending })
    }

    /// The rate in two or three digits, which is all that it is good for.
    pub fn rounded(&self) -> String {
        let places = (1.0 - self.fps.log10().floor()).max(0.0) as usize;
        format!("{:.places$}", self.fps)
    }

    /// The rate and its cause, to follow a board's name.
    pub fn in_words(&self) -> String {
        let (fps, seconds) = (self.rounded(), self.moment.as_micros() as f64 / 1e6);
        match self.waits_for_wire {
            true => format!("{fps} frames a second, which is all that the wire carries"),
            false if seconds == 0.0 => format!("about {fps} frames a second at the slowest"),
            false => format!("about {fps} frames a second at the slowest, near {seconds:.1} s"),
        }
    }
}

/// The work of both cores for the frame at a moment, with every pixel counted.
#[inline]
pub fn work_at(file: &SceneFile, tuning: Tuning, moment: Time) -> Result<Work> {
    let mut work = Work::default();
    with_counter(file, tuning, &mut |_, counter| {
        work = counter(moment, f64::INFINITY)?;
        Ok(())
    })?;
    Ok(work)
}

/// The seconds that the firmware's drivers take to send a frame.
fn on_wire(strip: &Strip) -> f64 {
    let bits = 8.0 * strip.chip().wire_len(strip.count()) as f64;
    if strip.chip() == Chip::Apa102 { bits / 4e6 } else { bits * 1.26e-6 + 300e-6 }
}

/// The most cycles of any frame, and when. A still scene has no moments.
fn slowest_frame(moments: Option<Moments>, counter: &mut Counter<'_>) -> Result<(f64, Time)> {
    let mut cycles = |at: u64, budget| Ok((counter(Time::from_micros(at), budget)?.cycles(), at));
    let mut close_looks = Vec::new();
    if let Some(moments) = moments {
        let glances = moments.all().map(|at| cycles(at, GLANCE));
        let mut glances = glances.collect::<Result<Vec<_>>>()?;
        glances.sort_by(|a, b| b.0.total_cmp(&a.0));
        for &(_, suspect) in &glances[..SUSPECTS] {
            for at in moments.around(suspect, NEIGHBOURS) {
                close_looks.push(cycles(at, STUDY)?);
            }
        }
    } else {
        close_looks.push(cycles(0, 16.0 * STUDY)?);
    }
    let (most, at) = close_looks.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    Ok((most, Time::from_micros(at)))
}

/// Gives `work` whether the scene is animated, and its counter. It is inline, so that only a program
/// which forecasts has to compile the kernel on the counting lane.
#[inline]
fn with_counter(
    file: &SceneFile,
    tuning: Tuning,
    work: &mut dyn FnMut(bool, &mut Counter<'_>) -> Result<()>,
) -> Result<()> {
    let (strip, file) = (file.strip()?, file.recentered(true).0);
    in_dimension!(file.dimensions(), |N| {
        let (stored, mut stage) = (file.compile::<Fixed, N>()?, Stage::<Fixed, N, Heap>::new());
        let scene = stored.scene();
        let scene = if tuning.is_uniform { scene.with_solver(uniform_solver()) } else { scene };
        let posing = Work::of_posing(internal::records(&scene));
        work(scene.is_animated(), &mut |moment, budget| {
            count_frame(&scene.at(moment, &mut stage)?, &strip, &posing, budget)
        })
    })
}

fn count_frame<const N: usize>(
    scene: &Scene<'_, Fixed, N>,
    strip: &Strip,
    posing: &Work,
    budget: f64,
) -> Result<Work> {
    let (mut records, [width, height, _]) = (*internal::records(scene), scene.size());
    let rays_per_ray = thin_out(&mut records);
    let (count, mut sampled, mut levels) = (strip.count(), Work::default(), Vec::new());
    let mut squares = 0.0;
    take_counts();
    for index in scattered(count) {
        let place = [index % width, index / width % height, index / width / height];
        let (color, work) = count_pixel(&records, place);
        levels.push(color);
        (sampled, squares) = (sampled.plus(1.0, &work), squares + work.cycles().powi(2));
        if sampled.cycles() > budget {
            break;
        }
    }

    // Both cores render the pixel at which they meet, and the dearer it is the likelier that is.
    let times = count as f64 / levels.len() as f64 + squares / sampled.cycles().powi(2);
    let mut work = Work::default().plus(CORES, posing).plus(rays_per_ray * times, &sampled);
    (work[Step::Frame], work[Step::Pixel]) = (1.0, count as f64);
    if internal::was_searched(&strip.show(levels.into_iter().cycle(), &mut vec![Led::OFF; count])?)
    {
        work[Step::SearchedChannel] = strip.chip().wire_len(count) as f64;
    }
    Ok(work)
}

fn count_pixel<const N: usize>(scene: &Records<'_, Fixed, N>, place: [u32; 3]) -> ([u16; 3], Work) {
    let place = Vector(place.map(|at| Counted(Fixed::from_int(at as i32))));
    let color = internal::pixel(scene, place).0.map(|level| level.0.to_level());
    let (mut work, screen) = (take_counts(), &scene.screen);
    let leaning = if screen.fan() > 1 { screen.hidden_axes() } else { 0 };
    work[Step::Call] *= N as f64;
    work[Step::EyeRay] = (screen.fan() * screen.subpixels()).into();
    work[Step::Lean] = work[Step::EyeRay] * (leaning * N) as f64;
    (color, work)
}

/// Leaves a pixel few enough rays to count, and returns how many each stands for.
fn thin_out<const N: usize>(Records { screen, .. }: &mut Records<'_, Fixed, N>) -> f64 {
    let wanted = f64::from(screen.fan()) * f64::from(screen.subpixels());
    loop {
        let rays = f64::from(screen.fan()) * f64::from(screen.subpixels());
        if rays <= MOST_RAYS {
            return wanted / rays;
        }
        *if screen.antialias > 1 { &mut screen.antialias } else { &mut screen.samples } -= 1;
    }
}

/// Every index below `count`, in an order that spreads any first few evenly.
fn scattered(count: usize) -> impl Iterator<Item = u32> {
    let (count, bits) = (count as u32, count.next_power_of_two().ilog2());
    // From the middle, which is where a scene's subject usually is.
    let reversed = (0..1_u32 << bits).map(move |turn| turn.reverse_bits().unbounded_shr(32 - bits));
    reversed.filter(move |&index| index < count).map(move |index| (index + count / 2) % count)
}
