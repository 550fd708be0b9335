//! The triangles of a mesh.
//!
//! Each corner is projected along the ray, and so lands on the same spot for every triangle that
//! has it. The two triangles at an edge then disagree only in sign about which side the ray is on,
//! and no ray passes between them, in any number type.

use super::{Bounds, PieceHit, Ray, Span};
use crate::algebra::{Vector, checked, each};
use crate::error::Error;
use crate::number::fixed_or_float::zoom_for_areas;
use crate::number::{Lanes, Mask, Scalar};
use musli_zerocopy::ZeroCopy;

/// A triangle for [`SceneBuilder::add_mesh`](crate::SceneBuilder::add_mesh).
///
/// ```
/// # use raystrip_core::*;
/// type Room<const TRIANGLES: usize> = Inline<1, 0, 0, 0, TRIANGLES>;
///
/// let mut builder = SceneBuilder::<f32, 3, Room<2>>::new(Shading::phong())?;
/// let [a, b, c, d] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
/// let square = builder.add_mesh([Triangle::new([a, b, c]), Triangle::new([a, c, d])])?;
/// assert!((square.bounds().center() - Vector([1.0, 1.0, 0.0])).length() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    pub(crate) corners: [Vector<f64, 3>; 3],
    /// Zero where the triangle's own normal serves.
    normals: [Vector<f64, 3>; 3],
}

impl Triangle {
    /// A flat triangle. Its outside is the one from which the corners run anticlockwise.
    pub fn new(corners: [[f64; 3]; 3]) -> Self {
        Self { corners: corners.map(Vector), normals: [Vector::zero(); 3] }
    }

    /// The same triangle, shaded by a blend of a normal at each corner. They may have any length and
    /// either sign. In place of one that is zero or not finite, the triangle's own serves.
    #[must_use]
    pub fn with_normals(self, normals: [[f64; 3]; 3]) -> Self {
        Self { normals: normals.map(Vector), ..self }
    }

    pub(crate) fn bounds(&self) -> Result<Bounds<f64, 3>, Error> {
        self.corners.iter().try_fold(Bounds::empty(), |bounds, &corner| {
            Ok(bounds.including(checked::finite_point("each corner", corner)?))
        })
    }

    /// Whether triangles leave no edge open and face outwards, given a point among them.
    ///
    /// Each edge is then run along once each way, so a sum of the edges' hashes cancels.
    pub(crate) fn are_closed(triangles: impl Iterator<Item = Self>, near: Vector<f64, 3>) -> bool {
        let hash = |from: Vector<f64, 3>, to: Vector<f64, 3>| {
            from.0.iter().chain(&to.0).fold(0_u64, |hash, part| {
                let mixed = (hash ^ (part + 0.0).to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29)
            })
        };
        let (mut edges, mut volume) = (0_u64, 0.0);
        for Self { corners: [a, b, c], .. } in triangles {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                edges = edges.wrapping_add(hash(from, to)).wrapping_sub(hash(to, from));
            }
            volume += (a - near).dot((b - a).cross(c - a));
        }
        edges == 0 && volume > 0.0
    }
}

/// A triangle in its mesh's unit space.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct TriangleRecord<S> {
    /// Anticlockwise from outside.
    pub corners: [Vector<S, 3>; 3],
    /// The unit normal at each corner.
    pub normals: [Vector<S, 3>; 3],
    /// The unit normal of its plane.
    pub facing: Vector<S, 3>,
    /// How far it lies from the smooth surface that its normals stand for.
    pub clearance: S,
}

impl<S: Scalar> TriangleRecord<S> {
    /// `origin` and `unit` are the point and the length in the mesh's own space that become zero and one.
    pub(crate) fn new(triangle: &Triangle, origin: Vector<f64, 3>, unit: f64) -> Self {
        let corners @ [a, b, c] = triangle.corners.map(|corner| (corner - origin) / unit);
        // A triangle with no area is kept: rounding may move its corners out of line, and leave a gap.
        let facing = (b - a).cross(c - a).direction().or(triangle.normals[0].direction());
        let facing = facing.unwrap_or(Vector::axis(2));
        let normals = triangle.normals.map(|normal| match normal.direction() {
            Some(normal) => normal * normal.dot(facing).signum(),
            None => facing,
        });
        // `bend` is about an edge's length times the angle between its normals, and an arc rises an
        // eighth of that above its chord. Twice as much covers the triangle's middle too.
        let bend =
            |i: usize, j: usize| (normals[i] - normals[j]).dot(corners[i] - corners[j]).abs();
        Self {
            corners: corners.map(Vector::cast),
            normals: normals.map(Vector::cast),
            facing: facing.cast(),
            clearance: S::from_f64(bend(0, 1).max(bend(1, 2)).max(bend(2, 0)) / 4.0),
        }
    }

    pub(crate) fn bounds(&self) -> Bounds<S, 3> {
        self.corners.iter().fold(Bounds::empty(), |bounds, &corner| bounds.including(corner))
    }

    /// Takes rays in unit space, and two directions across each. A hit's x and y are the weights of
    /// the second and third corners.
    #[inline(always)]
    pub(crate) fn intersect<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, 3>,
        across: &[Vector<L, 3>; 2],
        span: &Span<L>,
    ) -> Option<PieceHit<L>> {
        let (token, zero) = (span.near.token(), span.near.constant(0.0));
        let offsets: Vector<_, 3> = each!(i => self.corners[i].splat(token) - ray.origin);
        let (mut x, mut y): (Vector<L, 3>, Vector<L, 3>) =
            (each!(i => offsets[i].dot(across[0])), each!(i => offsets[i].dot(across[1])));
        let mut found = span.active & spans_zero(x) & spans_zero(y);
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
        // On a thin triangle, its plane gives the distance more accurately than the weights would.
        let facing = self.facing.splat(token);
        let [nearest, farthest] = range(each!(i => offsets[i].dot(ray.direction)));
        let distance = (facing.dot(offsets[0]) / facing.dot(ray.direction).nonzero())
            .within(nearest, farthest);
        let area = L::select(found, area, zero.constant(1.0));
        Some(PieceHit {
            found: found & span.holds(distance),
            distance,
            x: weights[1] / area,
            y: weights[2] / area,
        })
    }

    /// The smoothed unit normal, given the weights of the second and third corners.
    #[inline(always)]
    pub(crate) fn normal<L: Lanes<Scalar = S>>(&self, x: L, y: L) -> Vector<L, 3> {
        let [a, b, c] = self.normals;
        let blend = a.splat(x.token()).along((b - a).splat(x.token()), x);
        // A little of the plane's normal keeps the blend from being zero where two normals are opposite.
        let blend = blend.along(self.facing.splat(x.token()), x.constant(4.0 * S::EPSILON));
        blend.along((c - a).splat(x.token()), y).normalized()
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
