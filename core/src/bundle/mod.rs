//! The ray caster on SIMD lanes, which takes several packets of rays at a time.
//!
//! Such a bundle shares one walk through each hierarchy, and each step loops over its packets, so
//! that a processor always has independent work. The tests of shapes are those of a lone ray.

mod body;
mod bounce;
mod extents;
mod eye;
mod flight;
mod hits;
mod leaf;
mod objects;
mod pairs;
mod shade;
mod strays;
mod walk;

pub use eye::pixels;
pub use hits::{any_hits, nearest_hits};

use crate::number::{Lanes, Packet, Precision};
use arrayvec::ArrayVec;
use flight::Flight;

/// The most packets in a bundle.
pub const PACKETS: usize = 8;

/// Something for each packet of a bundle. This is no `heapless::Vec`, whose `push` lays a pointer over
/// the item. That can make the compiler store a vector in parts, and the processor stall on it.
type Bundle<T> = ArrayVec<T, PACKETS>;

/// The packets in a full bundle. Each has a lane of its own in the walk, which lone rays do not take.
pub const fn packets_in_bundle<L: Packet>() -> usize {
    if 1 < L::WIDTH && L::WIDTH < PACKETS { L::WIDTH } else { PACKETS }
}

/// Adds to a list whose length is known to leave room.
#[inline(always)]
fn put<T, const CAPACITY: usize>(list: &mut ArrayVec<T, CAPACITY>, item: T) {
    let fits = list.try_push(item).is_ok();
    debug_assert!(fits, "its capacity bounds what it is given");
}

#[inline(always)]
fn first_lanes<L: Lanes>(token: L::Token, count: usize) -> L::Mask {
    let numbers = by_lane!(L, token, |lane| L::Scalar::from_int(lane as i32));
    numbers.below(numbers.with(L::Scalar::from_int(count as i32)))
}
