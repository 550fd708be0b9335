//! Cheap tests that turn rays away before an exact one. Each may pass a ray that misses, but never
//! fails one that hits.
//!
//! Floats and fixed point need different tests, and this file alone chooses between them.

mod coarse;
mod slabs;

pub use coarse::CoarseBox;

use super::{Bounds, Ray, Span};
use crate::algebra::Vector;
use crate::maybe::Maybe;
use crate::number::{Lanes, Mask, Precision, Scalar};

/// Rays made ready for the boxes of one hierarchy.
pub struct BoxTest<L, const N: usize>(slabs::Slabs<L, N>);

impl<L: Lanes, const N: usize> BoxTest<L, N> {
    /// None if the root is one item whose own test turns rays away as cheaply. That is so in floats;
    /// in fixed point, an item's test saturates on a ray that passes far off.
    #[inline(always)]
    pub fn new(ray: &Ray<L, N>, root: &Bounds<L::Scalar, N>, is_one_item: bool) -> Option<Self> {
        if L::Scalar::IS_FIXED {
            Some(Self(slabs::Slabs::in_fixed_point(ray, root.reach())))
        } else if is_one_item {
            None
        } else {
            Some(Self(slabs::Slabs::in_floats(ray, root.reach())))
        }
    }

    /// The lanes that meet a box within the span, and the distance at which they enter it.
    #[inline(always)]
    pub fn entry(&self, bounds: &Bounds<L::Scalar, N>, span: &Span<L>) -> (L::Mask, L) {
        if L::Scalar::IS_FIXED {
            self.0.entry_in_fixed_point(bounds, span.near, span.far)
        } else {
            self.0.entry_in_floats(bounds, span.near, span.far)
        }
    }
}

/// Whether a scene of so many objects has a [`CoarseBox`] for each, to try in place of its hierarchy.
pub const fn has_coarse_boxes<S: Scalar>(objects: usize) -> bool {
    S::IS_FIXED && objects <= coarse::MOST_OBJECTS
}

/// One bit for each object that a ray may meet within `far`, leaving out the object `skipped`. One with
/// no box is always listed. None if the ray has to walk the hierarchy instead.
#[inline(always)]
pub fn shortlist<L: Lanes, const N: usize>(
    boxes: &[Maybe<CoarseBox<N>>],
    ray: &Ray<L, N>,
    far: L,
    skipped: usize,
) -> Option<u32> {
    if L::Scalar::IS_FIXED { coarse::scan(boxes, &ray.lane(0), far.lane(0), skipped) } else { None }
}

/// The lanes whose lines pass within `radius` of unit space's origin. Fixed point passes them all,
/// and relies on the object's box, or in a small scene on its coarse box, to have turned rays away.
#[inline(always)]
pub fn through_ball<L: Lanes>(ray: &Ray<L, 3>, radius: L::Scalar, active: L::Mask) -> L::Mask {
    if L::Scalar::IS_FIXED {
        return active;
    }
    let (along, radius) = (ray.origin.dot(ray.direction), ray.origin[0].with(radius));
    active & ray.origin.dot(ray.origin).below(along.mul_add(along, radius * radius))
}

/// Whether one ray in unit space passes so far off that a patch's own test would saturate.
#[inline(always)]
pub fn is_too_far_off<L: Lanes>(ray: &Ray<L, 3>) -> bool {
    L::Scalar::IS_FIXED && ray.origin.reach().lane(0) > L::Scalar::from_f64(2.0)
}

/// Whether the segment between two homogeneous points (x, y, w) may reach a side of a patch's cube.
/// In fixed point it always may: the points can have saturated, and then prove nothing.
#[inline(always)]
pub fn may_meet_sides<L: Lanes>(ends: [Vector<L, 3>; 2], rim: L::Scalar, active: L::Mask) -> bool {
    L::Scalar::IS_FIXED || (active & !(is_within(ends[0], rim) & is_within(ends[1], rim))).any()
}

#[inline(always)]
fn is_within<L: Lanes>(Vector([x, y, w]): Vector<L, 3>, rim: L::Scalar) -> L::Mask {
    let reach = w * w.with(rim);
    x.abs().below(reach) & y.abs().below(reach)
}
