//! Shapes as a scene's builder takes them.

use crate::algebra::{Matrix, Transform, Vector, checked};
use crate::error::{self, Error};
use crate::number::Scalar;
use crate::records::Form;
use crate::shape::Bounds;

/// A shape with a place in space. All shapes are two-sided.
///
/// A body of patches or triangles comes from a builder, as from
/// [`SceneBuilder::add_patches`](crate::SceneBuilder::add_patches). A shape is a small handle: any
/// number of objects can use one, and its pieces are stored once.
///
/// ```
/// use raystrip_core::{Shape, Transform};
///
/// let tesseract = Shape::cuboid([0.0; 4], [2.0; 4])?.transformed(&Transform::rotation([0, 3], 45.0)?);
/// assert!((tesseract.bounds().max[3] - 2.0_f64.sqrt()).abs() < 1e-9);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape<const N: usize> {
    pub(crate) form: Form<f64, N>,
    pub(crate) world_from_local: Transform<f64, N>,
}

impl<const N: usize> Shape<N> {
    /// A disc in two dimensions, a sphere in three, and so on.
    ///
    /// # Errors
    /// The radius is not positive, or a number is not finite.
    pub fn ball(center: impl Into<Vector<f64, N>>, radius: f64) -> Result<Self, Error> {
        Self::sized(Form::Ball, center, error::positive("the radius", radius)?)
    }

    /// A box along the axes. `size` is its full extent, and a side of zero makes it a flat sheet.
    ///
    /// # Errors
    /// A side is negative, more than one is zero, or a number is not finite.
    pub fn cuboid(
        center: impl Into<Vector<f64, N>>,
        size: impl Into<Vector<f64, N>>,
    ) -> Result<Self, Error> {
        let size = checked::finite_point("the size", size)?;
        let solid = size.0.iter().filter(|&&side| side > 0.0).count() + 1 >= N;
        let is_valid = solid && size.0.iter().all(|&side| side >= 0.0);
        error::require(is_valid, "the size", "above zero on every axis, or zero on just one")?;
        Self::sized(Form::Box(size / size.reach()), center, 0.5 * size.reach())
    }

    /// A segment in two dimensions, a triangle in three, a tetrahedron in four.
    ///
    /// Its own normal completes a right-handed frame with the edges from the first vertex: a
    /// triangle's faces the side from which the vertices run anticlockwise.
    ///
    /// # Errors
    /// The vertices span too few dimensions, or a number is not finite.
    pub fn simplex(vertices: [[f64; N]; N]) -> Result<Self, Error> {
        let flat = Error::invalid(
            "the vertices",
            "finite and independent: no two the same, no three in line",
        );
        let first = Vector(*vertices.first().ok_or(flat)?);
        let mut axes = Matrix::from_rows(|i| Vector(vertices[(i + 1) % N]) - first);
        let normal = Matrix::orthonormal(&axes.0[..N - 1]).map_err(|_| flat)?.0[N - 1];
        axes.0[N - 1] = normal * axes.0.iter().map(|edge| edge.length()).fold(0.0, f64::max);
        if axes.mirrors() {
            axes.0[N - 1] = -axes.0[N - 1];
        }
        Ok(Self {
            form: Form::Simplex(Vector([1.0; N]) - Vector::axis(N - 1)),
            world_from_local: Transform::from_axes(first, axes).ok_or(flat)?,
        })
    }

    /// The same shape, moved by a transform.
    #[must_use]
    pub fn transformed(&self, transform: &Transform<f64, N>) -> Self {
        Self { form: self.form, world_from_local: self.world_from_local.then(transform) }
    }

    /// A box that holds it.
    pub fn bounds(&self) -> Bounds<f64, N> {
        self.form.bounds(&self.world_from_local)
    }

    /// Its form and its transform as a scene stores them. A box's sizes are rounded at their full
    /// length, where a thin side keeps its digits however long the others are.
    pub(crate) fn rounded<S: Scalar>(&self) -> (Form<S, N>, Transform<S, N>) {
        let mut transform = self.world_from_local;
        let form = self.form.at_full_size(&mut transform);
        transform.keeps_angles |= form.is_flat() && transform.inverse.is_orthonormal();
        (form.cast(), transform.cast())
    }

    fn sized(
        form: Form<f64, N>,
        center: impl Into<Vector<f64, N>>,
        scale: f64,
    ) -> Result<Self, Error> {
        let world_from_local = Transform {
            scale,
            ..Transform::translation(checked::finite_point("the centre", center)?)
        };
        Ok(Self { form, world_from_local })
    }
}
