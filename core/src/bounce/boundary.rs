//! Where rays start from a hit and which way they go, so that they neither meet it again nor leak.

use crate::algebra::{Vector, each};
use crate::cast::{Contact, Departure, Matter, detail_at, facets_at, surface_at};
use crate::number::{Lanes, Mask, Precision};
use crate::records::Records;
use crate::shape::Ray;

/// Surfaces that are this many clearances apart or less touch, with air between them.
const TOUCHING: f64 = 4.0;

/// How many times as far a ray goes back inside a closed mesh. It may have come along the last triangle
/// within rounding, and triangles have no thickness to keep it further off.
const IN_A_MESH: f64 = 4.0;

/// The least slope at which a ray is taken to pass through a clearance that was given. One that grazes
/// it would otherwise skip so far as to miss the other side of the body.
const LEAST_DESCENT: f64 = 1.0 / 16.0;

/// A ray that leaves a hit.
pub struct Start<L: Lanes, const N: usize> {
    pub ray: Ray<L, N>,
    pub departure: Departure<L>,
    /// The length of the path from the last ray's origin to this one's.
    pub distance: L,
    /// As in a [`Leg`](super::Leg).
    pub tie: L,
}

/// The surface at a ray's hit.
pub struct Boundary<'a, L: Lanes, const N: usize> {
    pub color: Vector<L, 3>,
    pub has_highlights: L::Mask,
    ray: &'a Ray<L, N>,
    contact: &'a Contact<L, N>,
    matter: &'a Matter<L>,
    /// On the ray's side: the normal that bends it, and the one that it has to get clear of.
    normal: Vector<L, N>,
    facet: Vector<L, N>,
    /// Between that normal and the way that the ray came from.
    cosine: L,
    clearance: L,
    slack: L,
    edge_on: L,
    from_behind: L::Mask,
    is_convex: L::Mask,
}

impl<'a, L: Lanes, const N: usize> Boundary<'a, L, N> {
    /// A ray that grazes the surface counts as behind it in the lanes that are known to be inside.
    #[inline(always)]
    pub fn new(
        scene: &Records<'_, L::Scalar, N>,
        ray: &'a Ray<L, N>,
        contact: &'a Contact<L, N>,
        matter: &'a Matter<L>,
        is_inside: L::Mask,
    ) -> Self {
        let detail = detail_at(scene, contact, Some(ray.direction));
        let surface = surface_at(scene, ray, contact, Some(&detail));
        let (outward, facet) = (detail.normal, facets_at(scene, contact, detail.normal));
        let cosine = outward.unchecked_dot(ray.direction);
        let from_behind =
            surface.edge_on.negate_where(is_inside).below(facet.unchecked_dot(ray.direction));
        let is_phong = L::mask(cosine.token(), scene.shading.falloff.get().is_none());
        // A ray that skipped its own object could get out of it in a corner.
        let is_enclosed = matter.is_closed & from_behind;
        let slack = L::select(is_enclosed, cosine.constant(0.0), surface.slack);
        Self {
            color: surface.color,
            has_highlights: is_phong & surface.finish.specular.positive(),
            ray,
            contact,
            matter,
            normal: each!(i => outward[i].negate_where(from_behind)),
            facet: each!(i => facet[i].negate_where(from_behind)),
            cosine: cosine.negate_where(!from_behind),
            clearance: surface.clearance.unchecked_add(surface.slack.unchecked_sub(slack)),
            slack,
            edge_on: surface.edge_on,
            from_behind,
            is_convex: surface.convex,
        }
    }

    /// It starts a little way back along the ray that came, which is known to be open space. Lifting it
    /// off the surface, or skipping a stretch, could take it through the next wall in a corner.
    #[inline(always)]
    pub fn reflected(&self) -> Start<L, N> {
        let &Self { ray, contact, cosine, edge_on, .. } = self;
        let direction = ray.direction.unchecked_along(self.normal, cosine + cosine);
        let (direction, ascent) = leaning(direction, self.facet, edge_on);
        let descent = (-self.facet.unchecked_dot(ray.direction)).max(edge_on);
        let back = self.clearance / descent.max(cosine.constant(L::Scalar::TINY));
        let is_in_mesh = self.matter.is_bare_mesh & self.matter.is_closed & self.from_behind;
        let back = L::select(is_in_mesh, back * cosine.constant(IN_A_MESH), back);
        let distance = contact.distance - back.min(contact.distance);
        let origin = ray.origin.unchecked_along(ray.direction, distance);
        self.start(Ray { origin, direction }, !self.from_behind, self.skip(ascent), distance)
    }

    /// The lanes that are past the critical angle, and the rays of the others. Those start once they are
    /// clear of the surface. On the way out of a solid they start before it, to find what touches it.
    #[inline(always)]
    pub fn refracted(&self) -> (L::Mask, Start<L, N>) {
        let &Self { ray, contact, matter, clearance, from_behind, .. } = self;
        let (zero, one) = (clearance.constant(0.0), clearance.constant(1.0));
        // A pane's two faces are too close to be met in turn, and the second would undo the first.
        let ior = L::select(matter.half_thickness.at_most(clearance), one, matter.optics.ior);
        let (ratio, cosine) = (L::select(from_behind, ior, one / ior), self.cosine.max(zero));
        let square = one - ratio * ratio * (one - cosine * cosine);
        let along_normal = ratio * cosine - square.max(zero).sqrt();
        let direction = (ray.direction * ratio).along(self.normal, along_normal);
        let (direction, descent) =
            leaning(direction, -self.facet, one.constant(L::Scalar::SETTLED));

        let descent =
            L::select(matter.has_clearance, descent.max(one.constant(LEAST_DESCENT)), descent);
        let clear = (clearance / descent).min(one.constant(L::Scalar::WORLD));
        let before = (clear * one.constant(TOUCHING)).min(contact.distance);
        let shift = L::select(matter.is_closed & from_behind, -before, clear);
        let hit = ray.origin.unchecked_along(ray.direction, contact.distance);
        let ray = Ray { origin: hit.unchecked_along(direction, shift), direction };
        let near = clear - shift + self.skip(descent);
        (square.negative(), self.start(ray, from_behind, near, contact.distance + shift))
    }

    /// How far a ray that leaves at this cosine goes before it is past the slack.
    #[inline(always)]
    fn skip(&self, cosine: L) -> L {
        if !self.slack.positive().any() {
            return self.slack;
        }
        self.slack / cosine.max(cosine.constant(L::Scalar::TINY))
    }

    /// `near` is how far the ray goes before the object can stop it.
    #[inline(always)]
    fn start(&self, ray: Ray<L, N>, is_outside: L::Mask, near: L, distance: L) -> Start<L, N> {
        let near = L::select(self.is_convex & is_outside, near.constant(L::Scalar::MAX), near);
        let tie = (self.clearance + self.slack) * near.constant(TOUCHING);
        Start {
            ray,
            departure: Departure { object: self.contact.object, near, is_outside },
            distance,
            tie: L::select(self.matter.is_closed & !is_outside, tie, near.constant(0.0)),
        }
    }
}

/// A direction made unit again and turned, if need be, to have the `least` cosine with a side. Also
/// returns that cosine. A smoothed normal can send a ray to the wrong side of the surface.
#[inline(always)]
fn leaning<L: Lanes, const N: usize>(
    direction: Vector<L, N>,
    side: Vector<L, N>,
    least: L,
) -> (Vector<L, N>, L) {
    let cosine = direction.unchecked_dot(side);
    let enough = cosine.max(least);
    (direction.unchecked_along(side, enough - cosine).normalized(), enough)
}
