//! What can be said of patches that share a focus.

use super::Patch;
use crate::algebra::Vector;
use core::f64::consts::PI;

const RIM: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

impl Patch {
    /// Whether patches around one focus, and within `reach` of it, leave no edge open.
    ///
    /// Each stretch of a shared edge is run along once each way, so a sum around all the rims cancels.
    /// Each stretch is weighted by where it is, or an open rim would sum to zero too, as any loop does.
    pub(crate) fn are_closed(patches: &[Self], reach: f64) -> bool {
        let around = |patch: &Self| {
            let point = |step: usize| {
                let (from, to) = (Vector(RIM[step / 4 % 4]), Vector(RIM[(step / 4 + 1) % 4]));
                let Vector([u, v]) = from.along(to - from, (step % 4) as f64 / 4.0);
                (patch.point(u, v) - patch.focus()) / reach
            };
            let weighted = |from: Vector<f64, 3>, to: Vector<f64, 3>| {
                (to - from) / (2.0 + (from + to).dot(Vector([0.13, 0.29, 0.37])))
            };
            let (sum, _) = (1..=16)
                .map(point)
                .fold((Vector::zero(), point(0)), |(sum, from), to| (sum + weighted(from, to), to));
            sum * patch.frustum.edges.determinant().signum()
        };
        patches.len() >= 4
            && patches.iter().map(around).fold(Vector::zero(), |sum, rim| sum + rim).length()
                < 1e-10
    }

    /// A bound on the sine of the angle between the normal and the line of sight, anywhere on a closed
    /// shell. None if it has skirts, or wraps its focus more than once.
    pub(crate) fn slant_of_shell(patches: &[Self]) -> Option<f64> {
        let is_plain = patches.iter().map(Self::solid_angle).sum::<f64>() < 5.0 * PI
            && patches.iter().all(|patch| patch.skirt == 0.0);
        // A parabola is at most a quarter larger than the largest of its ends and its middle.
        is_plain.then(|| 1.25 * patches.iter().map(Self::slant).fold(0.0, f64::max) + 1.0 / 64.0)
    }

    /// Whether it is known to lie behind each of its tangent planes.
    pub(crate) fn is_dome(&self) -> bool {
        self.hull.is_convex()
    }

    fn slant(&self) -> f64 {
        let square_of_sine = |step: u32| {
            let [u, v] = [step / 5, step % 5].map(|quarters| f64::from(quarters) / 4.0);
            let (normal, sight) = (self.gradient(u, v), self.frustum.sight(u, v));
            let along = normal.dot(sight);
            1.0 - along * along / (normal.dot(normal) * sight.dot(sight))
        };
        libm::sqrt((0..25).map(square_of_sine).fold(0.0, f64::max))
    }

    /// As two triangles, by Van Oosterom and Strackee's formula.
    fn solid_angle(&self) -> f64 {
        let [a, b, c, d] = RIM.map(|[u, v]| self.frustum.sight(u, v).normalized());
        let of_triangle = |b: Vector<f64, 3>, c: Vector<f64, 3>| {
            2.0 * libm::atan2(a.dot(b.cross(c)).abs(), 1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        };
        of_triangle(b, c) + of_triangle(c, d)
    }
}
