//! Shades a bundle's hits, with a bundle of shadow rays for each light.

use super::objects::cast_bundle;
use super::{Bundle, Flight, PACKETS, put};
use crate::algebra::Vector;
use crate::cast::{detail_at, painted, view_for_lights};
use crate::number::{Lanes, Mask, outline};
use crate::records::Records;
use crate::shading::{Falloff, Glow, Model, Phong, Sighting, Site, sees};
use crate::shape::Goal;

/// Each packet's sum of colours, and its count of the rays in that. The others saw only background.
pub struct Tally<L> {
    pub sums: [Vector<L, 3>; PACKETS],
    pub counts: [i32; PACKETS],
}

impl<L: Lanes> Tally<L> {
    #[inline(always)]
    pub fn new(like: L) -> Self {
        Self { sums: [Vector([like.constant(0.0); 3]); PACKETS], counts: [0; PACKETS] }
    }

    #[inline(always)]
    pub fn add(&mut self, packet: usize, color: Vector<L, 3>) {
        self.sums[packet % PACKETS] = self.sums[packet % PACKETS] + color;
        self.counts[packet % PACKETS] += 1;
    }

    /// What a packet sees that has been shaded once.
    #[inline(always)]
    pub fn of_one_ray<const N: usize>(
        &self,
        scene: &Records<'_, L::Scalar, N>,
        packet: usize,
    ) -> Vector<L, 3> {
        let sum = self.sums[packet % PACKETS];
        if self.counts[packet % PACKETS] == 0 { seen_by_miss(scene, sum[0]) } else { sum }
    }
}

/// Adds each packet that has hit something. Each has a sighting, if the scene has mirrors or glass.
#[inline(always)]
pub fn shade<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flights: &[Flight<L, N>],
    sightings: &[Sighting<L>],
    tally: &mut Tally<L>,
) {
    outline!(tally.sums[0][0].token(), move || shade_hits(scene, flights, sightings, tally))
}

#[inline(always)]
fn shade_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flights: &[Flight<L, N>],
    sightings: &[Sighting<L>],
    tally: &mut Tally<L>,
) {
    let mut details = Bundle::new();
    for (packet, flight) in flights.iter().enumerate() {
        if flight.found().any() {
            let detail = detail_at(scene, &flight.contact(), view_for_lights(scene, &flight.ray));
            put(&mut details, (packet, flight, detail));
        }
    }
    if details.is_empty() {
        return;
    }
    let (mut sites, mut glows) = (Bundle::new(), Bundle::new());
    for (packet, flight, detail) in &details {
        let site = Site::new(scene, &flight.ray, &flight.contact(), Some(detail));
        put(&mut glows, (*packet, Glow::unlit(&scene.shading, &site.spot)));
        put(&mut sites, site);
    }
    if !scene.paints.is_empty() {
        for (Site { spot, .. }, (_, flight, _)) in sites.iter_mut().zip(&details) {
            spot.color = painted(scene, (&flight.ray, &flight.contact()), spot.color);
        }
    }
    if !sightings.is_empty() {
        for (site, &(packet, _)) in sites.iter_mut().zip(&glows) {
            sightings[packet].apply(&mut site.spot);
        }
    }
    let falloff = scene.shading.falloff.get().map(|&constants| Falloff(constants));
    for light in scene.lights {
        let (mut arrivals, mut shadows, mut departures) =
            (Bundle::new(), Bundle::new(), Bundle::new());
        for (index, site) in sites.iter().enumerate() {
            let (arrival, lanes) = site.facing(light);
            if !lanes.any() {
                continue;
            }
            if light.shadows {
                let (ray, span, departure) = site.shadow_ray(&arrival, lanes);
                put(&mut shadows, Flight::new(ray, span));
                put(&mut departures, departure);
            }
            put(&mut arrivals, (index, arrival, lanes));
        }
        cast_bundle(scene, &mut shadows, &departures, Goal::Any);
        for (place, &(index, arrival, mut lanes)) in arrivals.iter().enumerate() {
            if let Some(shadow) = shadows.get(place) {
                lanes = lanes & !shadow.found();
            }
            let Some(arrival) = arrival.in_lanes(lanes) else { continue };
            let (spot, glow) = (&sites[index].spot, &mut glows[index].1);
            match &falloff {
                Some(falloff) => falloff.add(glow, spot, &arrival, &light.color),
                None => Phong.add(glow, spot, &arrival, &light.color),
            }
        }
    }
    for (Site { found, spot, .. }, (packet, glow)) in sites.iter().zip(&glows) {
        let color = sees(
            scene,
            spot.distance.token(),
            *found,
            #[inline(always)]
            || match &falloff {
                Some(falloff) => falloff.color(glow, spot),
                None => Phong.color(glow, spot),
            },
        );
        tally.add(*packet, color);
    }
}

/// What a packet sees that has hit nothing, and so is not counted.
#[inline(always)]
pub fn seen_by_miss<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    like: L,
) -> Vector<L, 3> {
    sees(
        scene,
        like.token(),
        L::mask(like.token(), false),
        #[inline(always)]
        || Vector([like; 3]),
    )
}
