//! The colour of a hit, by Phong's model or by falloff.

mod arrival;
mod models;
mod power;
mod side;
mod site;

pub use arrival::Arrival;
pub use models::{Falloff, Glow, Model, Phong};
pub use site::Site;

use crate::algebra::{Vector, each};
use crate::cast::{Contact, is_blocked, painted};
use crate::number::{Lanes, Mask, Scalar, outline};
use crate::records::{Finish, LightRecord, Records};
use crate::shape::Ray;

/// A point of a surface, as the shading models see it.
pub struct ShadingPoint<L: Lanes, const N: usize> {
    pub point: Vector<L, N>,
    /// On the eye's side.
    pub normal: Vector<L, N>,
    /// The unit direction from the eye, and the distance.
    pub view: Vector<L, N>,
    pub distance: L,
    /// The cosine between that direction and the normal.
    pub view_cosine: L,
    pub color: Vector<L, 3>,
    pub finish: Finish<L>,
}

/// How a hit is seen in a scene with mirrors or glass.
#[derive(Clone, Copy)]
pub struct Sighting<L> {
    /// The length of the path from the eye to the ray's origin.
    pub travelled: L,
    /// The share that the surface neither reflects nor refracts.
    pub scattered: L,
}

impl<L: Lanes> Sighting<L> {
    #[inline(always)]
    pub fn apply<const N: usize>(&self, spot: &mut ShadingPoint<L, N>) {
        spot.distance = spot.distance + self.travelled;
        spot.color = each!(i => spot.color[i].unchecked_mul(self.scattered));
    }
}

/// What a leg of a path sees: in the lanes that have `found` a surface its `lit` colour, and in the others
/// the background. Each channel is from 0 to 1.
#[inline(always)]
pub fn sees<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    token: L::Token,
    found: L::Mask,
    lit: impl FnOnce() -> Vector<L, 3>,
) -> Vector<L, 3> {
    if !found.any() {
        return scene.shading.background.splat(token);
    }
    let color = lit();
    let color = each!(i => color[i].min(color[i].constant(1.0)));
    Vector::select(found, color, scene.shading.background.splat(token))
}

/// What a lone ray sees up to its own hit, as the shading model works on it.
#[inline(always)]
pub fn shade<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
    sighting: Option<&Sighting<L>>,
) -> Vector<L, 3> {
    let token = contact.distance.token();
    sees(
        scene,
        token,
        contact.found,
        #[inline(always)]
        || match scene.shading.falloff.get() {
            Some(&constants) => {
                outline!(token, || lit_site(scene, Falloff(constants), ray, contact, sighting))
            }
            None => outline!(token, || lit_site(scene, Phong, ray, contact, sighting)),
        },
    )
}

/// The colour of a point that the polygon pipeline found, given the share of each light, by its
/// index, that gets past what is in the way.
pub fn shade_spot<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    spot: &ShadingPoint<S, N>,
    unshadowed: impl Fn(usize) -> S,
) -> Vector<S, 3> {
    let arrival = |index: usize, light: &LightRecord<S, N>| {
        let arrival = Arrival::of(light, spot.point, spot.normal);
        let strength = |arrival: &Arrival<S, N>| arrival.strength * unshadowed(index);
        arrival.cosine.positive().then(|| Arrival { strength: strength(&arrival), ..arrival })
    };
    let color = match scene.shading.falloff.get() {
        Some(&constants) => lit(scene, Falloff(constants), spot, arrival),
        None => lit(scene, Phong, spot, arrival),
    };
    each!(i => color[i].min(S::from_int(1)))
}

#[inline(always)]
fn lit_site<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    model: impl Model<L>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
    sighting: Option<&Sighting<L>>,
) -> Vector<L, 3> {
    // Saying so again here lets the compiler drop every choice between a hit and a miss.
    let hit = Contact { found: L::mask(contact.distance.token(), true), ..*contact };
    let mut site = Site::new(scene, ray, &hit, None);
    site.spot.color = painted(scene, (ray, contact), site.spot.color);
    if let Some(sighting) = sighting {
        sighting.apply(&mut site.spot);
    }
    lit(
        scene,
        model,
        &site.spot,
        #[inline(always)]
        |_, light| {
            let (arrival, mut lanes) = site.facing(light);
            if light.shadows && lanes.any() {
                let (ray, span, departure) = site.shadow_ray(&arrival, lanes);
                lanes = lanes & !is_blocked(scene, departure, &ray, &span);
            }
            arrival.in_lanes(lanes)
        },
    )
}

/// `arrival` gives how a light arrives, unless it reaches no lane.
#[inline(always)]
fn lit<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    model: impl Model<L>,
    spot: &ShadingPoint<L, N>,
    arrival: impl Fn(usize, &LightRecord<L::Scalar, N>) -> Option<Arrival<L, N>>,
) -> Vector<L, 3> {
    let mut glow = Glow::unlit(&scene.shading, spot);
    for (index, light) in scene.lights.iter().enumerate() {
        if let Some(arrival) = arrival(index, light) {
            model.add(&mut glow, spot, &arrival, &light.color);
        }
    }
    model.color(&glow, spot)
}
