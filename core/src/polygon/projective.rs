//! The matrices of viewing, with OpenGL's conventions.

use crate::algebra::{Matrix, Vector, each};
use crate::description::spread_of_fov;
use crate::error::{Error, require};
use crate::number::Float;

/// A 4×4 matrix that acts on homogeneous points.
///
/// The eye looks down −z, with x to its right and y up. A projection takes what it sees to the cube
/// from −1 to 1, and a viewport takes that cube's depths to those from 0 to 1.
///
/// ```
/// use raystrip_core::Vector;
/// use raystrip_core::polygon::Projective;
///
/// let screen_from_world = Projective::look_at([0.0, -5.0, 0.0], [0.0; 3], [0.0, 0.0, 1.0])?
///     .then(&Projective::perspective(90.0, 1.0, 1.0, 10.0)?)
///     .then(&Projective::viewport([0.0, 0.0], [100.0, 100.0]));
/// let Vector([x, y, _, w]) = screen_from_world.point(Vector([2.5, 0.0, 0.0]));
/// assert!((x / w - 75.0_f64).abs() < 1e-9 && y / w == 50.0);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projective<S>(Matrix<S, 4>);

impl<S: Float> Projective<S> {
    /// The matrix with these rows.
    pub fn from_rows(rows: [[S; 4]; 4]) -> Self {
        Self(Matrix(rows.map(Vector)))
    }

    /// Its rows.
    pub fn rows(&self) -> [[S; 4]; 4] {
        self.0.0.map(|row| row.0)
    }

    /// From the world to the space of an eye that looks at a target.
    ///
    /// # Errors
    /// The target is at the eye, or `up` is parallel to the view.
    pub fn look_at(eye: [S; 3], target: [S; 3], up: [S; 3]) -> Result<Self, Error> {
        let back = (Vector(eye) - Vector(target)).normalized();
        let is_apart = back.length() > S::from_f64(0.5);
        require(is_apart, "the point to look at", "finite and apart from the camera")?;
        let right = Vector(up).normalized().cross(back);
        let is_at_an_angle = right.length() > S::from_f64(S::SETTLED);
        require(is_at_an_angle, "up", "at an angle to the view, not parallel to it")?;
        let axes = Matrix([right.normalized(), back.cross(right.normalized()), back]);
        Ok(Self::affine(&axes, -axes.apply(Vector(eye))))
    }

    /// A parallel projection of a box. `depths` are the distances to the near and the far plane.
    ///
    /// # Errors
    /// Two opposite sides are the same, or the near plane is at or past the far one.
    pub fn orthographic(
        left_right: [S; 2],
        bottom_top: [S; 2],
        depths: [S; 2],
    ) -> Result<Self, Error> {
        check_volume(left_right, bottom_top, depths)?;
        let ([x, x0], [y, y0], [z, z0]) =
            (onto_cube(left_right), onto_cube(bottom_top), onto_cube(depths));
        Ok(Self::scaling(Vector([x, y, -z]), Vector([x0, y0, z0])))
    }

    /// A perspective through a window of the near plane, which may be off centre.
    ///
    /// # Errors
    /// Two opposite sides are the same, or the near plane is not between the eye and the far one.
    pub fn frustum(
        left_right: [S; 2],
        bottom_top: [S; 2],
        depths @ [near, far]: [S; 2],
    ) -> Result<Self, Error> {
        require(near.positive(), "near", "above zero")?;
        check_volume(left_right, bottom_top, depths)?;
        let ([x, x0], [y, y0], [z, z0]) =
            (onto_cube(left_right), onto_cube(bottom_top), onto_cube(depths));
        let (zero, one) = (S::from_int(0), S::from_int(1));
        Ok(Self::from_rows([
            [x * near, zero, -x0, zero],
            [zero, y * near, -y0, zero],
            [zero, zero, z0, -z * far * near],
            [zero, zero, -one, zero],
        ]))
    }

    /// A symmetric perspective, by the degrees that span its height and its width over its height.
    ///
    /// # Errors
    /// The angle is not between 0 and 180, or as for [`frustum`](Self::frustum).
    pub fn perspective(fov: S, aspect: S, near: S, far: S) -> Result<Self, Error> {
        let top = near * S::from_f64(spread_of_fov(fov.to_f64())?);
        Self::frustum([-top * aspect, top * aspect], [-top, top], [near, far])
    }

    /// The shear that makes a parallel projection oblique: `x − z·cot θ` and `y − z·cot φ`, given
    /// the two cotangents. They have a length of 1 in a cavalier drawing, and ½ in a cabinet one.
    pub fn oblique([cot_theta, cot_phi]: [S; 2]) -> Self {
        let mut shear = Matrix::identity();
        (shear.0[0][2], shear.0[1][2]) = (-cot_theta, -cot_phi);
        Self(shear)
    }

    /// From the cube to a rectangle. With a negative height, y runs down from the corner.
    pub fn viewport([x, y]: [S; 2], [width, height]: [S; 2]) -> Self {
        let half = Vector([width, height, S::from_int(1)]) * S::from_f64(0.5);
        Self::scaling(half, half + Vector([x, y, S::default()]))
    }

    /// Takes a point to its shadow on the plane `ax + by + cz + d = 0`. A light at a point has a w of
    /// one, and a distant one has a w of zero and is the direction towards it.
    ///
    /// # Errors
    /// The light lies in the plane.
    pub fn shadow(plane: [S; 4], light: [S; 4]) -> Result<Self, Error> {
        let (plane, light) = (Vector(plane), Vector(light));
        let (height, normal) = (plane.dot(light), plane.resized::<3>());
        let rounding = (normal.length() * light.resized::<3>().length()
            + (plane[3] * light[3]).abs())
        .rounding();
        let is_off = height.abs() > rounding * S::from_int(16);
        require(is_off, "a light", "off the plane that its shadows fall on, not in it")?;
        Ok(Self(Matrix::from_rows(|i| Vector::axis(i) * height - plane * light[i])))
    }

    /// This matrix, followed by `outer`.
    #[must_use]
    pub fn then(&self, outer: &Self) -> Self {
        Self(&outer.0 * &self.0)
    }

    /// Where a homogeneous point goes.
    #[inline]
    pub fn apply(&self, point: Vector<S, 4>) -> Vector<S, 4> {
        self.0.apply(point)
    }

    /// Where an ordinary point goes, before the division by w.
    #[inline]
    pub fn point(&self, point: Vector<S, 3>) -> Vector<S, 4> {
        each!(i => self.0.0[i].resized().dot(point) + self.0.0[i][3])
    }

    /// A move by `offset`.
    pub fn translation(offset: Vector<S, 3>) -> Self {
        Self::affine(&Matrix::identity(), offset)
    }

    pub(crate) fn affine(linear: &Matrix<S, 3>, offset: Vector<S, 3>) -> Self {
        let mut matrix = Matrix::identity();
        for i in 0..3 {
            matrix.0[i] = linear.0[i].resized();
            matrix.0[i][3] = offset[i];
        }
        Self(matrix)
    }

    pub(crate) fn scaling(factors: Vector<S, 3>, offset: Vector<S, 3>) -> Self {
        Self::affine(&Matrix::from_rows(|i| Vector::axis(i) * factors[i]), offset)
    }
}

/// The factor and the offset that take two ends to −1 and 1.
fn onto_cube<S: Float>([low, high]: [S; 2]) -> [S; 2] {
    [S::from_int(2) / (high - low), (low + high) / (low - high)]
}

fn check_volume<S: Float>(
    [left, right]: [S; 2],
    [bottom, top]: [S; 2],
    [near, far]: [S; 2],
) -> Result<(), Error> {
    let is_apart = |a: S, b: S| (a - b).abs().positive() && (a - b).abs() <= S::from_f64(S::MAX);
    require(near < far && is_apart(near, far), "far", "beyond near")?;
    let has_room = is_apart(left, right) && is_apart(bottom, top);
    require(has_room, "the sides of a view", "finite and apart")
}
