//! The ball, the box and the simplex, in any dimension.
//!
//! Each takes a ray in unit space, whose origin is its nearest point to the centre.

use super::Ray;
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Precision};

/// Roundings by which a simplex overlaps its neighbours.
const SIMPLEX_OVERLAP: f64 = 8.0;

/// The lanes whose lines cross a shape, and where they go in and come out.
pub type Chord<L> = (<L as Lanes>::Mask, L, L);

/// The ball of radius one.
#[inline(always)]
pub fn cross_ball<L: Lanes, const N: usize>(ray: &Ray<L, N>) -> Chord<L> {
    let depth = ray.origin[0].constant(1.0) - ray.origin.dot(ray.origin);
    let crosses = !depth.negative();
    let half_chord = if crosses.any() { depth.max(depth.constant(0.0)).sqrt() } else { depth };
    (crosses, -half_chord, half_chord)
}

/// The box from `-half` to `half`.
#[inline(always)]
pub fn cross_box<L: Lanes, const N: usize>(
    half: &Vector<L::Scalar, N>,
    ray: &Ray<L, N>,
) -> Chord<L> {
    let most = ray.origin[0].constant(L::Scalar::MAX);
    let (mut entry, mut exit) = (-most, most);
    for i in 0..N {
        // Mirrored so that the ray goes up this axis.
        let (half, origin) =
            (most.with(half[i]), ray.origin[i].negate_where(ray.direction[i].negative()));
        let speed = ray.direction[i].abs().max(most.constant(L::Scalar::TINY));
        (entry, exit) = (entry.max((-half - origin) / speed), exit.min((half - origin) / speed));
    }
    (entry.at_most(exit), entry, exit)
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
#[inline(always)]
pub fn cross_simplex<L: Lanes, const N: usize>(ray: &Ray<L, N>) -> Chord<L> {
    let distance = -ray.origin[N - 1] / ray.direction[N - 1].nonzero();
    let (mut rest, mut least) = (distance.constant(1.0), distance.constant(1.0));
    for i in 0..N - 1 {
        let weight = ray.direction[i].mul_add(distance, ray.origin[i]);
        (rest, least) = (rest - weight, least.min(weight));
    }
    (
        distance.constant(-SIMPLEX_OVERLAP * L::Scalar::EPSILON).at_most(least.min(rest)),
        distance,
        distance,
    )
}
