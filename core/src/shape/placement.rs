//! Carries rays into an object's unit space.
//!
//! There the object is about one across, the ray's origin is beside it and its direction has
//! length one, whatever the scene's scale. That is what lets tolerances be constants, and what
//! makes fixed point work.

use super::{Ray, Span};
use crate::algebra::{Matrix, Transform, Vector, each};
use crate::error::{Error, in_range};
use crate::number::{Lanes, Precision, Scalar};

/// Where an object is: a point of the world is at `local_from_world · (point − center) / scale`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement<S, const N: usize> {
    /// The origin of unit space.
    pub center: Vector<S, N>,
    /// Turns and stretches, with no overall change of scale.
    pub local_from_world: Matrix<S, N>,
    /// How much of that matrix has to be applied.
    pub pose: Pose,
    /// The object's size.
    pub scale: S,
    /// `1 / scale`, as a product with `coarse`. Alone, it would have few digits in fixed point.
    pub fine: S,
    /// A power of two, or none if it would be one.
    pub coarse: Option<S>,
}

/// What a [`Placement`]'s matrix does, from the cheapest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pose {
    /// Nothing.
    Upright,
    /// It keeps lengths.
    Turned,
    /// Anything else.
    Stretched,
}

/// The space around an origin in which `reach` is at most one. Its scale is a power of two, so that
/// patches with the same focus see the same ray even when they are separate objects.
pub fn unit_space<const N: usize>(origin: Vector<f64, 3>, reach: f64) -> Transform<f64, N> {
    Transform { scale: reach.power_of_two_above(), ..Transform::translation(origin.resized()) }
}

/// A ray in unit space, with the way back to the world's distances.
pub struct LocalRay<L, const N: usize> {
    pub ray: Ray<L, N>,
    /// The world's distance to the local origin.
    shift: L,
    /// The world's length of a local length of one along the ray.
    scale: L,
}

impl<L: Lanes, const N: usize> LocalRay<L, N> {
    #[inline(always)]
    pub fn span(&self, world: &Span<L>) -> Span<L> {
        let (mut near, mut far) = (world.near - self.shift, world.far - self.shift);
        if L::Scalar::IS_FIXED {
            // A body lies within √3 of its centre, and the ray's origin is nearer still, but for rounding.
            let reach = self.scale * far.constant(16.0);
            (near, far) = (near.within(-reach, reach), far.within(-reach, reach));
        }
        Span { active: world.active, near: near / self.scale, far: far / self.scale }
    }

    #[inline(always)]
    pub fn world_distance(&self, distance: L) -> L {
        distance.mul_add(self.scale, self.shift)
    }
}

impl<S: Scalar, const N: usize> Placement<S, N> {
    pub(crate) fn new(world_from_local: &Transform<S, N>) -> Self {
        let Transform { inverse, scale, origin, keeps_angles, .. } = *world_from_local;
        let one = S::from_f64(1.0);
        let unit =
            if scale > S::from_f64(2.0) && S::IS_FIXED { scale.power_of_two_above() } else { one };
        Self {
            center: origin,
            local_from_world: inverse,
            pose: match keeps_angles {
                true if inverse == Matrix::identity() => Pose::Upright,
                true => Pose::Turned,
                false => Pose::Stretched,
            },
            scale,
            fine: unit / scale,
            coarse: (unit != one).then(|| one / unit),
        }
    }

    /// Checks that `S` can hold an object of this size, whose longest axis is `stretch` times its
    /// shortest.
    pub(crate) fn check(size: f64, stretch: f64) -> Result<(), Error> {
        in_range::<S>("the object's radius", size, S::SMALLEST, 2.0 * S::WORLD)?;
        // Beyond this, fewer than six bits of a position are left across the object.
        in_range::<S>(
            "the object's length over its thickness",
            stretch,
            0.0,
            1.0 / (64.0 * S::EPSILON),
        )
    }

    /// Objects with the same centre see the same ray, so that none slips between them.
    #[inline(always)]
    pub(crate) fn enter<L: Lanes<Scalar = S>>(&self, ray: &Ray<L, N>) -> LocalRay<L, N> {
        let offset = self.center.splat(ray.origin[0].token()).toward(ray.origin);
        let shift = offset[0].constant(0.0).minus(offset.project(ray.direction));
        let (mut origin, mut direction) = (offset.advanced(ray.direction, shift), ray.direction);
        if self.pose == Pose::Turned {
            (origin, direction) =
                (self.local_from_world.turn(origin), self.local_from_world.turn(direction));
        }
        origin = match self.coarse {
            // Both are small, since the object is large.
            Some(coarse) => {
                each!(i => origin[i].share(shift.with(self.fine)).share(shift.with(coarse)))
            }
            None => origin * shift.with(self.fine),
        };
        let mut local =
            LocalRay { ray: Ray { origin, direction }, shift, scale: shift.with(self.scale) };
        if self.pose == Pose::Stretched {
            local.ray = Ray {
                origin: self.local_from_world.apply(origin),
                direction: self.local_from_world.apply(direction),
            };
            // The ray's nearest point to the centre is elsewhere in this space.
            let stretch = local.ray.direction.length();
            (local.ray.direction, local.scale) =
                (local.ray.direction.shrunk(stretch), local.scale / stretch);
            let nearest = -local.ray.origin.dot(local.ray.direction);
            (local.ray.origin, local.shift) =
                (local.ray.at(nearest), local.world_distance(nearest));
        }
        local
    }

    /// A unit normal, from unit space into the world.
    #[inline(always)]
    pub fn world_normal<L: Lanes<Scalar = S>>(&self, unit_normal: Vector<L, N>) -> Vector<L, N> {
        match self.pose {
            Pose::Upright => unit_normal,
            Pose::Turned => self.local_from_world.mix(unit_normal),
            Pose::Stretched => self.local_from_world.mix(unit_normal).normalized(),
        }
    }
}
