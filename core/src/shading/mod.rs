//! The colour of a hit, by Phong's model or by falloff.

mod arrival;
mod power;

use crate::algebra::{Vector, each};
use crate::cast::{Contact, Departure, is_blocked, surface_at};
use crate::number::fixed_or_float::{add_channel, quotient_or_more, rough_quotient};
use crate::number::{Lanes, Mask, Precision, Scalar, outline};
use crate::records::{Finish, LightRecord, Records};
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
    /// The lanes that see it from its outer side.
    is_outside: L::Mask,
}

/// The colour that each ray sees, as the shading model works on it, each channel from 0 to 1.
#[inline(always)]
pub fn shade<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
) -> Vector<L, 3> {
    let (token, one) = (contact.distance.token(), contact.distance.constant(1.0));
    let background = scene.shading.background.splat(token);
    if !contact.found.any() {
        return background;
    }
    let color = match scene.shading.falloff.get() {
        Some(&constants) => outline!(token, || {
            let site = new_site(scene, ray, contact);
            by_falloff(
                scene,
                constants,
                &site.spot,
                #[inline(always)]
                |_, light| unblocked_arrival(scene, light, &site),
            )
        }),
        None => outline!(token, || {
            let site = new_site(scene, ray, contact);
            by_phong(
                scene,
                &site.spot,
                #[inline(always)]
                |_, light| unblocked_arrival(scene, light, &site),
            )
        }),
    };
    Vector::select(contact.found, each!(i => color[i].min(one)), background)
}

/// The colour of a point that the polygon pipeline found, given the share of each light, by its
/// index, that gets past what is in the way.
pub fn shade_spot<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    spot: &Spot<S, N>,
    unshadowed: impl Fn(usize) -> S,
) -> Vector<S, 3> {
    let arrival = |index: usize, light: &LightRecord<S, N>| {
        let arrival = Arrival::of(light, spot.point);
        let cosine = spot.normal.unchecked_dot(arrival.toward_light);
        cosine.positive().then(|| {
            (Arrival { strength: arrival.strength * unshadowed(index), ..arrival }, cosine)
        })
    };
    let color = match scene.shading.falloff.get() {
        Some(&constants) => by_falloff(scene, constants, spot, arrival),
        None => by_phong(scene, spot, arrival),
    };
    each!(i => color[i].min(S::from_int(1)))
}

/// `arrival` gives how a light arrives and its cosine with the normal, unless it reaches no lane.
#[inline(always)]
fn by_falloff<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    constants: [L::Scalar; 2],
    spot: &Spot<L, N>,
    arrival: impl Fn(usize, &LightRecord<L::Scalar, N>) -> Option<(Arrival<L, N>, L)>,
) -> Vector<L, 3> {
    let one = spot.distance.constant(1.0);
    let mut sum = scene.shading.ambient.splat(one.token()) + Vector([spot.finish.glow; 3]);
    for (index, light) in scene.lights.iter().enumerate() {
        let Some((arrival, _)) = arrival(index, light) else { continue };
        let strength = if arrival.is_distant {
            arrival.strength
        } else {
            arrival.strength * falloff(constants, arrival.distance)
        };
        sum = add_light(sum, strength, &light.color);
    }
    let dimming = falloff(constants, spot.distance);
    each!(i => dimming.unchecked_mul(sum[i].min(one).unchecked_mul(spot.color[i])))
}

#[inline(always)]
fn by_phong<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    spot: &Spot<L, N>,
    arrival: impl Fn(usize, &LightRecord<L::Scalar, N>) -> Option<(Arrival<L, N>, L)>,
) -> Vector<L, 3> {
    let zero = spot.distance.constant(0.0);
    let mut scattered = scene.shading.ambient.splat(zero.token()) + Vector([spot.finish.glow; 3]);
    let mut mirrored = Vector([zero; 3]);
    for (index, light) in scene.lights.iter().enumerate() {
        let Some((arrival, cosine)) = arrival(index, light) else { continue };
        let diffuse = (arrival.strength * spot.finish.diffuse).unchecked_mul(cosine.max(zero));
        scattered = add_light(scattered, diffuse, &light.color);
        if let Some(highlight) =
            highlight(&spot.finish, cosine, spot.normal, arrival.toward_light, spot.view)
        {
            mirrored = add_light(mirrored, arrival.strength * highlight, &light.color);
        }
    }
    each!(i => scattered[i].unchecked_mul(spot.color[i]) + mirrored[i])
}

/// How a light arrives, with no strength in the lanes that it does not reach, and its cosine
/// with the normal. None if it reaches no lane.
#[inline(always)]
fn unblocked_arrival<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    light: &LightRecord<L::Scalar, N>,
    site: &Site<L, N>,
) -> Option<(Arrival<L, N>, L)> {
    let mut arrival = Arrival::of(light, site.spot.point);
    let cosine = site.spot.normal.unchecked_dot(arrival.toward_light);
    let mut lit = site.found & cosine.positive() & arrival.strength.positive();
    if light.shadows && lit.any() {
        // The ray skips the stretch over which it is still within rounding of its own surface.
        // Lifting its origin off the surface would do too, but would move the shadows' edges.
        let span = Span {
            active: lit,
            near: quotient_or_more(site.clearance, cosine),
            far: arrival.distance.unchecked_sub(site.clearance),
        };
        let mut near = span.near;
        if N == 3 && site.bulge.positive().any() {
            near = near + quotient_or_more(site.bulge, cosine);
        }
        near = L::select(site.is_left_behind, near.constant(L::Scalar::MAX), near);
        let ray = Ray { origin: site.spot.point, direction: arrival.toward_light };
        let departure = Departure { object: site.object, near, is_outside: site.is_outside };
        lit = lit & !is_blocked(scene, departure, &ray, &span);
    }
    arrival.strength = L::select(lit, arrival.strength, cosine.constant(0.0));
    lit.any().then_some((arrival, cosine))
}

#[inline(always)]
fn new_site<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
) -> Site<L, N> {
    let surface = surface_at(scene, ray, contact);
    let (mut point, mut from_behind) = (ray.origin, L::mask(contact.distance.token(), false));
    if !scene.lights.is_empty() {
        point = ray.origin.unchecked_along(ray.direction, contact.distance);
        from_behind = surface.edge_on.below(surface.normal.unchecked_dot(ray.direction));
    }
    Site {
        found: contact.found,
        spot: Spot {
            point,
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
        is_outside: !from_behind,
    }
}

/// `sum + strength · color`.
#[inline(always)]
fn add_light<L: Lanes>(
    sum: Vector<L, 3>,
    strength: L,
    color: &Vector<L::Scalar, 3>,
) -> Vector<L, 3> {
    each!(i => add_channel(sum[i], strength, color[i]))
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
    let alignment = toward_light.unchecked_dot(view)
        - (cosine + cosine).unchecked_mul(normal.unchecked_dot(view));
    if !alignment.positive().any() {
        return None;
    }
    let alignment = alignment.within(cosine.constant(0.0), cosine.constant(1.0));
    Some(finish.specular * power(alignment, finish.shininess))
}

/// `k / (1 + distance)ⁿ`.
#[inline(always)]
fn falloff<L: Lanes>([k, n]: [L::Scalar; 2], distance: L) -> L {
    // Dividing by the power, not raising the reciprocal to it, keeps more digits in fixed point.
    rough_quotient(distance.with(k), power(distance.constant(1.0) + distance, distance.with(n)))
}
