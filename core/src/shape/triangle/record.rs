//! A triangle as a scene stores it, and with its vertices looked up.

use super::{Plane, Triangle};
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Operand, PerLane, Precision, Scalar, WIDEST, per_lane};
use crate::shape::Bounds;
use musli_zerocopy::ZeroCopy;

/// A triangle in its mesh's unit space.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct TriangleRecord<S> {
    /// Its points' places among the scene's vertices. If it is smooth, a normal follows each.
    pub corners: [u32; 3],
    /// As in a [`Facet`].
    pub facing: Vector<S, 3>,
    /// The same.
    pub clearance: S,
}

/// All of a triangle.
#[derive(Clone, Copy)]
pub struct Facet<T> {
    /// Anticlockwise from outside.
    pub corners: [Vector<T, 3>; 3],
    /// The unit normal at each corner.
    pub normals: [Vector<T, 3>; 3],
    /// The unit normal of its plane.
    pub facing: Vector<T, 3>,
    /// How far it lies from the smooth surface that its normals stand for, plus what it was given.
    /// It is zero only if all three are `facing`.
    pub clearance: T,
}

impl<S: Scalar> TriangleRecord<S> {
    /// Looks up its points and its normals.
    #[inline(always)]
    pub fn facet(&self, vertices: &[Vector<S, 3>]) -> Option<Facet<S>> {
        let (Plane { corners, facing }, clearance) = (self.plane(vertices)?, self.clearance);
        Some(Facet {
            corners,
            normals: each!(i => *self.normal_at(i, vertices)).0,
            facing,
            clearance,
        })
    }

    #[inline(always)]
    pub(crate) fn plane(&self, vertices: &[Vector<S, 3>]) -> Option<Plane<S>> {
        let point = |corner: usize| vertices.get(self.corners[corner] as usize);
        Some(Plane { corners: [*point(0)?, *point(1)?, *point(2)?], facing: self.facing })
    }

    /// Tells a lane that counts its work of this record, and of so many vectors at each corner.
    #[inline(always)]
    pub(crate) fn note_reads(&self, lane: impl Lanes, vertices: &[Vector<S, 3>], each: usize) {
        lane.note_read(self);
        for corner in 0..3 {
            let from = vertices.get(self.corners[corner] as usize..).unwrap_or_default();
            lane.note_read(from.get(..each).unwrap_or_default());
        }
    }

    #[inline(always)]
    fn normal_at<'a>(&'a self, corner: usize, vertices: &'a [Vector<S, 3>]) -> &'a Vector<S, 3> {
        let own = vertices.get((self.corners[corner] as usize).wrapping_add(1));
        own.filter(|_| self.clearance.positive()).unwrap_or(&self.facing)
    }

    #[inline(always)]
    pub(super) fn last_four(&self) -> [S; 4] {
        [self.facing[0], self.facing[1], self.facing[2], self.clearance]
    }
}

impl<S: Scalar> Facet<S> {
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
        let clearance = match normals.map(Vector::cast::<S>) == [facing.cast(); 3] {
            true => 0.0,
            false => (bend(0, 1).max(bend(1, 2)).max(bend(2, 0)) / 4.0).max(S::TINY),
        };
        Self {
            corners: corners.map(Vector::cast),
            normals: normals.map(Vector::cast),
            facing: facing.cast(),
            clearance: S::from_f64(clearance + triangle.clearance / unit),
        }
    }

    /// The box around its corners.
    pub fn bounds(&self) -> Bounds<S, 3> {
        self.corners.into_iter().fold(Bounds::empty(), |all, at| all.including(at))
    }
}

impl<L: Lanes> Facet<PerLane<L>> {
    /// A triangle for each lane, for shading, which has no use for the corners.
    #[inline(always)]
    pub(crate) fn gather(
        token: L::Token,
        triangles: &[&TriangleRecord<L::Scalar>; WIDEST],
        vertices: &[Vector<L::Scalar, 3>],
    ) -> Self {
        let [x, y, z, clearance] = per_lane!(token, triangles, |triangle| triangle.last_four());
        let facing = Vector([x, y, z]);
        let mut normals = [facing; 3];
        if clearance.0.positive().any() {
            normals = each!(i => {
                let [x, y, z, _] = per_lane!(token, triangles, |triangle| {
                    let &Vector([x, y, z]) = triangle.normal_at(i, vertices);
                    [x, y, z, z]
                });
                Vector([x, y, z])
            })
            .0;
        }
        Self { corners: normals, normals, facing, clearance }
    }
}

impl<T: Copy> Facet<T> {
    /// The smoothed unit normal, given the weights of the second and third corners.
    #[inline(always)]
    pub(crate) fn normal<L: Lanes>(&self, x: L, y: L) -> Vector<L, 3>
    where
        T: Operand<L>,
    {
        let Vector([a, b, c]) = each!(i => self.normals[i].splat::<L>(x.token()));
        // A little of the plane's normal keeps the blend from being zero where two normals are opposite.
        let blend = a
            .along(b - a, x)
            .along(self.facing.splat(x.token()), x.constant(4.0 * L::Scalar::EPSILON));
        blend.along(c - a, y).normalized()
    }
}
