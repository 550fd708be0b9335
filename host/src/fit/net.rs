//! A patch by the numbers that a scene gives for it, and what a point of a surface asks of them.

use super::Tolerance;
use crate::model::Point;
use raystrip_core::internal::skirt_edge;
use raystrip_core::{Error, Frustum, Patch, Vector};
use std::array::from_fn;
use std::fmt;

#[derive(Clone, Copy, Debug)]
pub struct Net {
    pub focus: Point,
    /// A, B and D.
    pub corners: [Point; 3],
    /// The control values of g. Each row runs along u.
    pub values: [[f64; 4]; 4],
    pub seal: f64,
    /// What it is shaded by, row by row, and as finely as a scene stores that.
    pub normals: Option<[[i8; 3]; 16]>,
}

impl Net {
    pub fn patch(&self) -> Result<Patch, Error> {
        let [a, b, d] = self.corners.map(|corner| corner.0);
        let frustum = Frustum::new(self.focus.0, a, b, d)?;
        let patch = Patch::from_net(frustum, self.values)?.with_seal(self.seal)?;
        let Some(normals) = self.normals else { return Ok(patch) };
        patch.with_shading_normals(from_fn(|j| from_fn(|i| normals[4 * j + i].map(f64::from))))
    }

    /// With shading normals, from a net for each of x, y and z.
    pub fn shaded_by(self, parts: [Vector<f64, 16>; 3]) -> Self {
        let largest = parts.iter().flat_map(|part| part.0).map(f64::abs).fold(0.0, f64::max);
        let byte = |part: f64| (part / largest * f64::from(i8::MAX)).round() as i8;
        Self { normals: Some(from_fn(|i| parts.map(|part| byte(part[i])))), ..self }
    }

    /// With the seal that makes g larger by `skirt` at its skirt edge.
    pub fn with_skirt(self, skirt: f64) -> Result<Self, Error> {
        let sight = self.corners[0] - self.focus;
        let trial = Self { seal: sight.length(), ..self };
        let at_skirt_edge =
            sight.length() / (skirt_edge(&trial.patch()?, 0.0, 0.0) - self.focus).length();
        Ok(Self { seal: trial.seal * skirt / (at_skirt_edge - self.values[0][0]), ..self })
    }

    /// With no more digits than the tolerance has a use for.
    pub fn rounded(&self, tolerance: Tolerance) -> Self {
        let point = |point: Point| Vector(point.0.map(|part| rounded(part, tolerance.length)));
        Self {
            focus: point(self.focus),
            seal: rounded(self.seal, tolerance.length),
            corners: self.corners.map(point),
            values: self.values.map(|row| row.map(|value| rounded(value, 0.1 * tolerance.share))),
            normals: self.normals,
        }
    }
}

impl fmt::Display for Net {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (focus, [a, b, d]) = (self.focus.0, self.corners.map(|corner| corner.0));
        writeln!(f, "focus = {focus:?}\na = {a:?}\nb = {b:?}\nd = {d:?}\nnet = {:?}", self.values)?;
        self.normals.iter().try_for_each(|normals| writeln!(f, "shading_normals = {normals:?}"))?;
        if self.seal > 0.0 { writeln!(f, "seal = {:?}", self.seal) } else { Ok(()) }
    }
}

/// A number to a thousandth of a length, or better.
pub fn rounded(number: f64, length: f64) -> f64 {
    let digits = (3.0 - length.log10()).ceil().max(0.0) as usize;
    format!("{number:.digits$}").parse().unwrap_or(number) + 0.0
}

/// The weights of a row's four control values at a place along it, and their slopes.
#[inline(always)]
pub fn basis(t: f64) -> [[f64; 4]; 2] {
    // The second half mirrors the first.
    let s = 2.0 * t.min(1.0 - t);
    let [a, b, c] = [(1.0 - s) * (1.0 - s), s * (2.0 - 1.5 * s), 0.5 * s * s];
    let [da, db, dc] = [4.0 * (s - 1.0), 4.0 - 6.0 * s, 2.0 * s];
    // A branch here would be guessed wrong half of the time.
    let [first, second] = [f64::from(t <= 0.5), f64::from(t > 0.5)];
    [
        [a * first, b * first + c * second, c * first + b * second, a * second],
        [da * first, db * first - dc * second, dc * first - db * second, -da * second],
    ]
}

/// The weights of a net's sixteen control values, from those along u and along v.
pub fn product(along_u: [f64; 4], along_v: [f64; 4]) -> [f64; 16] {
    from_fn(|i| along_u[i % 4] * along_v[i / 4])
}

#[cfg(test)]
mod tests {
    use super::*;
    use raystrip_core::interpolation::PiecewiseQuadratic;

    #[test]
    fn the_basis_is_the_kernels() {
        let controls = [0.3, -1.0, 2.0, 0.7];
        let curve = PiecewiseQuadratic::from_controls(controls);
        for t in [0.0, 0.2, 0.5, 0.9, 1.0] {
            let [value, slope] = basis(t).map(|weights| Vector(weights).dot(Vector(controls)));
            assert!((value - curve.value(t)).abs() + (slope - curve.slope(t)).abs() < 1e-12);
        }
    }
}
