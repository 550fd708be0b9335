//! What each packet's rays have in common, with a packet in each lane.

use super::{Flight, PACKETS, packets_in_bundle};
use crate::algebra::Vector;
use crate::number::Lanes;
use crate::shape::Bounds;
use crate::shape::cull::Beams;

/// Takes a bundle that is not empty, and the largest coordinate of any box that it will meet.
#[inline(always)]
pub fn beams_of<L: Lanes, const N: usize>(
    flights: &mut [Flight<L, N>],
    reach: L::Scalar,
) -> Beams<L, N> {
    for flight in &mut *flights {
        flight.close_ranks();
    }
    let starts = bounds_of_each(
        flights,
        #[inline(always)]
        |Flight { ray, near, .. }, i| ray.direction[i].mul_add(*near, ray.origin[i]),
    );
    let directions = bounds_of_each(
        flights,
        #[inline(always)]
        |flight, i| flight.ray.direction[i],
    );
    Beams::new(&starts, &directions, reach)
}

/// How far each beam has to go. It is negative if that is nowhere.
#[inline(always)]
pub fn lengths_of<L: Lanes, const N: usize>(flights: &[Flight<L, N>]) -> L {
    over_each(
        flights,
        #[inline(always)]
        |flight| flight.far - flight.near,
        L::max,
    )
}

/// The bounds on a vector over each packet's lanes.
#[inline(always)]
fn bounds_of_each<L: Lanes, const N: usize>(
    flights: &[Flight<L, N>],
    part: impl Fn(&Flight<L, N>, usize) -> L,
) -> Bounds<L, N> {
    let none = flights[0].near;
    let mut bounds = Bounds { min: Vector([none; N]), max: Vector([none; N]) };
    for i in 0..N {
        bounds.min[i] = over_each(
            flights,
            #[inline(always)]
            |flight| part(flight, i),
            L::min,
        );
        bounds.max[i] = over_each(
            flights,
            #[inline(always)]
            |flight| part(flight, i),
            L::max,
        );
    }
    bounds
}

/// In each lane, a value of that packet's, joined over its lanes. The lanes past the last repeat one.
#[inline(always)]
fn over_each<L: Lanes, const N: usize>(
    flights: &[Flight<L, N>],
    value: impl Fn(&Flight<L, N>) -> L,
    join: impl Fn(L, L) -> L,
) -> L {
    let last = flights.len().saturating_sub(1);
    macro_rules! packet {
        ($index:literal) => {
            value(&flights[last.min($index)])
        };
    }
    // Halves the lanes that two packets take, and puts the second's where their numbers have a bit.
    macro_rules! fold {
        ($bit:literal, $a:expr, $b:expr) => {{
            let a = $a;
            if $bit < packets_in_bundle::<L>() {
                let [a, b] = a.paired_up($b, $bit);
                join(a, b)
            } else {
                a
            }
        }};
    }
    let even = fold!(2, fold!(4, packet!(0), packet!(4)), fold!(4, packet!(2), packet!(6)));
    let all = fold!(
        1,
        even,
        fold!(2, fold!(4, packet!(1), packet!(5)), fold!(4, packet!(3), packet!(7)))
    );
    let [low, high] = all.paired_up(all, PACKETS);
    if L::WIDTH > PACKETS { join(low, high) } else { all }
}
