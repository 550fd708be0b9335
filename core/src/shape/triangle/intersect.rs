//! Ray against triangle.
//!
//! Each corner is projected along the ray, and so lands on the same spot for every triangle that
//! has it. The two triangles at an edge then disagree only in sign about which side the ray is on,
//! and no ray passes between them, in any number type.

use super::TriangleRecord;
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::zoom_for_areas;
use crate::number::{Lanes, Mask, Operand, PerLane, Precision, WIDEST, per_lane};
use crate::shape::{PieceHit, Ray, Span};

/// What it takes to meet a triangle.
pub struct Plane<T> {
    pub corners: [Vector<T, 3>; 3],
    pub facing: Vector<T, 3>,
}

impl<L: Lanes> Plane<PerLane<L>> {
    /// A triangle for each lane.
    #[inline(always)]
    pub(crate) fn gather(
        token: L::Token,
        triangles: &[&TriangleRecord<L::Scalar>; WIDEST],
        vertices: &[Vector<L::Scalar, 3>],
    ) -> Option<Self> {
        let last = vertices.len().checked_sub(1)?;
        let corners = each!(i => {
            let [x, y, z, _] = per_lane!(token, triangles, |triangle| {
                let Vector([x, y, z]) = vertices[(triangle.corners[i] as usize).min(last)];
                [x, y, z, z]
            });
            Vector([x, y, z])
        });
        let [x, y, z, _] = per_lane!(token, triangles, |triangle| triangle.last_four());
        Some(Self { corners: corners.0, facing: Vector([x, y, z]) })
    }
}

impl<T: Copy> Plane<T> {
    /// Takes rays in unit space, and two directions across each. A hit's x and y are the weights of
    /// the second and third corners.
    #[inline(always)]
    pub(crate) fn intersect<L: Lanes>(
        &self,
        ray: &Ray<L, 3>,
        across: &[Vector<L, 3>; 2],
        span: &Span<L>,
    ) -> Option<PieceHit<L>>
    where
        T: Operand<L>,
    {
        let (token, zero) = (span.near.token(), span.near.constant(0.0));
        let offsets: Vector<_, 3> = each!(i => self.corners[i].splat(token) - ray.origin);
        let mut x: Vector<L, 3> = each!(i => offsets[i].dot(across[0]));
        let mut found = span.active & spans_zero(x);
        // A packet is seldom turned away by this alone.
        if L::WIDTH == 1 && !found.any() {
            return None;
        }
        let mut y: Vector<L, 3> = each!(i => offsets[i].dot(across[1]));
        found = found & spans_zero(y);
        if !found.any() {
            return None;
        }
        if let Some(zoom) = zoom_for_areas(x.reach().max(y.reach())) {
            (x, y) = (x * zoom, y * zoom);
        }
        // Not fused, so that the triangle across each edge gets exactly the negative.
        let weights: Vector<L, 3> =
            each!(i => x[(i + 1) % 3] * y[(i + 2) % 3] - y[(i + 1) % 3] * x[(i + 2) % 3]);
        let ([least, most], area) = (range(weights), weights[0] + weights[1] + weights[2]);
        found = found & !(least.negative() & most.positive()) & !area.equals(zero);
        if !found.any() {
            return None;
        }
        let area = L::select(found, area, zero.constant(1.0));
        let (x, y) = (weights[1] / area, weights[2] / area);
        // On a thin triangle, its plane gives the distance more accurately than the weights would.
        let facing = self.facing.splat::<L>(token);
        let (depths, cosine) =
            (each!(i => offsets[i].dot(ray.direction)), facing.dot(ray.direction));
        let [nearest, farthest] = range(depths);
        let mut distance = (facing.dot(offsets[0]) / cosine.nonzero()).within(nearest, farthest);
        // But a ray that runs along the plane meets it anywhere, even beside the triangle.
        let is_level = cosine.abs().below(zero.constant(L::Scalar::SETTLED));
        if (found & is_level).any() {
            let by_weights = (depths[2] - depths[0]).mul_add(y, depths[0].lerp(depths[1], x));
            distance = L::select(is_level, by_weights, distance);
        }
        Some(PieceHit { found: found & span.holds(distance), distance, x, y })
    }
}

#[inline(always)]
fn range<L: Lanes>(Vector([a, b, c]): Vector<L, 3>) -> [L; 2] {
    [a.min(b).min(c), a.max(b).max(c)]
}

#[inline(always)]
fn spans_zero<L: Lanes>(values: Vector<L, 3>) -> L::Mask {
    let [least, most] = range(values);
    !(least.positive() | most.negative())
}
