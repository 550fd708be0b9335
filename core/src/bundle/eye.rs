//! The pixels of a tile.

use super::bounce::follow;
use super::objects::cast_bundle;
use super::shade::{Tally, seen_by_miss, shade};
use super::{Bundle, Flight, put};
use crate::algebra::Vector;
use crate::eye::{
    air_of_sample, capped, clearly_nearer, encode, eye_ray, pixel, sample_counts, sight_of,
};
use crate::number::{Lanes, Precision, outline};
use crate::records::Records;
use crate::shape::Goal;

/// Turns a bundle of places, each a column, a row and a layer, into the red, green and blue there.
#[inline(always)]
pub fn pixels<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    tile: &mut [Vector<L, 3>],
) {
    let Some(token) = tile.first().map(|place| place[0].token()) else { return };
    outline!(token, move || {
        if const { L::WIDTH == 1 } {
            tile.iter_mut().for_each(|place| *place = pixel(scene, *place))
        } else {
            mean_of_rays(scene, token, tile)
        }
    })
}

#[inline(always)]
fn mean_of_rays<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    token: L::Token,
    tile: &mut [Vector<L, 3>],
) {
    let zero = L::splat(token, L::Scalar::default());
    let (subpixels, (samples, rays_per_sample)) = (scene.screen.subpixels(), sample_counts(scene));
    let background = seen_by_miss(scene, zero);
    let mut tally = Tally::new(zero);
    for subpixel in 0..subpixels {
        for first in 0..samples {
            let mut nearest = Bundle::new();
            look(scene, (tile, subpixel, first), &[], &mut nearest);
            for sample in first + 1..first + rays_per_sample {
                let mut others = Bundle::new();
                look(scene, (tile, subpixel, sample), &nearest, &mut others);
                for (flight, other) in nearest.iter_mut().zip(&others) {
                    flight.ray.direction =
                        Vector::select(other.found(), other.ray.direction, flight.ray.direction);
                    flight.advance(&other.contact(), Goal::Nearest);
                }
            }
            if scene.shading.has_air {
                see_through_air(scene, (tile, subpixel, first), &mut nearest, &mut tally);
            } else {
                see(scene, &mut nearest, &mut tally);
            }
        }
    }
    let (rays, plain) = (subpixels.wrapping_mul(samples) as i32, encode(scene, background));
    let share = zero.with(L::Scalar::from_int(rays)).reciprocal();
    for (pixel, (sum, count)) in tile.iter_mut().zip(tally.sums.iter().zip(tally.counts)) {
        *pixel = match count {
            0 => plain,
            _ => encode(
                scene,
                sum.along(background, zero.with(L::Scalar::from_int(rays - count))) * share,
            ),
        };
    }
}

#[inline(always)]
fn see<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flights: &mut Bundle<Flight<L, N>>,
    tally: &mut Tally<L>,
) {
    match scene.shading.bounces {
        0 => shade(scene, flights, &[], tally),
        _ => follow(scene, flights, tally),
    }
}

#[inline(always)]
fn see_through_air<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (places, subpixel, sample): (&[Vector<L, 3>], u32, u32),
    flights: &mut Bundle<Flight<L, N>>,
    tally: &mut Tally<L>,
) {
    let like = tally.sums[0][0];
    outline!(like.token(), move || {
        let (mut airs, mut behind) = (Bundle::new(), Tally::new(like));
        for (&place, flight) in places.iter().zip(&*flights) {
            put(
                &mut airs,
                air_of_sample(scene, (place, subpixel, sample), &flight.ray, &flight.contact()),
            );
        }
        see(scene, flights, &mut behind);
        for (packet, &air) in airs.iter().enumerate() {
            tally.add(packet, capped(air + behind.of_one_ray(scene, packet)));
        }
    })
}

/// Casts one ray of the fan through one point of each pixel, for hits that beat those of `earlier` rays.
#[inline(always)]
fn look<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (places, subpixel, sample): (&[Vector<L, 3>], u32, u32),
    earlier: &[Flight<L, N>],
    flights: &mut Bundle<Flight<L, N>>,
) {
    outline!(places[0][0].token(), move || {
        let lens = scene.eye.lens.get();
        for (packet, &place) in places.iter().enumerate() {
            let (ray, mut span) =
                eye_ray(scene, lens, &sight_of(scene, lens, place, subpixel), sample);
            if let Some(earlier) = earlier.get(packet) {
                span.far = clearly_nearer(span.far, &earlier.contact());
            }
            put(flights, Flight::new(ray, span));
        }
        cast_bundle(scene, flights, &[], Goal::Nearest);
    })
}
