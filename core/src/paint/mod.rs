//! The colour of a paint at a point.
//!
//! The pattern is worked out in the scene's number type. Noise and palettes are in whole numbers, one lane
//! at a time, so they are the same in every type and cheap on the smallest processor.

mod noise;
mod palette;

pub use noise::{gain, scramble};

use crate::algebra::{OneMore, Vector, each};
use crate::number::{Lanes, Mask, OnBits, Precision, Scalar, WIDEST, outline};
use crate::records::{MOST_OCTAVES, NoiseRecord, Pattern, Records};
use crate::shape::Ray;

const ONE: i32 = 1 << 16;

/// A checker's cells start early by this share of [`SETTLED`](Precision::SETTLED). A face that lies just
/// between two, as a box's often does, would otherwise be speckled by rounding.
const CHECKER_BIAS: f64 = 0.25;

/// A paint's colour in some lanes, at a distance along each ray, as the shading model works on it.
#[inline(always)]
pub fn paint_along<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    paint: u32,
    (ray, distance): (Ray<L, N>, L),
    lanes: L::Mask,
) -> Vector<L, 3> {
    paint_at(scene, paint, ray.origin.unchecked_along(ray.direction, distance), lanes)
}

/// The same at a point.
#[inline(always)]
pub fn paint_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    paint: u32,
    point: Vector<L, N>,
    lanes: L::Mask,
) -> Vector<L, 3> {
    let token = point[0].token();
    outline!(token, move || {
        let (mut colors, zero) = ([[0; 3]; WIDEST], point[0].constant(0.0));
        let Some(paint) = scene.paints.get(paint as usize) else { return Vector([zero; 3]) };
        let Some(palette) = scene.palettes.get(paint.palette as usize) else {
            return Vector([zero; 3]);
        };
        zero.note_read(paint);

        let point = paint.placement.local_point(point);
        let parts = pattern_at(&paint.pattern, point);
        let mut in_lattice = OneMore(point, zero);
        if let Some(noise) = paint.noise.get() {
            in_lattice = lattice_point(noise, point);
        }
        for lane in 0..L::WIDTH {
            if lanes.bits() >> lane & 1 == 0 {
                continue;
            }
            let mut x = match paint.pattern {
                Pattern::Checker(_) => parity::<_, N>(each!(i => parts[i].lane(lane))),
                _ if palette.wraps => parts[0].lane(lane).to_q16(),
                _ => without_wrapping(parts[0].lane(lane)),
            };
            if let Some(noise) = paint.noise.get() {
                let place = OneMore::from_fn(
                    #[inline(always)]
                    |i| {
                        noise.origin.at(i).wrapping_add(in_lattice.at(i).lane(lane).to_q16() as u32)
                    },
                );
                let value = noise::fractal::<N>(place, noise.octaves, noise.gain);
                x = x.wrapping_add(value.wrapping_mul(noise.amount) >> 12);
            }
            let is_srgb = scene.shading.falloff.get().is_none();
            colors[lane] =
                palette::color_at(palette, x.wrapping_add((paint.shift >> 16) as i32), is_srgb);
        }
        each!(i => by_lane!(L, token, |lane| L::Scalar::from_fraction(colors[lane][i])))
    })
}

/// The pattern's number comes first. For a checker, these are the point's coordinates in cells.
#[inline(always)]
fn pattern_at<L: Lanes, const N: usize>(
    pattern: &Pattern<L::Scalar, N>,
    point: Vector<L, N>,
) -> Vector<L, N> {
    let like = point[0];
    match pattern {
        Pattern::Middle => Vector([like.constant(0.5); N]),
        Pattern::Gradient(along) => Vector([point.dot(along.splat(like.token())); N]),
        Pattern::Radial(factor) => Vector([point.length() * like.with(*factor); N]),
        Pattern::Checker(factor) => {
            let half = like.constant(0.5 + CHECKER_BIAS * L::Scalar::SETTLED);
            each!(i => point[i].mul_add(like.with(*factor), half))
        }
    }
}

#[inline(always)]
fn lattice_point<L: Lanes, const N: usize>(
    noise: &NoiseRecord<L::Scalar, N>,
    point: Vector<L, N>,
) -> OneMore<L, N> {
    let (like, axes) = (point[0], noise.octaves.min(MOST_OCTAVES) as usize * (N + 1));
    like.note(OnBits::NoiseTerm, axes.wrapping_shl(N as u32 + 1));
    OneMore::from_fn(
        #[inline(always)]
        |i| point.unchecked_dot(noise.axes.at(i).splat(like.token())),
    )
}

/// One in every other cell, and zero in the rest.
#[inline(always)]
fn parity<S: Scalar, const N: usize>(cells: Vector<S, N>) -> i32 {
    cells.0.into_iter().fold(0, |sum, part| sum ^ part.to_q16()) & ONE
}

/// A pattern's number, cut to where no turbulence could bring it back onto the palette.
#[inline(always)]
fn without_wrapping<S: Scalar>(x: S) -> i32 {
    x.within(S::from_f64(-8.0), S::from_f64(8.0)).to_q16()
}
