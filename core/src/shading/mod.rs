//! The colour of a hit, by Phong's model or by falloff.

mod arrival;
mod power;

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Scalar};
use crate::scene::Records;
use crate::scene::cast::{Contact, no_object};
use crate::scene::material::Finish;
use crate::scene::surface::Surface;
use crate::shape::{Goal, Ray, Span};
use arrival::Arrival;
use power::power;

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// The colour that each ray sees, as the shading model works on it, each channel from 0 to 1.
    #[inline(always)]
    pub(crate) fn shade<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        contact: &Contact<L, N>,
    ) -> Vector<L, 3> {
        L::outline(
            contact.distance.token(),
            #[inline(always)]
            || self.light_up(ray, contact),
        )
    }

    #[inline(always)]
    fn light_up<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        contact: &Contact<L, N>,
    ) -> Vector<L, 3> {
        let (token, one) = (contact.distance.token(), contact.distance.constant(1.0));
        let background = self.shading.background.splat(token);
        if !contact.found.any() {
            return background;
        }
        let surface = self.surface(ray, contact);
        let from_behind = surface.normal.project(ray.direction).positive();
        let normal = each!(i => surface.normal[i].negate_where(from_behind));
        let point = ray.origin.advanced(ray.direction, contact.distance);
        let is_rid_of_it = surface.convex & !from_behind;
        let left_behind = L::select(is_rid_of_it, contact.object, no_object(one));

        let mut scattered = self.shading.ambient.splat(token) + Vector([surface.finish.glow; 3]);
        let mut mirrored = Vector([one.constant(0.0); 3]);
        for light in self.lights {
            let arrival = Arrival::of(light, point);
            let cosine = normal.project(arrival.toward_light);
            let mut lit = contact.found & cosine.positive() & arrival.strength.positive();
            if light.shadows && lit.any() {
                // Skipping the ray's start, rather than lifting it, leaves shadows' edges where they are.
                let span = Span {
                    active: lit,
                    near: clear_of(&surface, cosine),
                    far: arrival.distance - surface.clearance,
                };
                lit = lit
                    & !self
                        .cast_past(
                            left_behind,
                            &Ray { origin: point, direction: arrival.toward_light },
                            &span,
                            Goal::Any,
                        )
                        .found;
            }
            if !lit.any() {
                continue;
            }
            let color = light.color.splat(token);
            let diffuse = match self.shading.falloff {
                Some(_) if arrival.is_distant => arrival.strength,
                Some(constants) => arrival.strength * falloff(constants, arrival.distance),
                None => {
                    if let Some(highlight) = highlight(
                        &surface.finish,
                        cosine,
                        normal,
                        arrival.toward_light,
                        ray.direction,
                    ) {
                        mirrored = Vector::select(
                            lit,
                            mirrored.along(color, arrival.strength * highlight),
                            mirrored,
                        );
                    }
                    arrival.strength * surface.finish.diffuse * cosine
                }
            };
            scattered =
                Vector::select(lit, each!(i => scattered[i] + diffuse.share(color[i])), scattered);
        }

        let color: Vector<L, 3> = match self.shading.falloff {
            Some(constants) => {
                each!(i => scattered[i].min(one).share(surface.color[i]))
                    * falloff(constants, contact.distance)
            }
            None => each!(i => scattered[i].mul_add(surface.color[i], mirrored[i])),
        };
        Vector::select(
            contact.found,
            each!(i => color[i].within(one.constant(0.0), one)),
            background,
        )
    }
}

/// How far a shadow ray goes before it is clear of its own surface, and of any that touch it.
#[inline(always)]
fn clear_of<L: Lanes, const N: usize>(surface: &Surface<L, N>, cosine: L) -> L {
    // Only at a shallow angle is it worth a division to know.
    let is_steep = cosine.constant(0.25).at_most(cosine);
    let twice = surface.clearance + surface.clearance;
    let steep = twice + twice;
    if (!is_steep).any() {
        L::select(is_steep, steep, surface.clearance / cosine.nonzero())
    } else {
        steep
    }
}

/// The share of a light that is mirrored towards the eye, unless there is none in any lane.
#[inline(always)]
fn highlight<L: Lanes, const N: usize>(
    finish: &Finish<L>,
    cosine: L,
    normal: Vector<L, N>,
    toward_light: Vector<L, N>,
    view: Vector<L, N>,
) -> Option<L> {
    if !finish.specular.positive().any() {
        return None;
    }
    let alignment = toward_light.project(view) - (cosine + cosine).share(normal.project(view));
    if !alignment.positive().any() {
        return None;
    }
    Some(
        finish.specular
            * power(alignment.within(cosine.constant(0.0), cosine.constant(1.0)), finish.shininess),
    )
}

/// `k / (1 + distance)ⁿ`.
#[inline(always)]
fn falloff<L: Lanes>([k, n]: [L::Scalar; 2], distance: L) -> L {
    // The power grows rather than shrinks, which keeps its digits in fixed point.
    distance.with(k) / power(distance.constant(1.0) + distance, distance.with(n))
}
