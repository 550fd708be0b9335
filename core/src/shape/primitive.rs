//! The ball, the box and the simplex, in any dimension.
//!
//! Each takes a ray in unit space, whose origin is its nearest point to the centre, and returns
//! the lanes that hit and how far along.

use super::{Ray, Span};
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Precision};

/// Roundings by which a simplex overlaps its neighbours.
const SIMPLEX_OVERLAP: f64 = 8.0;

/// The ball of radius one.
#[inline(always)]
pub fn hit_ball<L: Lanes, const N: usize>(ray: &Ray<L, N>, span: &Span<L>) -> (L::Mask, L) {
    let depth = span.near.constant(1.0) - ray.origin.dot(ray.origin);
    let half_chord = depth.max(depth.constant(0.0)).sqrt();
    first_of(!depth.negative(), -half_chord, half_chord, span)
}

/// The box from `-half` to `half`.
#[inline(always)]
pub fn hit_box<L: Lanes, const N: usize>(
    half: &Vector<L::Scalar, N>,
    ray: &Ray<L, N>,
    span: &Span<L>,
) -> (L::Mask, L) {
    let most = span.near.constant(L::Scalar::MAX);
    let (mut entry, mut exit) = (-most, most);
    for i in 0..N {
        let (half, speed) = (most.with(half[i]), ray.direction[i].nonzero());
        let (one, other) = ((-half - ray.origin[i]) / speed, (half - ray.origin[i]) / speed);
        (entry, exit) = (entry.max(one.min(other)), exit.min(one.max(other)));
    }
    first_of(entry.at_most(exit), entry, exit, span)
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
pub fn hit_simplex<L: Lanes, const N: usize>(ray: &Ray<L, N>, span: &Span<L>) -> (L::Mask, L) {
    let distance = -ray.origin[N - 1] / ray.direction[N - 1].nonzero();
    let weights = ray.at(distance);
    let (mut rest, mut least) = (distance.constant(1.0), distance.constant(1.0));
    for i in 0..N - 1 {
        (rest, least) = (rest - weights[i], least.min(weights[i]));
    }
    let inside = distance.constant(-SIMPLEX_OVERLAP * L::Scalar::EPSILON).at_most(least.min(rest));
    (inside & span.holds(distance), distance)
}

/// Shapes are two-sided: a ray that starts inside hits on its way out.
#[inline(always)]
fn first_of<L: Lanes>(crosses: L::Mask, entry: L, exit: L, span: &Span<L>) -> (L::Mask, L) {
    let distance = L::select(entry.below(span.near), exit, entry);
    (crosses & span.holds(distance), distance)
}
