//! One gain for a whole scene, so that its brightest moment keeps to the current limit and no frame has
//! to be dimmed by itself.
//!
//! It is found in `f64` by one ray at a time, so that a board's image is the same wherever it is made.

use super::compile::{self, GOLDEN_RATIO};
use super::{SceneFile, in_dimension};
use crate::error::Result;
use crate::heap::Heap;
use raystrip_core::internal::{self, Levels, Records, StripRecord, Wiring, pixel_at, strip_record};
use raystrip_core::{Led, Stage, Strip, Time};

/// So many moments are spread over the scene's length, and as many over later rounds of it, in which its
/// loops and its noise stand differently. So many keyframes are looked at too.
const MOMENTS: u32 = 256;

/// The brightest few are looked at closely, in so many ever shorter steps, and then in full.
const SUSPECTS: usize = 4;
const HALVINGS: i32 = 5;

/// The work for the first look at all the moments, in rays: about a tenth of a second. A heavier scene
/// is judged by fewer LEDs, and then by fewer moments.
const RAYS: f64 = 1e6;
const FEWEST_LEDS: usize = 64;
const FEWEST_MOMENTS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Gain {
    /// What every duty is multiplied by, before `brightness` is.
    pub share: f64,
    /// The current limit at which that would be one.
    pub full_at: u32,
}

/// Gives some pixels, by index, at a moment.
type Render<'a> = &'a mut dyn FnMut(Time, &[u32]) -> Result<Vec<Levels>>;

/// The work of posing a scene and of one pixel, in rays.
type Cost = [f64; 2];

impl Gain {
    pub(super) fn of(file: &SceneFile) -> Result<Self> {
        let strip = file.wired_strip()?.with_brightness(1.0)?;
        let (file, _) = file.recentered(false);
        in_dimension!(file.dimensions(), |N| {
            let (stored, mut stage) = (file.compile::<f64, N>()?, Stage::<_, N, Heap>::new());
            let mut records = *internal::records(&stored.scene());
            let (cost, scene) = (thin_out(&mut records), internal::scene(records));
            let render: Render<'_> = &mut |time, indices| {
                let posed = scene.at(time, &mut stage)?;
                Ok(indices.iter().map(|&it| pixel_at(internal::records(&posed), it)).collect())
            };
            search(scene.is_animated().then_some(&*file), &strip, cost, render)
        })
    }
}

/// Leaves a pixel at most a few dozen rays from the eye.
fn thin_out<const N: usize>(scene: &mut Records<'_, f64, N>) -> Cost {
    let screen = &mut scene.screen;
    while screen.fan() * screen.subpixels() > 64 {
        *if screen.antialias > 1 { &mut screen.antialias } else { &mut screen.samples } -= 1;
    }
    let rays = screen.fan() * screen.subpixels() * (1 + scene.shading.bounces);
    let moved = scene.rig.parts.len() + scene.objects.len() + scene.hazes.len();
    [moved as f64, f64::from(rays) * (1 + scene.lights.len() + scene.hazes.len() / 8) as f64]
}

/// It takes the scene's file if that is animated.
fn search(file: Option<&SceneFile>, strip: &Strip, cost: Cost, render: Render<'_>) -> Result<Gain> {
    let [posing, each_led] = cost;
    let mut suspects = vec![0.0];
    if let Some(file) = file {
        let length = file.loops().fold(file.duration().as_secs_f64(), f64::max).min(1e7);
        let step = length / f64::from(MOMENTS);
        let spread = (0..=MOMENTS).flat_map(|index| {
            [f64::from(index) * step, f64::from(index + 2) * GOLDEN_RATIO * length]
        });
        let keyed = compile::keyframe_times(&file.description).take(MOMENTS as usize);
        let moments = Vec::from_iter(keyed.chain(spread));
        let leds = (RAYS / each_led) as usize / moments.len();
        let sample = Sample::new(strip, leds.max(FEWEST_LEDS));
        let affordable = RAYS / (posing + each_led * sample.indices.len() as f64);
        // An odd stride takes some of each kind.
        let stride = moments.len().div_ceil((affordable as usize).max(FEWEST_MOMENTS)) | 1;

        let mut look = |at: f64| Ok((sample.strains(&render(moment(at), &sample.indices)?)?, at));
        let mut looks =
            moments.into_iter().step_by(stride).map(&mut look).collect::<Result<Vec<_>>>()?;
        suspects.clear();
        for kind in 0..2 {
            let order = |a: &([f64; 2], f64), b: &([f64; 2], f64)| a.0[kind].total_cmp(&b.0[kind]);
            looks.sort_by(|a, b| order(b, a));
            for &(mut best) in looks.iter().take(SUSPECTS).filter(|it| it.0[kind] > 0.0) {
                for step in (1..=HALVINGS).map(|halvings| step / f64::from(1 << halvings)) {
                    for near in [(best.1 - step).max(0.0), best.1 + step].map(&mut look) {
                        best = std::cmp::max_by(near?, best, order);
                    }
                }
                suspects.push(best.1);
            }
        }
    }
    // Both kinds often come to the same moments.
    suspects.sort_unstable_by(f64::total_cmp);
    suspects.dedup();
    let sample = Sample::new(strip, ((RAYS / each_led) as usize).max(FEWEST_LEDS));
    suspects.into_iter().try_fold(Gain { share: 1.0, full_at: 0 }, |so_far, at| {
        let Gain { share, full_at } = sample.gain(&render(moment(at), &sample.indices)?)?;
        Ok(Gain { share: share.min(so_far.share), full_at: full_at.max(so_far.full_at) })
    })
}

fn moment(seconds: f64) -> Time {
    Time::from_micros((seconds * 1e6).round() as u64)
}

/// Some of a strip's LEDs, spread evenly, with their share of its current.
struct Sample<'a> {
    whole: &'a Strip,
    indices: Vec<u32>,
}

impl<'a> Sample<'a> {
    fn new(whole: &'a Strip, most: usize) -> Self {
        let count = whole.count();
        let index = |turn: usize| match count <= most {
            true => turn as u32,
            false => ((turn as f64 * GOLDEN_RATIO).fract() * count as f64) as u32,
        };
        Self { whole, indices: (0..count.min(most)).map(index).collect() }
    }

    /// What a limit on the whole strip dims these pixels to, and what that strip then draws.
    fn under(&self, limit: u32, pixels: &[Levels]) -> Result<(f64, f64)> {
        let (whole, count) = (strip_record(self.whole), self.indices.len() as u32);
        let part = StripRecord { count, wiring: Wiring::in_rows([count, 1, 1]), ..*whole };
        let share = f64::from(count) / f64::from(whole.count);
        let for_light = f64::from(limit - whole.idle_milliamps()) * share;
        let limit = part.idle_milliamps().saturating_add(for_light as u32);
        let (strip, mut leds) =
            (internal::strip(StripRecord { limit, ..part }), vec![Led::OFF; pixels.len()]);
        let frame = strip.show(pixels.iter().copied(), &mut leds)?;
        let for_light = f64::from(frame.milliamps() - part.idle_milliamps()) / share;
        Ok((internal::dimming(&frame), f64::from(whole.idle_milliamps()) + for_light))
    }

    /// The current that a frame asks for, and how far the limit dims it. Rounding to steps makes them
    /// peak at different moments.
    fn strains(&self, pixels: &[Levels]) -> Result<[f64; 2]> {
        let dimming = self.under(self.whole.current_limit(), pixels)?.0;
        Ok([self.under(u32::MAX, pixels)?.1, 1.0 - dimming])
    }

    fn gain(&self, pixels: &[Levels]) -> Result<Gain> {
        let share = self.under(self.whole.current_limit(), pixels)?.0;
        // The limiter keeps room for rounding, so it needs a little more than the frame draws.
        let mut full_at = (self.under(u32::MAX, pixels)?.1 as u32).next_multiple_of(10);
        while self.under(full_at, pixels)?.0 < 1.0 {
            full_at = (full_at + full_at / 200 + 1).next_multiple_of(10);
        }
        Ok(Gain { share, full_at })
    }
}
