//! The patch: a curved surface that any ray meets in a quartic. See `docs/mathematics.md`.

mod gather;
mod hull;
mod intersect;
mod normals;
mod prepared;
mod record;
mod segment;
mod shell;
pub(crate) mod solver;
mod surface;

pub(crate) use intersect::parameter;
pub use normals::NormalNet;
pub(crate) use normals::unit_blend;
pub use prepared::PreparedPatch;
pub use record::PatchRecord;
pub use segment::Passage;
pub use solver::Solver;
pub(crate) use surface::is_at_a_step;

use super::Bounds;
use crate::algebra::interpolation::{Biquadratic, Corner};
use crate::algebra::{Matrix, Vector, checked};
use crate::error::{self, Error};
use hull::Hull;

/// A normal whose cosine with its line of sight is below this counts as at right angles to it.
const EDGE_ON: f64 = 1e-9;

/// The view from a focus through a parallelogram.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    focus: Vector<f64, 3>,
    /// `B − A`, `D − A` and `A − F`.
    edges: Matrix<f64, 3>,
    /// Takes `X − F` to (a, b, w), where `u = a/w` and `v = b/w`.
    patch_from_world: Matrix<f64, 3>,
}

impl Frustum {
    /// The view from `focus` through the parallelogram with corners A, B and D. Its u runs from A to
    /// B, its v from A to D, and its fourth corner is C.
    ///
    /// # Errors
    /// The four points lie in one plane, or one is not finite.
    pub fn new(focus: [f64; 3], a: [f64; 3], b: [f64; 3], d: [f64; 3]) -> Result<Self, Error> {
        let [focus, a, b, d] = [focus, a, b, d].map(Vector);
        let edges = Matrix([b - a, d - a, a - focus]);
        let is_finite = edges.0.iter().all(|edge| edge.is_finite());
        error::require(is_finite, "the focus and the corners", "finite")?;
        let inverse = edges.inverse().filter(|inverse| inverse.0.iter().all(|row| row.is_finite()));
        Ok(Self { focus, edges, patch_from_world: inverse.ok_or(Error::FlatFrustum)?.transposed() })
    }

    /// From the focus to the point (u, v) of the parallelogram.
    fn sight(&self, u: f64, v: f64) -> Vector<f64, 3> {
        self.edges.mix(Vector([u, v, 1.0]))
    }
}

/// A curved four-sided surface, seen whole from a focus.
///
/// Along the line of sight q(u, v) from the focus F to a point of its [`Frustum`]'s parallelogram,
/// the surface is at `F + q / g`, where g is a piecewise biquadratic. Two patches meet exactly when
/// they share the focus, two corners and the four control values of that edge.
///
/// ```
/// use raystrip_core::{Frustum, Patch, Ray, Solver};
///
/// let frustum = Frustum::new([0.0, 0.0, -3.0], [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [-1.0, 1.0, 0.0])?;
/// let normals = [[-1.0, -1.0, 2.0], [1.0, -1.0, 2.0], [1.0, 1.0, 2.0], [-1.0, 1.0, 2.0]];
/// let dome = Patch::from_corners(frustum, [1.0; 4], normals)?;
///
/// let ray = Ray::new([0.0, 0.0, 5.0], [0.0, 0.0, -1.0])?;
/// let hit = dome.prepare::<f32>()?.nearest_hit(&ray, Solver::stepped()).unwrap();
/// assert!((f64::from(hit.distance) - (5.0 - dome.point(0.5, 0.5)[2])).abs() < 1e-5);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    frustum: Frustum,
    hull: Hull,
    /// The depth of its skirt, along its normal.
    seal: f64,
    /// How much larger g is at the edge of that skirt.
    pub(crate) skirt: f64,
    /// It takes no shadow from within this distance, or from within twice its seal.
    pub(crate) clearance: f64,
    pub(crate) shading: NormalNet,
}

impl Patch {
    fn new(frustum: Frustum, g: Biquadratic<f64>) -> Result<Self, Error> {
        let (hull, shading) = (Hull::new(g)?, NormalNet::NONE);
        Ok(Self { frustum, hull, seal: 0.0, skirt: 0.0, clearance: 0.0, shading })
    }

    /// The patch with given scales and normals at the corners A, B, C and D, and no twist.
    ///
    /// A corner with scale m lies m times as far from the focus as the parallelogram's corner does.
    /// Normals may have any length and either sign.
    ///
    /// # Errors
    /// A scale is not positive, a normal is at right angles to its line of sight, or the normals
    /// bend the surface out to infinity.
    pub fn from_corners(
        frustum: Frustum,
        scales: [f64; 4],
        normals: [[f64; 3]; 4],
    ) -> Result<Self, Error> {
        let mut corners = [Corner::default(); 4];
        for (i, (corner, u, v)) in
            [('A', 0.0, 0.0), ('B', 1.0, 0.0), ('C', 1.0, 1.0), ('D', 0.0, 1.0)]
                .into_iter()
                .enumerate()
        {
            let value = 1.0 / error::positive("each scale", scales[i])?;
            let sight = frustum.sight(u, v);
            let faces = |normal: &Vector<f64, 3>| {
                sight.direction().is_some_and(|sight| normal.dot(sight).abs() > EDGE_ON)
            };
            let normal =
                checked::finite_point("each normal", normals[i])?.direction().filter(faces);
            let normal = normal.ok_or(Error::EdgeOnNormal { corner })?;
            let slopes = frustum.edges.apply(normal) * (value / normal.dot(sight));
            corners[i] = Corner { value, du: slopes[0], dv: slopes[1], twist: 0.0 };
        }
        Self::new(frustum, Biquadratic::new(corners))
    }

    /// The patch whose g has this control net. Each row runs along u, and the first is at v = 0.
    ///
    /// # Errors
    /// g is not positive throughout, so that the surface runs to infinity.
    pub fn from_net(frustum: Frustum, net: [[f64; 4]; 4]) -> Result<Self, Error> {
        Self::new(frustum, Biquadratic::from_net(net))
    }

    /// The same patch with a skirt: a wall that hangs from its rim towards its focus, at least `depth`
    /// below the surface.
    ///
    /// Patches with different foci cannot share an edge. If they overlap a little and are within
    /// `depth` of each other there, their skirts let no ray between them, and neither shades the other.
    ///
    /// # Errors
    /// The depth is negative or not finite.
    pub fn with_seal(self, depth: f64) -> Result<Self, Error> {
        error::require(depth.is_finite() && depth >= 0.0, "the seal", "zero or more")?;
        let rim = (0..=8).map(|step| f64::from(step) / 8.0);
        let rim = rim.flat_map(|t| [(t, 0.0), (t, 1.0), (0.0, t), (1.0, t)]);
        let steepest = rim.map(|(u, v)| self.gradient(u, v).length()).fold(0.0, f64::max);
        Ok(Self { seal: depth, skirt: depth * steepest, ..self })
    }

    /// The same patch, which takes no shadow from anything within a distance of its surface. That is for
    /// neighbours which stand higher than twice its own seal.
    ///
    /// # Errors
    /// The distance is negative or not finite.
    pub fn with_clearance(self, distance: f64) -> Result<Self, Error> {
        error::require((0.0..f64::MAX).contains(&distance), "the clearance", "zero or more")?;
        Ok(Self { clearance: distance, ..self })
    }

    /// The same patch, which a scene shades by a blend of these vectors in place of its own normals.
    /// That hides the seams between patches that are not quite in line.
    ///
    /// They are a control net, as in [`Patch::from_net`], and are kept to one part in 254 of the largest.
    /// They may point inwards, if all do. A [`PreparedPatch`] takes no notice of them.
    ///
    /// # Errors
    /// A vector is not finite, or is so short beside the others that it has no direction left.
    pub fn with_shading_normals(self, net: [[[f64; 3]; 4]; 4]) -> Result<Self, Error> {
        Ok(Self { shading: NormalNet::new(net, self.normal(0.5, 0.5))?, ..self })
    }

    /// The point at (u, v), each from 0 to 1.
    pub fn point(&self, u: f64, v: f64) -> Vector<f64, 3> {
        self.frustum.focus + self.frustum.sight(u, v) / self.hull.g.sample(u, v).value
    }

    /// The unit normal at (u, v), pointing away from the focus.
    pub fn normal(&self, u: f64, v: f64) -> Vector<f64, 3> {
        self.gradient(u, v).normalized()
    }

    /// The normal. Its length is the change in g that moves the surface one unit along it.
    fn gradient(&self, u: f64, v: f64) -> Vector<f64, 3> {
        let g = self.hull.g.sample(u, v);
        self.frustum.patch_from_world.mix(Vector([g.du, g.dv, g.value - u * g.du - v * g.dv]))
            * g.value
    }

    /// The lowest point of the skirt below a place on the rim.
    pub(crate) fn skirt_edge(&self, u: f64, v: f64) -> Vector<f64, 3> {
        let g = self.hull.g.sample(u, v).value + self.skirt;
        self.frustum.focus + self.frustum.sight(u, v) / g
    }

    /// A box that holds the patch, and is only a little larger than it.
    pub fn bounds(&self) -> Bounds<f64, 3> {
        let around_focus = self.bounds_from_focus();
        Bounds {
            min: around_focus.min + self.frustum.focus,
            max: around_focus.max + self.frustum.focus,
        }
    }

    /// The point that it is seen whole from.
    pub fn focus(&self) -> Vector<f64, 3> {
        self.frustum.focus
    }

    pub(crate) fn bounds_from_focus(&self) -> Bounds<f64, 3> {
        self.hull_from_focus().fold(Bounds::empty(), |bounds, point| bounds.including(point))
    }

    /// The surface is a rational B-spline with weights g, so it lies among these control points.
    pub(crate) fn hull_from_focus(&self) -> impl Iterator<Item = Vector<f64, 3>> {
        self.hull.controls().flat_map(|c| {
            let sight = self.frustum.sight(0.5 + 0.5 * c.x, 0.5 + 0.5 * c.y);
            [sight / c.value, sight / (c.value + self.skirt)]
        })
    }
}
