//! Shapes as a scene's builder takes them, and objects as the scene stores them.

use super::hierarchy::Branch;
use super::scan::CoarseBox;
use crate::algebra::{Matrix, Transform, Vector, checked, each};
use crate::error::{self, Error};
use crate::number::{Lanes, Scalar};
use crate::shape::{Bounds, Placement, Pose, Ray};

/// Roundings, at an object's own scale, that its transform and that transform's inverse may be apart.
const POSE_ROUNDINGS: f64 = 32.0;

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

/// What an object is, in its unit space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form<S, const N: usize> {
    /// The ball of radius one.
    Ball,
    /// The box with these half-sizes.
    Box(Vector<S, N>),
    /// The simplex with a vertex at the origin and one on each axis but the last.
    Simplex,
    /// Patches or triangles, within the cube from −1 to 1.
    Body(Body<S>),
}

/// What a [`Body`] is made of, and so which of the scene's lists it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pieces {
    /// Quartic patches.
    Patches,
    /// Triangles.
    Triangles,
    /// Free-form patches.
    FreeForms,
}

/// Many pieces of surface under a hierarchy of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body<S> {
    /// Their kind.
    pub pieces: Pieces,
    /// The hierarchy's root.
    pub root: Branch<S, 3>,
    /// A ball of this radius around the origin holds them, with room for rounding.
    pub radius: S,
    /// Whether they leave no way in, and all face outwards.
    pub is_closed: bool,
}

impl<S: Scalar> Body<S> {
    fn cast<T: Scalar>(&self) -> Body<T> {
        Body {
            pieces: self.pieces,
            root: Branch { bounds: self.root.bounds.cast(), link: self.root.link },
            radius: T::from_f64(self.radius.to_f64()),
            is_closed: self.is_closed,
        }
    }

    /// The lanes whose lines pass through its ball, given rays in unit space.
    #[inline(always)]
    pub(crate) fn is_near<L: Lanes<Scalar = S>>(&self, ray: &Ray<L, 3>) -> L::Mask {
        let (along, radius) = (ray.origin.dot(ray.direction), ray.origin[0].with(self.radius));
        ray.origin.dot(ray.origin).below(along.mul_add(along, radius * radius))
    }
}

/// A form in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Object<S, const N: usize> {
    /// What it is.
    pub form: Form<S, N>,
    /// Where it is.
    pub placement: Placement<S, N>,
    /// A box around it, for culling in fixed point.
    pub coarse_box: Option<CoarseBox<N>>,
    /// The index of its material.
    pub material: u32,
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
        error::require(
            solid && size.0.iter().all(|&side| side >= 0.0),
            "the size",
            "above zero on every axis, or zero on just one",
        )?;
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
            form: Form::Simplex,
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

impl<S: Scalar, const N: usize> Object<S, N> {
    /// A form put in the world, and a box that holds it.
    pub(crate) fn new(
        form: Form<S, N>,
        world_from_local: &Transform<S, N>,
        material: u32,
    ) -> (Self, Bounds<S, N>) {
        let (placement, bounds) = (form.placement(world_from_local), form.bounds(world_from_local));
        // Half the box's diagonal always serves. Forms that are even about their origin can do better.
        let around = |half: Vector<S, N>| {
            half.length() * world_from_local.scale * S::from_f64(1.0 + POSE_ROUNDINGS * S::EPSILON)
        };
        let radius = match form {
            _ if !S::IS_FIXED => S::default(),
            Form::Ball if world_from_local.keeps_angles => around(Vector::axis(0)),
            Form::Box(half) if world_from_local.keeps_angles => around(half),
            _ => bounds.size().length() * S::from_f64(0.5),
        };
        (Self { form, placement, coarse_box: CoarseBox::around(&bounds, radius), material }, bounds)
    }
}

impl<S: Scalar, const N: usize> Form<S, N> {
    /// Whether it has an inside, which cannot be seen from outside.
    pub fn is_closed(&self) -> bool {
        match self {
            Self::Ball | Self::Box(_) => true,
            Self::Simplex => false,
            Self::Body(body) => body.is_closed,
        }
    }

    fn placement(&self, world_from_local: &Transform<S, N>) -> Placement<S, N> {
        let placement = Placement::new(world_from_local);
        match (self, placement.pose) {
            // A ball is the same whichever way it is turned.
            (Self::Ball, Pose::Turned) => {
                Placement { local_from_world: Matrix::identity(), pose: Pose::Upright, ..placement }
            }
            _ => placement,
        }
    }

    /// A box that holds the form wherever rounding lets a ray find it.
    pub(crate) fn bounds(&self, world_from_local: &Transform<S, N>) -> Bounds<S, N> {
        let Transform { forward, scale, origin, .. } = *world_from_local;
        let exact = match self {
            Self::Ball if world_from_local.keeps_angles => {
                Bounds::around(origin, Vector([scale; N]))
            }
            Self::Ball => Bounds::around(origin, each!(i => forward.0[i].length() * scale)),
            Self::Box(half) => Bounds::around(Vector::zero(), *half).transformed(world_from_local),
            Self::Simplex => {
                let vertices = (0..N - 1).map(|axis| world_from_local.point(Vector::axis(axis)));
                vertices.fold(Bounds::empty().including(origin), |bounds, vertex| {
                    bounds.including(vertex)
                })
            }
            Self::Body(body) => body.root.bounds.cast::<S, N>().transformed(world_from_local),
        };
        exact.padded(scale * S::from_f64(POSE_ROUNDINGS * S::EPSILON))
    }

    pub(crate) fn cast<T: Scalar>(&self) -> Form<T, N> {
        match *self {
            Self::Ball => Form::Ball,
            Self::Box(half) => Form::Box(half.cast()),
            Self::Simplex => Form::Simplex,
            Self::Body(body) => Form::Body(body.cast()),
        }
    }
}
