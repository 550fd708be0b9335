//! Cheap tests that turn rays away before an exact one. Each may pass a ray that misses, but never
//! fails one that hits.
//!
//! Floats and fixed point need different tests, and this file alone chooses between them.

mod beams;
mod coarse;
mod slabs;

pub use beams::Beams;
pub use coarse::CoarseBox;
pub use slabs::LoneRay;

use super::{Bounds, Ray, Span};
use crate::algebra::{Vector, each};
use crate::maybe::Maybe;
use crate::number::fixed_or_float::{bits_of, is_near};
use crate::number::{Lanes, Mask, OnBits, Precision, Scalar};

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

    /// For boxes within `reach` of the origin along each axis, on SIMD lanes.
    #[inline(always)]
    pub fn in_floats(ray: &Ray<L, N>, reach: L::Scalar) -> Self {
        Self(slabs::Slabs::in_floats(ray, reach))
    }

    /// One lane's ray, in floats.
    #[inline(always)]
    pub fn lone(&self, lane: usize) -> LoneRay<L::Scalar, N> {
        self.0.lone(lane)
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

/// The most triangles in a leaf. In fixed point, a box is far cheaper to try than a triangle.
pub const fn triangles_in_a_leaf<S: Scalar>() -> usize {
    if S::IS_FIXED { 1 } else { 4 }
}

/// Whether SIMD lanes can cast rays in this number type, so that wide hierarchies are of use.
pub const fn has_simd<S: Scalar>() -> bool {
    !S::IS_FIXED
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
    if !L::Scalar::IS_FIXED {
        return None;
    }
    let (items, pairs) =
        (coarse::scan(boxes, &ray.lane(0), far.lane(0), skipped)?, N * (N - 1) / 2);
    far.note(OnBits::CoarsePair, pairs * boxes.len());
    far.note(OnBits::CoarsePairMet, pairs * items.count_ones() as usize);
    Some(items)
}

/// Whether any ray's line may pass within `radius` of a point. In floats, finding out takes as long as
/// the exact test does.
#[inline(always)]
pub fn may_pass_near<L: Lanes, const N: usize>(
    ray: &Ray<L, N>,
    center: &Vector<L::Scalar, N>,
    radius: L::Scalar,
) -> bool {
    if !L::Scalar::IS_FIXED {
        return true;
    }
    ray.origin[0].note(OnBits::HazeBall, 1);
    coarse::may_pass_near(&ray.lane(0), center, radius)
}

/// The lanes whose lines may pass within `radius` of unit space's origin. Fixed point has tried the
/// object's box already, and only turns away the rays that would take a patch's test out of range.
#[inline(always)]
pub fn through_ball<L: Lanes>(ray: &Ray<L, 3>, radius: L::Scalar, active: L::Mask) -> L::Mask {
    if L::Scalar::IS_FIXED {
        return active & is_near(ray.origin.0, ray.origin[0].with(radius));
    }
    let (along, radius) = (ray.origin.dot(ray.direction), ray.origin[0].with(radius));
    active & ray.origin.dot(ray.origin).below(along.mul_add(along, radius * radius))
}

/// The lanes whose rays in unit space pass near enough for a patch's own test to stay in range.
#[inline(always)]
pub fn within_range<L: Lanes>(ray: &Ray<L, 3>) -> L::Mask {
    let two = ray.origin[0].constant(2.0);
    if L::Scalar::IS_FIXED { is_near(ray.origin.0, two) } else { L::mask(two.token(), true) }
}

/// The sides of a patch's cube that may cut a span, not empty, whose ends are the homogeneous points (x, y, w):
/// the low and the high side across x, and then across y. None if nothing would be left of it.
/// Fixed point divides slowly, so it looks at each side apart.
#[inline(always)]
pub fn sides_in_the_way<L: Lanes>(
    [near, far]: [Vector<L, 3>; 2],
    rim: L,
    active: L::Mask,
) -> Option<[bool; 4]> {
    if !L::Scalar::IS_FIXED || L::IS_UNIFORM {
        let is_cut = (active & !(is_within(near, rim) & is_within(far, rim))).any();
        let all_miss = L::WIDTH > 1 && is_cut && !(active & !is_beside(near, far, rim)).any();
        return (!all_miss).then_some([is_cut; 4]);
    }
    let rooms = |Vector([x, y, w]): Vector<L, 3>| {
        let reach = w * rim;
        [reach + x, reach - x, reach + y, reach - y].map(bits_of)
    };
    let (near, far) = (rooms(near), rooms(far));
    let is_beside = (0..4).fold(0, |signs, i| signs | near[i] & far[i]) < 0;
    (!is_beside).then(|| each!(i => (near[i] | far[i]) < 0).0)
}

#[inline(always)]
fn is_within<L: Lanes>(Vector([x, y, w]): Vector<L, 3>, rim: L) -> L::Mask {
    let reach = w * rim;
    x.abs().below(reach) & y.abs().below(reach)
}

/// The lanes in which two points are beyond the same side.
#[inline(always)]
fn is_beside<L: Lanes>(Vector([x, y, w]): Vector<L, 3>, other: Vector<L, 3>, rim: L) -> L::Mask {
    let (reach, other_reach) = (w * rim, other[2] * rim);
    let low_x = (reach + x).max(other_reach + other[0]);
    let high_x = (reach - x).max(other_reach - other[0]);
    let low_y = (reach + y).max(other_reach + other[1]);
    let high_y = (reach - y).max(other_reach - other[1]);
    low_x.min(high_x).min(low_y.min(high_y)).negative()
}
