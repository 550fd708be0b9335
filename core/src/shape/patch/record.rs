//! A patch as the kernel reads it.
//!
//! A projective map takes the patch's frustum, cut by a thin slab that holds the surface, to
//! the cube from −1 to 1. Lines stay lines, and the surface becomes a height `z(x, y)`.
//!
//! See "The cube" and "The error budget" in `docs/mathematics.md`, whose table maps its symbols to these.

use super::Patch;
use super::hull::Hull;
use crate::algebra::interpolation::Biquadratic;
use crate::algebra::{Matrix, Vector};
use crate::error::{Error, in_range};
use crate::number::Scalar;
use musli_zerocopy::ZeroCopy;

/// Roundings, of `EPSILON` each, that can gather in one coordinate on the way into the cube: one in
/// the matrix row, one in the ray, and one for their product and the distance along the ray together.
const ROUNDINGS: f64 = 3.0;

/// Roundings that can gather in a height, from its terms and their evaluation.
const HEIGHT_ROUNDINGS: f64 = 8.0;

/// The most that a patch may be thickened to keep its seams shut, as a share of its unit space.
const THICKEST: f64 = 1.0 / 32.0;

/// The most that a patch may reach past each side, as a share of its width.
const WIDEST_OVERLAP: f64 = 1.0 / 8.0;

/// A patch in its body's unit space.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct PatchRecord<S> {
    /// The homogeneous x, y and w are `cone_at_origin + cone · point`.
    pub cone: Matrix<S, 3>,
    /// Zero if the focus is the origin.
    pub cone_at_origin: Vector<S, 3>,
    /// The homogeneous z is `depth_at_origin − depth · point`.
    pub depth: Vector<S, 3>,
    /// The homogeneous z of the origin.
    pub depth_at_origin: S,
    /// The surface's z over x and y.
    pub height: Biquadratic<S>,
    /// Half the height's second derivative along a step (x, y) is at most `[0]·x² + [1]·y²`.
    pub curviest: [S; 2],
    /// How far x and y reach: just past one, so that rounding opens no gap at a seam.
    pub rim: S,
    /// A ray this close to the height touches it, since a neighbour may see it on the other side.
    pub tolerance: S,
    /// How far in z the skirt reaches from the rim.
    pub skirt: S,
    /// Newton's method stops once the error that a step can leave in z is below this.
    pub settled: S,
    /// A point this far off the surface, in unit space, is clear of it and of its neighbours.
    pub clearance: S,
}

impl<S: Scalar> PatchRecord<S> {
    /// `origin` and `unit` are the point and the length in the patch's own space that become zero and one.
    pub(crate) fn new(patch: &Patch, origin: Vector<f64, 3>, unit: f64) -> Result<Self, Error> {
        let mut slab = Slab::around(&patch.hull);
        (slab.middle, slab.half) = (slab.middle + 0.5 * patch.skirt, slab.half + 0.5 * patch.skirt);
        let focus = (patch.focus() - origin) / unit;
        // Scaled so that w is one in the middle of the slab.
        let [a, b, w] = patch.frustum.patch_from_world.scaled(unit * slab.middle).0;
        let cone = Matrix([a + a - w, b + b - w, w]);
        let [tilt_x, tilt_y] = slab.tilt.map(|tilt| tilt / slab.middle);
        let depth = cone.mix(Vector([tilt_x, tilt_y, 1.0]));
        let (half, tilt) = (slab.half / slab.middle, tilt_x.abs() + tilt_y.abs());
        let (least_h, most_h) = (1.0 - tilt - half, 1.0 + tilt + half);

        let roundings = ROUNDINGS + f64::from(patch.focus() != origin);
        let error = |row: Vector<f64, 3>| roundings * S::EPSILON * (row.length() + 1.0) * most_h;
        let side_error = error(cone.0[0]).max(error(cone.0[1])) + error(w);
        // A flat patch still needs a slab, and one thick enough to scale up to the cube.
        let thickness = (half * (1.0 + side_error) + 4.0 * error(depth)).max(S::SETTLED);
        let scale = 1.0 / (slab.middle * thickness);

        let steepest = patch.hull.steepest(slab.tilt).map(|slope| slope * scale);
        let slope = steepest[0] + steepest[1];
        let tolerance = error(depth) / thickness
            + error(w)
            + slope * side_error
            + HEIGHT_ROUNDINGS * S::EPSILON;
        // Turns both errors into lengths. An error in h moves a point by `error · distance / h`, and
        // one in x or y by `error / (h · the length of its row)`.
        let narrowest = cone.0[0].length().min(cone.0[1].length());
        let reach = patch.bounds_from_focus().reach() / unit;
        let blur =
            (tolerance * thickness * reach / least_h).max(side_error / (narrowest * least_h));

        let at_most = |what, value, most| in_range::<S>(what, value, 0.0, most);
        at_most("the uncertainty at a patch's seams, over the body's size,", blur, THICKEST)?;
        let overlap = 0.5 * side_error;
        at_most("the overlap that a patch needs, over its width,", overlap, WIDEST_OVERLAP)?;
        at_most(
            "the patch's farthest scale over its nearest",
            most_h / least_h,
            0.25 / S::SETTLED,
        )?;
        let depth_slope = depth.length() / thickness;
        at_most("the patch's slope to its line of sight", depth_slope, S::MAX / 4.0)?;

        let mut terms = patch.hull.g.terms;
        terms[0][0] -= slab.middle;
        terms[1][0] -= slab.tilt[0];
        terms[0][1] -= slab.tilt[1];
        let exact = PatchRecord {
            cone,
            depth: depth / thickness,
            cone_at_origin: Vector::zero() - cone.apply(focus),
            depth_at_origin: (1.0 + depth.dot(focus)) / thickness,
            height: Biquadratic { terms: terms.map(|row| row.map(|term| term * scale)) },
            // The bounds hold up to ±1, and the rim reaches a little further.
            curviest: patch.hull.curviest().map(|bend| bend * scale * (1.0 + 4.0 * side_error)),
            rim: 1.0 + side_error,
            tolerance,
            skirt: patch.skirt * scale,
            settled: 0.5 * S::EPSILON / thickness,
            clearance: 3.0 * blur + patch.clearance.max(2.0 * patch.seal) / unit,
        };
        Ok(exact.cast())
    }

    /// The point of unit space at (x, y), given the inverse of the cone.
    pub(crate) fn point(&self, inverse_cone: &Matrix<S, 3>, x: S, y: S) -> Vector<S, 3> {
        let sight = inverse_cone.apply(Vector([x, y, S::from_int(1)]));
        let focus = -inverse_cone.apply(self.cone_at_origin);
        let z = self.height.sample_centered(x, y).value;
        let w = (self.depth_at_origin - self.depth.dot(focus)) / (z + self.depth.dot(sight));
        focus.along(sight, w)
    }

    /// The nearest record in another number type.
    pub fn cast<T: Scalar>(&self) -> PatchRecord<T> {
        let cast = |number: S| T::from_f64(number.to_f64());
        PatchRecord {
            cone: self.cone.cast(),
            cone_at_origin: self.cone_at_origin.cast(),
            depth: self.depth.cast(),
            depth_at_origin: cast(self.depth_at_origin),
            height: Biquadratic { terms: self.height.terms.map(|row| row.map(cast)) },
            curviest: self.curviest.map(cast),
            rim: cast(self.rim),
            tolerance: cast(self.tolerance),
            skirt: cast(self.skirt),
            settled: cast(self.settled),
            clearance: cast(self.clearance),
        }
    }
}

/// The values within `half` of the plane `middle + tilt · (x, y)`.
struct Slab {
    middle: f64,
    tilt: [f64; 2],
    half: f64,
}

impl Slab {
    /// A tilted slab is thinner, but is of no use if it comes near g = 0, which is infinitely far away.
    fn around(hull: &Hull) -> Self {
        let g = |x: f64, y: f64| hull.g.sample_centered(x, y).value;
        let rise =
            |across: f64| [g(1.0, across) - g(-1.0, across), g(across, 1.0) - g(across, -1.0)];
        let tilt =
            [0, 1].map(|axis| (rise(-1.0)[axis] + 2.0 * rise(0.0)[axis] + rise(1.0)[axis]) / 8.0);
        let (tilted, level) = (Self::with_tilt(hull, tilt), Self::with_tilt(hull, [0.0; 2]));
        if tilted.half < level.half && tilted.lowest() > 0.5 * level.lowest() {
            tilted
        } else {
            level
        }
    }

    fn with_tilt(hull: &Hull, tilt: [f64; 2]) -> Self {
        let heights = hull.controls().map(|c| c.value - tilt[0] * c.x - tilt[1] * c.y);
        let (low, high) =
            heights.fold((f64::MAX, f64::MIN), |(low, high), z| (low.min(z), high.max(z)));
        Self { middle: 0.5 * (low + high), tilt, half: 0.5 * (high - low) }
    }

    fn lowest(&self) -> f64 {
        self.middle - self.half - self.tilt[0].abs() - self.tilt[1].abs()
    }
}
