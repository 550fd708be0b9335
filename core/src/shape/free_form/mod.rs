//! Free-form patches, whose x, y and z are each interpolated over the unit square.

mod search;

use super::Bounds;
use crate::algebra::Vector;
use crate::error::{self, Error};
use core::array::from_fn;

type Point = Vector<f64, 3>;

/// Control points. Each row runs along u, and the first is at v = 0.
type Net = [[Point; 4]; 4];

/// Normals are taken at least this far inside the square, since a side that is one point has none.
const OFF_THE_POLE: f64 = 1e-7;

/// A bicubic or piecewise biquadratic surface of any shape.
///
/// Unlike a [`Patch`](crate::Patch), it need not be visible from one point. Rays meet it by a
/// search, in `f64` only, so it serves as a reference and as something to fit patches to.
///
/// ```
/// use raystrip_core::FreeForm;
///
/// let height = |i, j| if i % 3 == 0 || j % 3 == 0 { 0.0 } else { 16.0 };
/// let net = std::array::from_fn(|j| std::array::from_fn(|i| [i as f64, j as f64, height(i, j)]));
/// assert_eq!(FreeForm::bezier(net)?.point(0.5, 0.5).0, [1.5, 1.5, 9.0]);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FreeForm {
    net: Net,
    is_biquadratic: bool,
}

impl FreeForm {
    /// The bicubic with these Bézier control points. Each row runs along u, and the first is at v = 0.
    ///
    /// # Errors
    /// A number is not finite.
    pub fn bezier(net: [[[f64; 3]; 4]; 4]) -> Result<Self, Error> {
        let net = net.map(|row| row.map(Vector));
        let is_finite = net.as_flattened().iter().all(|point| point.is_finite());
        error::require(is_finite, "the points", "finite")?;
        Ok(Self { net, is_biquadratic: false })
    }

    /// The bicubic with these points and derivatives at the corners (0, 0), (1, 0), (1, 1) and (0, 1).
    ///
    /// # Errors
    /// A number is not finite.
    pub fn hermite(
        points: [[f64; 3]; 4],
        du: [[f64; 3]; 4],
        dv: [[f64; 3]; 4],
        twists: [[f64; 3]; 4],
    ) -> Result<Self, Error> {
        const STEPS: [f64; 4] = [0.0, 1.0 / 3.0, -1.0 / 3.0, 0.0];
        Self::bezier(from_fn(|j| {
            from_fn(|i| {
                let corner = [[0, 1], [3, 2]][j / 2][i / 2];
                let [point, du, dv, twist] =
                    [points, du, dv, twists].map(|all| Vector(all[corner]));
                (point + du * STEPS[i] + (dv + twist * STEPS[i]) * STEPS[j]).0
            })
        }))
    }

    /// The piecewise biquadratic with the same points and derivatives at its corners. Neighbours
    /// that met smoothly still do.
    #[must_use]
    pub fn biquadratic(self) -> Self {
        if self.is_biquadratic {
            return self;
        }
        let shortened =
            |[a, b, c, d]: [Point; 4]| [a, a.along(b - a, 0.75), d.along(c - d, 0.75), d];
        let net = transposed(transposed(self.net.map(shortened)).map(shortened));
        Self { net, is_biquadratic: true }
    }

    /// The same surface with u and v swapped, which turns it inside out.
    #[must_use]
    pub fn flipped(self) -> Self {
        Self { net: transposed(self.net), ..self }
    }

    /// The point at (u, v), each from 0 to 1.
    pub fn point(&self, u: f64, v: f64) -> Vector<f64, 3> {
        weigh(self.net.map(|row| weigh(row, self.basis(u)[0])), self.basis(v)[0])
    }

    /// The derivatives of the point along u and along v.
    pub fn tangents(&self, u: f64, v: f64) -> [Vector<f64, 3>; 2] {
        let [_, du, dv] = sample(&self.net, self.basis(u), self.basis(v));
        [du, dv]
    }

    /// The unit normal at (u, v), on the side from which u turns anticlockwise to v.
    pub fn normal(&self, u: f64, v: f64) -> Vector<f64, 3> {
        let inward = |t: f64| t.clamp(OFF_THE_POLE, 1.0 - OFF_THE_POLE);
        let [du, dv] = self.tangents(inward(u), inward(v));
        du.cross(dv).direction().unwrap_or(Vector::axis(2))
    }

    /// A box that holds it.
    pub fn bounds(&self) -> Bounds<f64, 3> {
        bounds(&self.net)
    }

    /// The same patch in the space where `origin` and `unit` become zero and one.
    pub(crate) fn in_unit_space(&self, origin: Point, unit: f64) -> Self {
        Self { net: self.net.map(|row| row.map(|point| (point - origin) / unit)), ..*self }
    }

    /// The weights of the control points along one axis, and their slopes.
    fn basis(&self, t: f64) -> [[f64; 4]; 2] {
        if !self.is_biquadratic {
            return bernstein(t);
        }
        let near = t.min(1.0 - t);
        let far = 1.0 - 2.0 * near;
        let [a, b, c] = [far * far, near * (4.0 - 6.0 * near), 2.0 * near * near];
        let [da, db, dc] = [-4.0 * far, 4.0 - 12.0 * near, 4.0 * near];
        if t <= 0.5 {
            [[a, b, c, 0.0], [da, db, dc, 0.0]]
        } else {
            [[0.0, c, b, a], [0.0, -dc, -db, -da]]
        }
    }
}

fn bernstein(t: f64) -> [[f64; 4]; 2] {
    let s = 1.0 - t;
    [
        [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t],
        [-3.0 * s * s, 3.0 * s * (s - 2.0 * t), 3.0 * t * (2.0 * s - t), 3.0 * t * t],
    ]
}

/// The point and its derivatives, from the weights and slopes along u and along v.
fn sample(net: &Net, along_u: [[f64; 4]; 2], along_v: [[f64; 4]; 2]) -> [Point; 3] {
    let [points, slopes] = along_u.map(|weights| net.map(|row| weigh(row, weights)));
    [weigh(points, along_v[0]), weigh(slopes, along_v[0]), weigh(points, along_v[1])]
}

fn weigh([a, b, c, d]: [Point; 4], weights: [f64; 4]) -> Point {
    (a * weights[0] + b * weights[1]) + (c * weights[2] + d * weights[3])
}

fn transposed(net: Net) -> Net {
    from_fn(|j| from_fn(|i| net[i][j]))
}

fn bounds(net: &Net) -> Bounds<f64, 3> {
    net.as_flattened().iter().fold(Bounds::empty(), |bounds, &point| bounds.including(point))
}
