//! The ball, the box and the simplex, in any dimension.
//!
//! The ball takes a ray in unit space. The other two have flat faces, and take one that has only been
//! turned to their axes: each face is then met as exactly as if it were small, however wide it is.

use super::Ray;
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::{in_range_of_unit_space, rounding_scale};
use crate::number::{Lanes, Mask, Precision};

/// Roundings by which a face of a box or a simplex overlaps its neighbours.
const OVERLAP: f64 = 8.0;

/// A shape that a line enters at most once.
pub trait Convex<L: Lanes, const N: usize> {
    /// The lanes whose lines cross it, and where they go in.
    fn entry(&self, ray: &Ray<L, N>) -> (L::Mask, L);

    /// Where they come out, which only a ray that starts inside has to know.
    fn exit(&self, ray: &Ray<L, N>, entry: L) -> L;

    /// What a [`Contact`](crate::cast::Contact) keeps of the hit at a point.
    #[inline(always)]
    fn place(
        &self,
        point: Vector<L, N>,
        _direction: Vector<L, N>,
        _is_exit: L::Mask,
    ) -> Vector<L, N> {
        point
    }
}

/// The ball of radius one.
pub struct Ball;

impl<L: Lanes, const N: usize> Convex<L, N> for Ball {
    #[inline(always)]
    fn entry(&self, ray: &Ray<L, N>) -> (L::Mask, L) {
        let one = ray.origin[0].constant(1.0);
        let depth = one.unchecked_sub(ray.origin.unchecked_dot(ray.origin));
        let crosses = !depth.negative() & in_range_of_unit_space(ray.origin.0, one);
        (crosses, if crosses.any() { -depth.max(depth.constant(0.0)).sqrt() } else { depth })
    }

    #[inline(always)]
    fn exit(&self, _: &Ray<L, N>, entry: L) -> L {
        -entry
    }
}

/// The box with these half-sizes.
pub struct Cuboid<'a, S, const N: usize>(pub &'a Vector<S, N>);

impl<L: Lanes, const N: usize> Convex<L, N> for Cuboid<'_, L::Scalar, N> {
    #[inline(always)]
    fn entry(&self, ray: &Ray<L, N>) -> (L::Mask, L) {
        let mut entry = to_side(ray, 0, self.0[0], true);
        for i in 1..N {
            entry = entry.max(to_side(ray, i, self.0[i], true));
        }
        let (entry, mut crosses) = (within_the_world(entry), L::mask(entry.token(), true));
        for i in 0..N {
            let (origin, half) = (ray.origin[i], entry.with(self.0[i]));
            let limit = half.unchecked_add(overlap(half, origin));
            crosses =
                crosses & entry.unchecked_mul_add(ray.direction[i], origin).abs().at_most(limit);
        }
        (crosses, entry)
    }

    #[inline(always)]
    fn exit(&self, ray: &Ray<L, N>, _: L) -> L {
        let mut exit = to_side(ray, 0, self.0[0], false);
        for i in 1..N {
            exit = exit.min(to_side(ray, i, self.0[i], false));
        }
        exit
    }

    /// The normal of the nearest face that the ray can have come to. At an edge, the point alone could
    /// give one that is turned away.
    #[inline(always)]
    fn place(
        &self,
        point: Vector<L, N>,
        direction: Vector<L, N>,
        is_exit: L::Mask,
    ) -> Vector<L, N> {
        let (zero, one) = (point[0].constant(0.0), point[0].constant(1.0));
        let (mut normal, mut least_depth) = (Vector([zero; N]), zero.constant(L::Scalar::MAX));
        for axis in 0..N {
            let is_low = !direction[axis].negate_where(is_exit).negative();
            let depth =
                zero.with(self.0[axis]).unchecked_sub(point[axis].negate_where(is_low)).abs();
            let face = each!(i => if i == axis { one.negate_where(is_low) } else { zero });
            normal = Vector::select(depth.below(least_depth), face, normal);
            least_depth = least_depth.min(depth);
        }
        normal
    }
}

/// The distance to the nearer or the farther of the two planes that are `half` from the origin.
#[inline(always)]
fn to_side<L: Lanes, const N: usize>(
    ray: &Ray<L, N>,
    axis: usize,
    half: L::Scalar,
    is_nearer: bool,
) -> L {
    // Mirrored so that the ray goes up this axis.
    let (origin, direction) = (ray.origin[axis], ray.direction[axis]);
    let (zero, is_down) = (direction.constant(0.0), direction.negative());
    let side = zero.with(if is_nearer { L::Scalar::default().unchecked_sub(half) } else { half });
    let room = L::select(is_down, side.unchecked_add(origin), side.unchecked_sub(origin));
    room / L::select(is_down, zero.unchecked_sub(direction), direction)
        .max(zero.constant(L::Scalar::TINY))
}

/// How far a face of this size reaches past its edge, for a ray whose origin has this coordinate.
#[inline(always)]
fn overlap<L: Lanes>(size: L, origin: L) -> L {
    let length = size.unchecked_add(rounding_scale(origin.abs()));
    length.unchecked_mul(size.constant(OVERLAP * L::Scalar::EPSILON))
}

/// No two points of a scene are this far apart. The limit keeps the point at a distance in range.
#[inline(always)]
fn within_the_world<L: Lanes>(distance: L) -> L {
    let far = 8.0 * L::Scalar::WORLD;
    distance.within(distance.constant(-far), distance.constant(far))
}

/// The simplex with these sizes, as in [`Form::Simplex`](crate::records::Form::Simplex).
pub struct Simplex<'a, S, const N: usize>(pub &'a Vector<S, N>);

impl<L: Lanes, const N: usize> Convex<L, N> for Simplex<'_, L::Scalar, N> {
    #[inline(always)]
    fn entry(&self, ray: &Ray<L, N>) -> (L::Mask, L) {
        let distance = within_the_world(to_side(ray, N - 1, self.0[N - 1], true));
        let point = ray.origin.unchecked_along(ray.direction, distance);
        // A segment needs no division. Other simplices may be slivers, so they overlap by their weights.
        if N == 2 {
            let size = distance.with(self.0[0]);
            let (along, overlap) = (point[0], overlap(size, ray.origin[0]));
            let is_past_start = !along.unchecked_add(overlap).negative();
            return (is_past_start & along.unchecked_sub(overlap).at_most(size), distance);
        }
        let (mut rest, mut least) = (distance.constant(1.0), distance.constant(1.0));
        for i in 0..N - 1 {
            let weight = point[i] / distance.with(self.0[i]);
            (rest, least) = (rest - weight, least.min(weight));
        }
        (distance.constant(-OVERLAP * L::Scalar::EPSILON).at_most(least.min(rest)), distance)
    }

    #[inline(always)]
    fn exit(&self, _: &Ray<L, N>, entry: L) -> L {
        entry
    }
}
