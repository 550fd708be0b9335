//! Rays, and what they find.

use crate::algebra::{Vector, checked, each};
use crate::error::Error;
use crate::number::{Lanes, Precision, Scalar};

/// A half-line from an origin. Distances along it are in the scene's units.
///
/// ```
/// use raystrip_core::Ray;
///
/// let ray = Ray::<f32, 2>::new([1.0, 1.0], [0.0, -10.0])?;
/// assert_eq!(ray.at(3.0).0, [1.0, -2.0]);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray<T, const N: usize> {
    pub(crate) origin: Vector<T, N>,
    pub(crate) direction: Vector<T, N>,
}

impl<S: Scalar, const N: usize> Ray<S, N> {
    /// The ray from `origin` in a direction of any length.
    ///
    /// # Errors
    /// The direction is zero, a number is not finite, or the origin is beyond the range of `S`.
    pub fn new(
        origin: impl Into<Vector<f64, N>>,
        direction: impl Into<Vector<f64, N>>,
    ) -> Result<Self, Error> {
        Ok(Self {
            origin: checked::in_world("the ray's origin", origin.into())?,
            direction: checked::direction("the ray's direction", direction)?.cast(),
        })
    }

    /// The same ray in every lane.
    #[inline(always)]
    pub(crate) fn splat<L: Lanes<Scalar = S>>(&self, token: L::Token) -> Ray<L, N> {
        Ray { origin: self.origin.splat(token), direction: self.direction.splat(token) }
    }

    /// Where it starts.
    pub fn origin(&self) -> Vector<S, N> {
        self.origin
    }

    /// Its direction, of length one.
    pub fn direction(&self) -> Vector<S, N> {
        self.direction
    }
}

impl<L: Lanes, const N: usize> Ray<L, N> {
    /// The point at a distance along it.
    #[inline(always)]
    pub fn at(&self, distance: L) -> Vector<L, N> {
        self.origin.along(self.direction, distance)
    }

    /// One lane's ray.
    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Ray<L::Scalar, N> {
        Ray {
            origin: each!(i => self.origin[i].lane(lane)),
            direction: each!(i => self.direction[i].lane(lane)),
        }
    }

    #[inline(always)]
    pub(crate) fn resized<const M: usize>(&self) -> Ray<L, M> {
        Ray { origin: self.origin.resized(), direction: self.direction.resized() }
    }
}

/// Where a ray meets a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit<S, const N: usize> {
    /// How far along the ray.
    pub distance: S,
    /// The surface's own outward unit normal, whichever side the ray came from. On a mesh, or a
    /// patch with shading normals, it is the smoothed one.
    pub normal: Vector<S, N>,
    /// A patch's parameters, or the weights of a simplex's or a triangle's second and third
    /// vertices. Zero on a ball or a box.
    pub uv: [S; 2],
    /// The object, counted in the order that the scene was given them.
    pub object: usize,
}

/// Where rays meet one piece of a body. For [`Goal::Any`], only `found` has a meaning.
pub struct PieceHit<L: Lanes> {
    pub found: L::Mask,
    pub distance: L,
    /// The place on the piece, in its own terms.
    pub x: L,
    pub y: L,
}

/// The stretch of each ray that is still of interest.
#[derive(Clone, Copy)]
pub struct Span<L: Lanes> {
    /// The lanes that hold a ray.
    pub active: L::Mask,
    /// Where it starts.
    pub near: L,
    /// Where it ends.
    pub far: L,
}

impl<L: Lanes> Span<L> {
    /// From the origin to beyond the far corner of the largest world.
    #[inline(always)]
    pub fn whole(token: L::Token, active: L::Mask) -> Self {
        let near = L::splat(token, L::Scalar::default());
        Self { active, near, far: near.constant(16.0 * L::Scalar::WORLD) }
    }

    /// From the origin to a distance. A lane whose distance is negative or NaN holds no ray.
    #[inline(always)]
    pub(crate) fn up_to(distance: L) -> Self {
        let whole = Self::whole(distance.token(), distance.constant(0.0).at_most(distance));
        Self { far: distance.min(whole.far), ..whole }
    }

    #[inline(always)]
    pub(crate) fn holds(&self, distance: L) -> L::Mask {
        self.active & self.near.at_most(distance) & distance.at_most(self.far)
    }
}

/// Two unit vectors at right angles to a unit direction and to each other.
#[inline(always)]
pub fn across<L: Lanes>(Vector([x, y, z]): Vector<L, 3>) -> [Vector<L, 3>; 2] {
    // The first two columns of the reflection that swaps the direction with the farther pole.
    let one = x.constant(1.0);
    let (x_share, y_share) = (x / (one + z.abs()), y / (one + z.abs()));
    let (x_height, y_height) = (x.negate_where(!z.negative()), y.negate_where(!z.negative()));
    [
        Vector([one - x * x_share, -y * x_share, x_height]),
        Vector([-x * y_share, one - y * y_share, y_height]),
    ]
}

/// What a cast has to find out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Where the nearest hit is.
    Nearest,
    /// Only whether there is one.
    Any,
}
