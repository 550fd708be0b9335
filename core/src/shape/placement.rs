//! Carries rays into an object's unit space.
//!
//! There the object is about one across, the ray's origin is beside it and its direction has
//! length one, whatever the scene's scale. That is what lets tolerances be constants, and what
//! makes fixed point work.

use super::{Ray, Span};
use crate::algebra::{Matrix, Transform, Vector};
use crate::error::{Error, in_range};
use crate::number::{Lanes, Scalar};

/// Where an object is: a point of the world is at `local_from_world · (point − center) / unit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement<S, const N: usize> {
    /// The origin of unit space.
    pub center: Vector<S, N>,
    /// Turns and stretches, with no change of scale beyond a factor of two.
    pub local_from_world: Matrix<S, N>,
    /// The object's size, rounded up to a power of two so that its reciprocal is exact.
    pub unit: S,
    /// `1 / unit`.
    pub per_unit: S,
}

/// A ray in unit space, with the way back to the world's distances.
pub struct LocalRay<L, const N: usize> {
    pub ray: Ray<L, N>,
    /// The world's distance to the point where the ray entered unit space.
    world_shift: L,
    /// The local distance from there to the local origin.
    local_shift: L,
    /// Local length for each `unit` of the world's.
    stretch: L,
}

impl<S: Scalar, const N: usize> Placement<S, N> {
    pub(crate) fn new(world_from_local: &Transform<S, N>) -> Self {
        let unit = world_from_local.scale.power_of_two_above();
        Self {
            center: world_from_local.origin,
            local_from_world: world_from_local.inverse.scaled(unit / world_from_local.scale),
            unit,
            per_unit: S::from_f64(1.0) / unit,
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
        let offset = ray.origin - self.center.splat(ray.origin[0].token());
        let world_shift = -offset.dot(ray.direction);
        let offset = offset.along(ray.direction, world_shift) * world_shift.with(self.per_unit);

        let (origin, direction) =
            (self.local_from_world.apply(offset), self.local_from_world.apply(ray.direction));
        let stretch = direction.length();
        let direction = direction / stretch;
        // A stretched object's nearest point is elsewhere, and the first shift was rounded.
        let local_shift = -origin.dot(direction);
        LocalRay {
            ray: Ray { origin: origin.along(direction, local_shift), direction },
            world_shift,
            local_shift,
            stretch,
        }
    }

    #[inline(always)]
    pub(crate) fn local_span<L: Lanes<Scalar = S>>(
        &self,
        local: &LocalRay<L, N>,
        span: &Span<L>,
    ) -> Span<L> {
        let per_unit = span.near.with(self.per_unit);
        Span {
            active: span.active,
            near: (span.near - local.world_shift) * per_unit * local.stretch - local.local_shift,
            far: (span.far - local.world_shift) * per_unit * local.stretch - local.local_shift,
        }
    }

    #[inline(always)]
    pub(crate) fn world_distance<L: Lanes<Scalar = S>>(
        &self,
        local: &LocalRay<L, N>,
        distance: L,
    ) -> L {
        let from_entry = (distance + local.local_shift) * distance.with(self.unit) / local.stretch;
        (from_entry + local.world_shift).max(distance.constant(0.0))
    }

    #[inline(always)]
    pub(crate) fn world_normal<L: Lanes<Scalar = S>>(
        &self,
        unit_normal: Vector<L, N>,
    ) -> Vector<L, N> {
        self.local_from_world.mix(unit_normal).normalized()
    }
}
