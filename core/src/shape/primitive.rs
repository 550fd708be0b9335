//! The ball, the box and the simplex, in any dimension.
//!
//! Each takes a ray in unit space, whose origin is its nearest point to the centre.

use super::Ray;
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::in_range_of_unit_space;
use crate::number::{Lanes, Mask, Precision, Scalar};

/// Roundings by which a face of a box or a simplex overlaps its neighbours.
const OVERLAP: f64 = 8.0;

/// A shape that a line enters at most once.
pub trait Convex<L: Lanes, const N: usize> {
    /// The lanes whose lines cross it, and where they go in.
    fn entry(&self, ray: &Ray<L, N>) -> (L::Mask, L);

    /// Where they come out, which only a ray that starts inside has to know.
    fn exit(&self, ray: &Ray<L, N>, entry: L) -> L;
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
        let mut entry = self.to_side(ray, 0, true);
        for i in 1..N {
            entry = entry.max(self.to_side(ray, i, true));
        }
        // No point of the box is that far along the ray. The limit keeps the products below in range.
        let (entry, overlap) = (
            entry.within(entry.constant(-1024.0), entry.constant(1024.0)),
            entry.constant(OVERLAP * L::Scalar::EPSILON),
        );
        let mut crosses = L::mask(entry.token(), true);
        for i in 0..N {
            crosses = crosses
                & (ray.origin[i] + entry.unchecked_mul(ray.direction[i]))
                    .abs()
                    .at_most(entry.with(self.0[i]) + overlap);
        }
        (crosses, entry)
    }

    #[inline(always)]
    fn exit(&self, ray: &Ray<L, N>, _: L) -> L {
        let mut exit = self.to_side(ray, 0, false);
        for i in 1..N {
            exit = exit.min(self.to_side(ray, i, false));
        }
        exit
    }
}

impl<S: Scalar, const N: usize> Cuboid<'_, S, N> {
    /// The distance to the nearer or the farther side across an axis.
    #[inline(always)]
    fn to_side<L: Lanes<Scalar = S>>(&self, ray: &Ray<L, N>, axis: usize, is_nearer: bool) -> L {
        // Mirrored so that the ray goes up this axis.
        let (half, direction) = (self.0[axis], ray.direction[axis]);
        let (zero, is_down) = (direction.constant(0.0), direction.negative());
        let side = zero.with(if is_nearer { S::default().unchecked_sub(half) } else { half });
        let room = L::select(is_down, side + ray.origin[axis], side - ray.origin[axis]);
        room / L::select(is_down, zero.unchecked_sub(direction), direction)
            .max(zero.constant(S::TINY))
    }
}

/// The normal of the box's face that is nearest to a point.
#[inline(always)]
pub fn box_normal<L: Lanes, const N: usize>(
    half: &Vector<L::Scalar, N>,
    point: Vector<L, N>,
) -> Vector<L, N> {
    let (zero, one) = (point[0].constant(0.0), point[0].constant(1.0));
    let (mut normal, mut least_depth) = (Vector([zero; N]), zero.constant(L::Scalar::MAX));
    for axis in 0..N {
        let depth = zero.with(half[axis]) - point[axis].abs();
        let face =
            each!(i => if i == axis { one.negate_where(point[axis].negative()) } else { zero });
        normal = Vector::select(depth.below(least_depth), face, normal);
        least_depth = least_depth.min(depth);
    }
    normal
}

/// The simplex with a vertex at the origin and one on each axis but the last.
pub struct Simplex;

impl<L: Lanes, const N: usize> Convex<L, N> for Simplex {
    #[inline(always)]
    fn entry(&self, ray: &Ray<L, N>) -> (L::Mask, L) {
        let distance = -ray.origin[N - 1] / ray.direction[N - 1].nonzero();
        let (mut rest, mut least) = (distance.constant(1.0), distance.constant(1.0));
        for i in 0..N - 1 {
            let weight = ray.direction[i].mul_add(distance, ray.origin[i]);
            (rest, least) = (rest - weight, least.min(weight));
        }
        (distance.constant(-OVERLAP * L::Scalar::EPSILON).at_most(least.min(rest)), distance)
    }

    #[inline(always)]
    fn exit(&self, _: &Ray<L, N>, entry: L) -> L {
        entry
    }
}
