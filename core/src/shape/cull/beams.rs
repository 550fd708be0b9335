//! A whole packet of rays against a box, in one lane.
//!
//! A beam is a box that holds the starts of a packet's rays, and whose sides move as fast as the
//! fastest of them in each direction. It is for floats.

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Precision};
use crate::shape::Bounds;

/// Roundings by which a beam is widened, as in a ray's own test and for its start and its length too.
const BEAM_ROUNDINGS: f64 = 12.0;

/// A beam in each lane.
pub struct Beams<L, const N: usize> {
    /// The upper sides, which have to be past a box's lower ones, and the other way round.
    sides: [Vector<Side<L>, N>; 2],
    /// How wide a beam starts, and how much wider it gets along each unit.
    width: [L; 2],
}

#[derive(Clone, Copy)]
struct Side<L> {
    /// It reaches a coordinate at `coordinate · per_speed + start`.
    per_speed: L,
    start: L,
    /// Above any distance if it moves outwards, so that it lets a box in there. Otherwise it lets the
    /// box out, and this is below any.
    limit: L,
}

impl<L: Lanes> Side<L> {
    /// `is_upper` says which way is outwards.
    #[inline(always)]
    fn new(start: L, speed: L, is_upper: bool) -> Self {
        let per_speed = speed.nonzero().reciprocal();
        let is_closing = if is_upper { per_speed.negative() } else { per_speed.positive() };
        let limit = speed.constant(L::Scalar::MAX).negate_where(is_closing);
        Self { per_speed, start: -start * per_speed, limit }
    }
}

impl<L: Lanes, const N: usize> Beams<L, N> {
    /// Takes the bounds on each packet's starts and directions, and the largest coordinate of any box.
    #[inline(always)]
    pub fn new(starts: &Bounds<L, N>, directions: &Bounds<L, N>, reach: L::Scalar) -> Self {
        let like = starts.min[0];
        let journey = starts.min.reach().max(starts.max.reach()) + like.with(reach);
        let roundings = like.constant(BEAM_ROUNDINGS * L::Scalar::EPSILON);
        let margin = journey.mul_add(roundings, like.constant(2.0 * L::Scalar::TINY));
        Self {
            sides: [
                each!(i => Side::new(starts.max[i] + margin, directions.max[i], true)),
                each!(i => Side::new(starts.min[i] - margin, directions.min[i], false)),
            ],
            width: [(starts.max - starts.min).reach(), (directions.max - directions.min).reach()],
        }
    }

    /// The beams that meet a box within their lengths, and how far they go before it.
    #[inline(always)]
    pub fn entry(&self, bounds: &Bounds<L::Scalar, N>, length: L) -> (L::Mask, L) {
        let (mut entry, mut exit) = (length.constant(0.0), length);
        for (sides, corner) in self.sides.iter().zip([&bounds.min, &bounds.max]) {
            let crossings: Vector<L, N> =
                each!(i => length.with(corner[i]).mul_add(sides[i].per_speed, sides[i].start));
            for i in 0..N {
                entry = entry.max(crossings[i].min(sides[i].limit));
                exit = exit.min(crossings[i].max(sides[i].limit));
            }
        }
        (entry.at_most(exit), entry)
    }

    /// At most how wide they are, along any axis, when they have gone this far.
    #[inline(always)]
    pub fn width_at(&self, distance: L) -> L {
        distance.mul_add(self.width[1], self.width[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_beam_enters_in_time_each_box_that_one_of_its_rays_meets() {
        let mut rng = fastrand::Rng::with_seed(11);
        for _ in 0..100_000 {
            let size = 1000.0 / 2_f32.powi(rng.i32(0..20));
            let mut part = || (rng.f32() - 0.5) * [0.0, 1e-6, 0.01, 1.0][rng.usize(..4)];
            let rays =
                [(); 2].map(|()| [size, 1.0].map(|scale| Vector([part(), part(), part()]) * scale));
            let around = |i: usize| Bounds::empty().including(rays[0][i]).including(rays[1][i]);
            let distance = 3.0 * size * rng.f32();
            let point =
                rays[0][0].cast::<f64>().along(rays[0][1].cast(), distance.into()).cast::<f32>();
            let beam = Beams::new(&around(0), &around(1), point.reach());
            let (meets, entry) = beam.entry(&Bounds { min: point, max: point }, distance);
            assert!(meets && entry <= distance, "{rays:?} at {distance}");

            let aside = point + Vector([1.01 * beam.width_at(distance) + 3.0 * size, 0.0, 0.0]);
            assert!(!beam.entry(&Bounds { min: aside, max: aside }, distance).0, "{rays:?}");
        }
    }
}
