//! The colour of a hit, by Phong's model or by falloff.

mod arrival;
mod power;

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Precision, Scalar};
use crate::scene::Records;
use crate::scene::cast::{Contact, Departure};
use crate::scene::light::LightRecord;
use crate::scene::material::Finish;
use crate::shape::{Ray, Span};
use arrival::Arrival;
use power::power;

/// A point of a surface, as the shading models see it.
pub struct Spot<L: Lanes, const N: usize> {
    pub point: Vector<L, N>,
    /// On the eye's side.
    pub normal: Vector<L, N>,
    /// The unit direction from the eye, and the distance.
    pub view: Vector<L, N>,
    pub distance: L,
    pub color: Vector<L, 3>,
    pub finish: Finish<L>,
}

/// A hit, with what its shadow rays need.
struct Site<L: Lanes, const N: usize> {
    found: L::Mask,
    spot: Spot<L, N>,
    clearance: L,
    bulge: L,
    /// The object's index, as a tag, and the lanes in which no shadow ray can meet it again.
    object: L,
    is_left_behind: L::Mask,
}

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// The colour that each ray sees, as the shading model works on it, each channel from 0 to 1.
    #[inline(always)]
    pub(crate) fn shade<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        contact: &Contact<L, N>,
    ) -> Vector<L, 3> {
        let (token, one) = (contact.distance.token(), contact.distance.constant(1.0));
        let background = self.shading.background.splat(token);
        if !contact.found.any() {
            return background;
        }
        let color = match self.shading.falloff {
            Some(constants) => L::outline(
                token,
                #[inline(always)]
                || {
                    let site = self.site(ray, contact);
                    self.by_falloff(
                        constants,
                        &site.spot,
                        #[inline(always)]
                        |_, light| self.arrival(light, &site),
                    )
                },
            ),
            None => L::outline(
                token,
                #[inline(always)]
                || {
                    let site = self.site(ray, contact);
                    self.by_phong(
                        &site.spot,
                        #[inline(always)]
                        |_, light| self.arrival(light, &site),
                    )
                },
            ),
        };
        Vector::select(contact.found, each!(i => color[i].min(one)), background)
    }

    /// The colour of a point that the polygon pipeline found, given the share of each light, by its
    /// index, that gets past what is in the way.
    pub(crate) fn shade_spot(
        &self,
        spot: &Spot<S, N>,
        unshadowed: impl Fn(usize) -> S,
    ) -> Vector<S, 3> {
        let arrival = |index: usize, light: &LightRecord<S, N>| {
            let arrival = Arrival::of(light, spot.point);
            let cosine = spot.normal.project(arrival.toward_light);
            cosine.positive().then(|| {
                (Arrival { strength: arrival.strength * unshadowed(index), ..arrival }, cosine)
            })
        };
        let color = match self.shading.falloff {
            Some(constants) => self.by_falloff(constants, spot, arrival),
            None => self.by_phong(spot, arrival),
        };
        each!(i => color[i].min(S::from_int(1)))
    }

    /// `arrival` gives how a light arrives and its cosine with the normal, unless it reaches no lane.
    #[inline(always)]
    fn by_falloff<L: Lanes<Scalar = S>>(
        &self,
        constants: [S; 2],
        spot: &Spot<L, N>,
        arrival: impl Fn(usize, &LightRecord<S, N>) -> Option<(Arrival<L, N>, L)>,
    ) -> Vector<L, 3> {
        let one = spot.distance.constant(1.0);
        let mut sum = self.shading.ambient.splat(one.token()) + Vector([spot.finish.glow; 3]);
        for (index, light) in self.lights.iter().enumerate() {
            let Some((arrival, _)) = arrival(index, light) else { continue };
            let strength = if arrival.is_distant {
                arrival.strength
            } else {
                arrival.strength * falloff(constants, arrival.distance)
            };
            sum = add_light(sum, strength, &light.color);
        }
        let dimming = falloff(constants, spot.distance);
        each!(i => dimming.share(sum[i].min(one).share(spot.color[i])))
    }

    #[inline(always)]
    fn by_phong<L: Lanes<Scalar = S>>(
        &self,
        spot: &Spot<L, N>,
        arrival: impl Fn(usize, &LightRecord<S, N>) -> Option<(Arrival<L, N>, L)>,
    ) -> Vector<L, 3> {
        let zero = spot.distance.constant(0.0);
        let mut scattered =
            self.shading.ambient.splat(zero.token()) + Vector([spot.finish.glow; 3]);
        let mut mirrored = Vector([zero; 3]);
        for (index, light) in self.lights.iter().enumerate() {
            let Some((arrival, cosine)) = arrival(index, light) else { continue };
            let diffuse = (arrival.strength * spot.finish.diffuse).share(cosine.max(zero));
            scattered = add_light(scattered, diffuse, &light.color);
            if let Some(highlight) =
                highlight(&spot.finish, cosine, spot.normal, arrival.toward_light, spot.view)
            {
                mirrored = add_light(mirrored, arrival.strength * highlight, &light.color);
            }
        }
        each!(i => scattered[i].share(spot.color[i]) + mirrored[i])
    }

    /// How a light arrives, with no strength in the lanes that it does not reach, and its cosine
    /// with the normal. None if it reaches no lane.
    #[inline(always)]
    fn arrival<L: Lanes<Scalar = S>>(
        &self,
        light: &LightRecord<S, N>,
        site: &Site<L, N>,
    ) -> Option<(Arrival<L, N>, L)> {
        let mut arrival = Arrival::of(light, site.spot.point);
        let cosine = site.spot.normal.project(arrival.toward_light);
        let mut lit = site.found & cosine.positive() & arrival.strength.positive();
        if light.shadows && lit.any() {
            // Skipping the ray's start, rather than lifting it, leaves shadows' edges where they are.
            let span = Span {
                active: lit,
                near: clear_of(site.clearance, cosine),
                far: arrival.distance.minus(site.clearance),
            };
            let mut near = span.near;
            if N == 3 && site.bulge.positive().any() {
                near = near + clear_of(site.bulge, cosine);
            }
            near = L::select(site.is_left_behind, near.constant(S::MAX), near);
            lit = lit
                & !self.is_blocked(
                    Departure { object: site.object, near },
                    &Ray { origin: site.spot.point, direction: arrival.toward_light },
                    &span,
                );
        }
        arrival.strength = L::select(lit, arrival.strength, cosine.constant(0.0));
        lit.any().then_some((arrival, cosine))
    }

    #[inline(always)]
    fn site<L: Lanes<Scalar = S>>(&self, ray: &Ray<L, N>, contact: &Contact<L, N>) -> Site<L, N> {
        let surface = self.surface(ray, contact);
        let from_behind = surface.edge_on.below(surface.normal.project(ray.direction));
        Site {
            found: contact.found,
            spot: Spot {
                point: ray.origin.advanced(ray.direction, contact.distance),
                normal: each!(i => surface.normal[i].negate_where(from_behind)),
                view: ray.direction,
                distance: contact.distance,
                color: surface.color,
                finish: surface.finish,
            },
            clearance: surface.clearance,
            bulge: surface.bulge,
            object: contact.object,
            is_left_behind: surface.convex & !from_behind,
        }
    }
}

/// `sum + strength · color`. Coloured lights often have a channel at nothing or at full.
#[inline(always)]
fn add_light<L: Lanes>(
    sum: Vector<L, 3>,
    strength: L,
    color: &Vector<L::Scalar, 3>,
) -> Vector<L, 3> {
    each!(i => match color[i] {
        channel if !L::Scalar::IS_FIXED => strength.mul_add(strength.with(channel), sum[i]),
        channel if channel == L::Scalar::default() => sum[i],
        channel if channel == L::Scalar::from_f64(1.0) => sum[i] + strength,
        channel => sum[i] + strength.share(strength.with(channel)),
    })
}

/// How far a shadow ray goes before it is clear of its own surface, and of any that touch it.
#[inline(always)]
fn clear_of<L: Lanes>(clearance: L, cosine: L) -> L {
    // In fixed point, only a shallow angle or a wide clearance is worth a division.
    let is_dear =
        cosine.below(cosine.constant(0.25)) | cosine.constant(1.0 / 256.0).below(clearance);
    if L::Scalar::IS_FIXED && !is_dear.any() {
        return clearance.share(cosine.constant(4.0));
    }
    clearance / cosine.nonzero()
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
    distance.with(k).rough_quotient(power(distance.constant(1.0) + distance, distance.with(n)))
}
