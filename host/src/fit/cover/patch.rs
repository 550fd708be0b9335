//! A patch that lies on a mesh.

use super::cone::{Cone, Outline, is_inside};
use super::convex::Wedge;
use super::region::FacePoint;
use super::solve::{Values, weighed};
use crate::fit::distance::{Uv, on_side};
use crate::fit::net::{Net, basis};
use crate::model::Point;
use raystrip_core::internal::prepared_parts;
use raystrip_core::{Fixed, Scalar};
use std::array::from_fn;

/// The patch's g over its cone.
#[derive(Clone, Copy, Debug)]
pub struct HeightField {
    pub cone: Cone,
    pub values: Values,
}

#[derive(Clone, Debug)]
pub struct CoverPatch {
    pub field: HeightField,
    /// The part of the cone that counts as covered. The rest overlaps the neighbours.
    pub core: Wedge,
    /// How much larger g may be at its skirt edge.
    pub skirt_limit: f64,
    /// A point of the mesh under its core.
    pub middle: FacePoint,
    /// The faces that it stands for.
    pub faces: Vec<u32>,
    /// The faces past a shallow crease that it overhangs.
    pub overhung: Vec<u32>,
    /// Points of its deepest skirt edge, which a neighbour should pass above, with the face at each.
    pub skirt_edge: Vec<(Point, usize)>,
    /// How many triangles it saved when it was laid.
    pub worth: f64,
}

impl HeightField {
    pub fn g(&self, place: Uv) -> f64 {
        weighed(&self.values, &[basis(place[0])[0], basis(place[1])[0]])
    }

    pub fn point(&self, place: Uv) -> Point {
        self.cone.point(place, self.g(place))
    }

    /// g, and the normal as in [`Cone::gradient`].
    #[inline(always)]
    pub fn sample(&self, place: Uv) -> (f64, Point) {
        let [[u, du], [v, dv]] = [basis(place[0]), basis(place[1])];
        let at = |u, v| weighed(&self.values, &[u, v]);
        let sample = [at(u, v), at(du, v), at(u, dv)];
        (sample[0], self.cone.gradient(place, sample))
    }

    /// How far a point is under the surface, continued past its rim, and the unit normal there.
    pub fn over(&self, point: Point) -> (f64, Point) {
        let (place, own) = self.cone.locate(point);
        let (g, gradient) = self.sample(place);
        let per_length = gradient.length().recip();
        ((own - g) * per_length * g / own, gradient * per_length)
    }

    pub fn spans(&self, point: Point) -> bool {
        is_inside(self.cone.project(point))
    }

    /// Without a seal, and with its points mapped by `to`.
    pub fn net(&self, to: impl Fn(Point) -> Point) -> Net {
        Net {
            focus: to(self.cone.focus),
            corners: [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]
                .map(|place| to(self.cone.point(place, 1.0))),
            values: from_fn(|j| from_fn(|i| self.values[4 * j + i])),
            seal: 0.0,
            normals: None,
        }
    }

    /// How far fixed point has to stay clear of it, as a share of its own size.
    pub fn blur(&self) -> Option<f64> {
        let (focus, size) = (self.cone.focus, self.cone.edges[2].length());
        let prepared =
            self.net(|point| (point - focus) / size).patch().ok()?.prepare::<Fixed>().ok()?;
        Some(prepared_parts(&prepared).1.clearance.to_f64())
    }

    pub fn outline(&self) -> Outline {
        Outline { focus: self.cone.focus, corners: from_fn(|i| self.point(on_side(i, 0.0))) }
    }
}
