//! A hit that is being lit, and its shadow rays.

use super::side::{beneath, is_grazing};
use super::{Arrival, ShadingPoint};
use crate::algebra::each;
use crate::cast::{Contact, Departure, Detail, surface_at};
use crate::number::fixed_or_float::quotient_or_more;
use crate::number::{Lanes, Mask, Precision};
use crate::records::{LightRecord, Records};
use crate::shape::{Ray, Span};

/// The least slope at which a shadow ray leaves its surface's clearance by skipping alone.
const LEAST_ASCENT: f64 = 1.0 / 16.0;

/// A hit, with what its shadow rays need.
pub struct Site<L: Lanes, const N: usize> {
    pub found: L::Mask,
    pub spot: ShadingPoint<L, N>,
    clearance: L,
    /// How much further off the surface a shadow ray is before its own object can stop it.
    skipped: L,
    /// The object's index, as a tag, and the lanes in which no shadow ray can meet it again.
    object: L,
    is_left_behind: L::Mask,
    /// The lanes that see it from its outer side.
    is_outside: L::Mask,
}

impl<L: Lanes, const N: usize> Site<L, N> {
    #[inline(always)]
    pub fn new(
        scene: &Records<'_, L::Scalar, N>,
        ray: &Ray<L, N>,
        contact: &Contact<L, N>,
        detail: Option<&Detail<L, N>>,
    ) -> Self {
        let surface = surface_at(scene, ray, contact, detail);
        let (mut point, mut cosine) = (ray.origin, surface.edge_on);
        if !scene.lights.is_empty() {
            point = ray.origin.unchecked_along(ray.direction, contact.distance);
            cosine = surface.normal.unchecked_dot(ray.direction);
        }
        let mut from_behind = surface.edge_on.below(cosine);
        if const { N == 3 }
            && (surface.overlaps & is_grazing(cosine)).any()
            && !scene.lights.is_empty()
        {
            let lanes = surface.overlaps & !from_behind;
            from_behind =
                from_behind | beneath(scene, &surface, (point, ray.direction, cosine), lanes);
        }
        Self {
            found: contact.found,
            spot: ShadingPoint {
                point,
                normal: each!(i => surface.normal[i].negate_where(from_behind)),
                view: ray.direction,
                distance: contact.distance,
                view_cosine: cosine.negate_where(from_behind),
                color: surface.color,
                finish: surface.finish,
            },
            clearance: surface.clearance,
            skipped: surface.bulge.unchecked_add(surface.slack),
            object: contact.object,
            is_left_behind: surface.convex & !from_behind,
            is_outside: !from_behind,
        }
    }

    /// How a light arrives, and the lanes that it reaches unless they are in shadow.
    #[inline(always)]
    pub fn facing(&self, light: &LightRecord<L::Scalar, N>) -> (Arrival<L, N>, L::Mask) {
        let arrival = Arrival::of(light, self.spot.point, self.spot.normal);
        let lanes = self.found & arrival.cosine.positive() & arrival.strength.positive();
        (arrival, lanes)
    }

    /// The ray skips the stretch over which it is still within rounding of its own surface. Lifting
    /// its origin off the surface would do too, but would move the shadows' edges. So only a ray that
    /// grazes is lifted, which would otherwise skip what casts a shadow.
    #[inline(always)]
    pub fn shadow_ray(
        &self,
        arrival: &Arrival<L, N>,
        active: L::Mask,
    ) -> (Ray<L, N>, Span<L>, Departure<L>) {
        let (mut origin, mut ascent) = (self.spot.point, arrival.cosine);
        let least = ascent.constant(LEAST_ASCENT);
        if N == 3 && (active & ascent.below(least)).any() {
            ascent = ascent.max(least);
            let lift = (ascent - arrival.cosine) * least.constant(1.0 / LEAST_ASCENT);
            origin = origin.along(self.spot.normal, lift * self.clearance);
        }
        let span = Span {
            active,
            near: quotient_or_more(self.clearance, ascent),
            far: arrival.distance.unchecked_sub(self.clearance),
        };
        let mut near = span.near;
        if self.skipped.positive().any() {
            near = near + quotient_or_more(self.skipped, arrival.cosine);
        }
        near = L::select(self.is_left_behind, near.constant(L::Scalar::MAX), near);
        let ray = Ray { origin, direction: arrival.toward_light };
        (ray, span, Departure { object: self.object, near, is_outside: self.is_outside })
    }
}
