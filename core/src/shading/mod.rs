//! The colour of a hit, by Phong's model or by falloff.

mod arrival;
mod power;

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Scalar};
use crate::scene::Records;
use crate::scene::cast::Contact;
use crate::scene::material::Finish;
use crate::shape::{Goal, Ray, Span};
use arrival::Arrival;
use power::power;

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// The colour that each ray sees, as the shading model works on it, each channel from 0 to 1.
    #[inline(always)]
    pub(crate) fn shade<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        contact: &Contact<L>,
    ) -> Vector<L, 3> {
        let (token, one) = (contact.distance.token(), contact.distance.constant(1.0));
        let background = self.shading.background.splat(token);
        if !contact.found.any() {
            return background;
        }
        let surface = self.surface(ray, contact);
        let from_behind = surface.normal.dot(ray.direction).positive();
        let normal = each!(i => surface.normal[i].negate_where(from_behind));
        let point = ray.at(contact.distance);

        let mut scattered = self.shading.ambient.splat(token) + Vector([surface.finish.glow; 3]);
        let mut mirrored = Vector([one.constant(0.0); 3]);
        for light in self.lights {
            let arrival = Arrival::of(light, point);
            let cosine = normal.dot(arrival.toward_light);
            let mut lit = contact.found & cosine.positive() & arrival.strength.positive();
            if light.shadows && lit.any() {
                // Skipping the ray's start, rather than lifting it, leaves shadows' edges where they are.
                let span = Span {
                    active: lit,
                    near: surface.clearance / cosine.nonzero(),
                    far: arrival.distance - surface.clearance,
                };
                lit = lit
                    & !self
                        .cast(
                            &Ray { origin: point, direction: arrival.toward_light },
                            &span,
                            Goal::Any,
                        )
                        .found;
            }
            if !lit.any() {
                continue;
            }
            let (diffuse, specular) = match self.shading.falloff {
                Some(_) if arrival.is_distant => (one, one.constant(0.0)),
                Some(constants) => (falloff(constants, arrival.distance), one.constant(0.0)),
                None => phong(&surface.finish, cosine, normal, arrival.toward_light, ray.direction),
            };
            let color = light.color.splat(token);
            scattered =
                Vector::select(lit, scattered.along(color, arrival.strength * diffuse), scattered);
            mirrored =
                Vector::select(lit, mirrored.along(color, arrival.strength * specular), mirrored);
        }

        let color: Vector<L, 3> = match self.shading.falloff {
            Some(constants) => {
                each!(i => scattered[i].min(one) * surface.color[i])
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

/// The shares of a light that are scattered and mirrored towards the eye.
#[inline(always)]
fn phong<L: Lanes, const N: usize>(
    finish: &Finish<L>,
    cosine: L,
    normal: Vector<L, N>,
    toward_light: Vector<L, N>,
    view: Vector<L, N>,
) -> (L, L) {
    let alignment = toward_light.dot(view) - (cosine + cosine) * normal.dot(view);
    let (zero, one) = (cosine.constant(0.0), cosine.constant(1.0));
    let shines = alignment.positive() & finish.specular.positive();
    let highlight =
        if shines.any() { power(alignment.within(zero, one), finish.shininess) } else { zero };
    (finish.diffuse * cosine, finish.specular * highlight)
}

/// `k / (1 + distance)ⁿ`.
#[inline(always)]
fn falloff<L: Lanes>([k, n]: [L::Scalar; 2], distance: L) -> L {
    // The power grows rather than shrinks, which keeps its digits in fixed point.
    distance.with(k) / power(distance.constant(1.0) + distance, distance.with(n))
}
