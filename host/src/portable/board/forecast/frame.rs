//! Counts what one frame takes, by rendering it as the board does.

use super::counted::{Counted, take_counts, uniform_solver};
use super::{Step, Work, flash};
use crate::board::{BoardKind, MOST_FLASH, PLAYER, Tuning};
use crate::error::Result;
use crate::scene::in_dimension;
use crate::{Heap, SceneFile};
use raystrip_core::internal::{self, Precision, Records};
use raystrip_core::{Fixed, Led, Scene, SceneImage, Stage, Strip, Time, Vector};

/// A pixel with more rays than this is judged by fewer.
const MOST_RAYS: f64 = 64.0;

/// What is asked of the frame at a moment.
pub trait Counter {
    /// Its work and the cycles for which one core waits for the other, given the cycles to count through.
    fn work(&mut self, moment: Time, budget: f64) -> Result<(Work, f64)>;

    /// The cycles for which it reads the flash, after a frame at an earlier moment.
    fn reading(&mut self, earlier: Time, moment: Time) -> Result<f64>;
}

/// Gives `work` whether the scene is animated, and its counter. It is inline, so that only a program
/// which forecasts has to compile the kernel on the counting lane.
#[inline]
pub fn with_counter(
    file: &SceneFile,
    tuning: Tuning,
    work: &mut dyn FnMut(bool, &mut dyn Counter) -> Result<()>,
) -> Result<()> {
    let (board, strip) = (BoardKind::PICO, &file.strip()?);
    // Its records then lie as they do on the board.
    let image = board.image(std::slice::from_ref(file), Some(MOST_FLASH))?;
    let entry = SceneImage::load(&image, PLAYER)?.entries().next().expect("no image is empty");
    let in_flash = Some(internal::scene_bytes(entry))
        .filter(|it| it.len() > board.room.scene_bytes(strip.wire_count()));
    in_dimension!(file.dimensions(), |N| {
        let scene = entry.scene::<Fixed, N>()?;
        let scene = if tuning.is_uniform { scene.with_solver(uniform_solver()) } else { scene };
        work(
            scene.is_animated(),
            &mut OnPico { scene, stage: Stage::new(), strip, in_flash, tuning },
        )
    })
}

struct OnPico<'a, const N: usize> {
    scene: Scene<'a, Fixed, N>,
    stage: Stage<Fixed, N, Heap>,
    strip: &'a Strip,
    /// The scene's bytes, if RAM has no room for them.
    in_flash: Option<&'a [u8]>,
    tuning: Tuning,
}

impl<const N: usize> Counter for OnPico<'_, N> {
    fn work(&mut self, moment: Time, budget: f64) -> Result<(Work, f64)> {
        let posing = Work::of_posing(internal::records(&self.scene));
        count_frame(&self.scene.at(moment, &mut self.stage)?, self.strip, &posing, budget)
    }

    fn reading(&mut self, earlier: Time, moment: Time) -> Result<f64> {
        let Some(bytes) = self.in_flash else { return Ok(0.0) };
        flash::holding(bytes, self.tuning.has_fast_flash, || {
            read_frame(&self.scene.at(earlier, &mut self.stage)?, self.strip);
            Ok(read_frame(&self.scene.at(moment, &mut self.stage)?, self.strip))
        })
    }
}

/// The cycles for which a frame reads the flash, with the cores working from both ends of the strip.
fn read_frame<const N: usize>(scene: &Scene<'_, Fixed, N>, strip: &Strip) -> f64 {
    let (mut records, mut left) = (*internal::records(scene), 0..strip.count() as u32);
    let (mut lead, mut reading) = (0.0, 0.0);
    thin_out(&mut records);
    while let Some(index) = if lead < 0.0 { left.next() } else { left.next_back() } {
        let (working, read) = (count_pixel(&records, index).1.cycles(), flash::take_cycles());
        (lead, reading) = (lead - (working + read).copysign(lead), reading + read);
    }
    reading
}

fn count_frame<const N: usize>(
    scene: &Scene<'_, Fixed, N>,
    strip: &Strip,
    posing: &Work,
    budget: f64,
) -> Result<(Work, f64)> {
    let mut records = *internal::records(scene);
    let rays_per_ray = thin_out(&mut records);
    let (count, mut sampled, mut levels) = (strip.count(), Work::default(), Vec::new());
    let mut squares = 0.0;
    take_counts();
    for index in scattered(count) {
        let (color, work) = count_pixel(&records, index);
        levels.push(color);
        (sampled, squares) = (sampled.plus(1.0, &work), squares + work.cycles().powi(2));
        if sampled.cycles() > budget {
            break;
        }
    }

    // One core waits while the other poses the scene, and for half of the other's last pixel. The dearer a
    // pixel is, the likelier it is to be last.
    let idle = posing.cycles() + 0.5 * rays_per_ray * squares / sampled.cycles().max(1.0);
    let mut work = posing.plus(rays_per_ray * count as f64 / levels.len() as f64, &sampled);
    (work[Step::Frame], work[Step::Pixel]) = (1.0, count as f64);
    if internal::was_searched(&strip.show(levels.into_iter().cycle(), &mut vec![Led::OFF; count])?)
    {
        work[Step::SearchedChannel] = strip.chip().wire_len(count) as f64;
    }
    Ok((work, idle))
}

fn count_pixel<const N: usize>(scene: &Records<'_, Fixed, N>, index: u32) -> ([u16; 3], Work) {
    let pixel = internal::cell_of(index, scene.size());
    let Some(place) = scene.place_of(pixel) else { return ([0; 3], Work::default()) };
    let place = Vector(place.0.map(Counted));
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
