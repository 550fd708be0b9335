//! Carries rays into an object's unit space.
//!
//! There the object is about one across, the ray's origin is beside it and its direction has
//! length one, whatever the scene's scale. That is what lets tolerances be constants, and what
//! makes fixed point work.

use super::{Ray, Span};
use crate::algebra::{Matrix, Transform, Vector, each, most_distortion};
use crate::error::{Error, in_range};
use crate::number::fixed_or_float::{Reciprocal, add_quotients, in_range_of_unit_space, in_units};
use crate::number::{Lanes, Precision, Scalar, Unchecked};
use musli_zerocopy::ZeroCopy;

/// Where an object is: a point of the world is at `local_from_world · (point − center) / scale`.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Placement<S, const N: usize> {
    /// The origin of unit space.
    pub center: Vector<S, N>,
    /// Turns and stretches, with no overall change of scale.
    pub local_from_world: Matrix<S, N>,
    /// How much of that matrix has to be applied.
    pub pose: Pose,
    /// The object's size.
    pub scale: S,
    /// `1 / scale`.
    pub per_scale: Reciprocal<S>,
}

/// What a [`Placement`]'s matrix does, from the cheapest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ZeroCopy)]
#[repr(u32)]
pub enum Pose {
    /// Nothing.
    Upright,
    /// It keeps lengths.
    Turned,
    /// Anything else.
    Stretched,
    /// The object has shrunk to nothing, and no ray meets it.
    Vanished,
}

/// The space around an origin in which `reach` is at most one. Its scale is a power of two, so that
/// patches with the same focus see the same ray even when they are separate objects.
pub fn unit_space(origin: Vector<f64, 3>, reach: f64) -> Transform<f64, 3> {
    Transform { scale: reach.power_of_two_above(), ..Transform::translation(origin) }
}

/// A ray in unit space, with the way back to the world's distances.
pub struct LocalRay<L: Lanes, const N: usize> {
    pub ray: Ray<L, N>,
    /// The lanes that pass near enough for the number type to hold `ray`. The rest miss.
    pub is_near: L::Mask,
    pub ruler: Ruler<L>,
}

/// Turns distances along a ray between the world and unit space.
#[derive(Clone, Copy)]
pub struct Ruler<L> {
    /// How far along the world's ray the local one starts.
    shift: L,
    /// The length in the world of one local unit along the ray.
    scale: L,
}

impl<L: Lanes> Ruler<L> {
    #[inline(always)]
    pub fn local_span(&self, world: &Span<L>) -> Span<L> {
        // A body lies within √3 of its centre, so nothing is lost by ending the span beyond that.
        let near = in_units(world.near - self.shift, self.scale, 2.0);
        let far = in_units(world.far - self.shift, self.scale, 2.0);
        Span { active: world.active, near, far }
    }

    #[inline(always)]
    pub fn world_distance(&self, distance: L) -> L {
        distance.mul_add(self.scale, self.shift)
    }
}

impl<S: Scalar, const N: usize> Placement<S, N> {
    #[inline(never)]
    pub(crate) fn new(world_from_local: &Transform<S, N>) -> Self {
        let Transform { inverse, scale, origin, keeps_angles, .. } = *world_from_local;
        Self {
            center: origin,
            local_from_world: inverse,
            pose: match keeps_angles {
                _ if inverse == Matrix::identity() => Pose::Upright,
                true => Pose::Turned,
                false => Pose::Stretched,
            },
            scale,
            per_scale: Reciprocal::of(scale),
        }
    }

    /// Whether an animated scale has left too little of an object for `S` to hold. It allows more than
    /// [`check`](Self::check) does, so that rounding takes away nothing which passed that.
    pub(crate) fn vanishes(world_from_local: &Transform<S, N>, least_scale: S) -> bool {
        let Transform { inverse, scale, keeps_angles, .. } = world_from_local;
        let is_flattened =
            |row: &Vector<S, N>| row.reach() > S::from_f64(const { 1.5 * most_distortion::<S>() });
        *scale < least_scale || !keeps_angles && inverse.0.iter().any(is_flattened)
    }

    /// Checks that `S` can hold an object of this size, whose longest axis is `stretch` times its
    /// shortest.
    pub(crate) fn check(size: f64, stretch: f64) -> Result<(), Error> {
        in_range::<S>("the object's radius", size, S::SMALLEST, 2.0 * S::WORLD)?;
        let most = most_distortion::<S>();
        in_range::<S>("the object's length over its thickness", stretch, 0.0, most)
    }

    /// Takes rays to the centre and the axes of a form whose lengths are the world's. The mask is
    /// the lanes that may meet it.
    #[inline(always)]
    pub(crate) fn turned<L: Lanes<Scalar = S>>(&self, ray: &Ray<L, N>) -> (L::Mask, Ray<L, N>) {
        let token = ray.origin[0].token();
        let mut parts = [ray.origin.unchecked_sub(self.center.splat(token)), ray.direction];
        if self.pose != Pose::Upright {
            parts = self.local_from_world.unchecked_apply(parts);
        }
        let [origin, direction] = parts;
        (L::mask(token, self.pose != Pose::Vanished), Ray { origin, direction })
    }

    /// Takes rays into unit space. Objects with the same centre and scale get the very same rays, so
    /// rounding opens no gap between them.
    #[inline(always)]
    pub(crate) fn enter<L: Lanes<Scalar = S>>(&self, ray: &Ray<L, N>) -> LocalRay<L, N> {
        let offset = ray.origin.unchecked_sub(self.center.splat(ray.origin[0].token()));
        let shift = offset[0].constant(0.0).unchecked_sub(offset.unchecked_dot(ray.direction));
        let mut origin = offset.unchecked_along(ray.direction, shift);
        let (scale, fine) = (shift.with(self.scale), shift.with(self.per_scale.fine));
        let mut is_near = in_range_of_unit_space(origin.0, scale);
        // Part by part: `origin * fine` compiles to code that costs a scalar ray 4%.
        origin = each!(i => origin[i].unchecked_mul(fine));
        if let Some(coarse) = self.per_scale.coarse::<L>() {
            origin = each!(i => origin[i].unchecked_mul(fine.with(coarse)));
        }
        let mut direction = ray.direction;
        if self.pose != Pose::Upright {
            [origin, direction] = self.local_from_world.unchecked_apply([origin, direction]);
            is_near = is_near & L::mask(shift.token(), self.pose != Pose::Vanished);
        }
        let mut local =
            LocalRay { ray: Ray { origin, direction }, is_near, ruler: Ruler { shift, scale } };
        if self.pose == Pose::Stretched {
            // The ray's nearest point to the centre is elsewhere in this space.
            let stretch = local.ray.direction.length();
            (local.ray.direction, local.ruler.scale) =
                (local.ray.direction.shrunk(stretch), local.ruler.scale / stretch);
            let Ray { origin, direction } = local.ray;
            let nearest = -origin.unchecked_dot(direction);
            local.ray.origin = origin.unchecked_along(direction, nearest);
            local.ruler.shift = add_quotients(shift, nearest, [scale, stretch, local.ruler.scale]);
        }
        local
    }

    /// Takes points into unit space.
    #[inline(always)]
    pub(crate) fn local_point<L: Lanes<Scalar = S>>(&self, point: Vector<L, N>) -> Vector<L, N> {
        let like = point[0];
        let mut offset = point.unchecked_sub(self.center.splat(like.token())).unchecked();
        if let Some(coarse) = self.per_scale.coarse::<L>() {
            offset = offset * Unchecked(like.with(coarse));
        }
        if self.pose != Pose::Upright {
            offset = self.local_from_world.apply(offset);
        }
        offset.checked() * like.with(self.per_scale.fine)
    }

    /// A unit normal, from unit space into the world.
    #[inline(always)]
    pub fn world_normal<L: Lanes<Scalar = S>>(&self, unit_normal: Vector<L, N>) -> Vector<L, N> {
        if self.pose == Pose::Upright {
            return unit_normal;
        }
        let normal = self.local_from_world.mix(unit_normal.unchecked()).checked();
        if self.pose == Pose::Turned { normal } else { normal.normalized() }
    }
}
