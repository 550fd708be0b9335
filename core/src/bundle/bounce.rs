//! Follows a bundle through mirrors and glass. Its reflected rays go on as one bundle, and its
//! refracted rays as another.

use super::objects::cast_bundle;
use super::shade::{Tally, shade};
use super::{Bundle, Flight, PACKETS, put};
use crate::algebra::{Vector, each};
use crate::bounce::{Fork, Leg, MOST_WAITING};
use crate::number::{Lanes, Mask, outline};
use crate::records::Records;
use crate::shape::Goal;
use arrayvec::ArrayVec;

/// Legs, each with the number of the packet whose path it is on.
type Legs<L, const N: usize> = Bundle<(usize, Leg<L, N>)>;

/// Adds what rays from the eye see, given their hits, but for the air on their way there.
#[inline(always)]
pub fn follow<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flights: &mut Bundle<Flight<L, N>>,
    tally: &mut Tally<L>,
) {
    if !flights.iter().any(|flight| flight.found().any()) {
        return;
    }
    let like = flights[0].near;
    outline!(like.token(), move || {
        let (packets, mut sums) = (flights.len(), [Vector([like.constant(0.0); 3]); PACKETS]);
        let (mut legs, mut waiting) = (Legs::new(), ArrayVec::<_, MOST_WAITING>::new());
        for (packet, flight) in flights.iter().enumerate() {
            put(&mut legs, (packet, Leg::from_eye(&flight.ray, scene.shading.bounces)));
        }
        loop {
            for next in arrive(scene, &legs, flights, &mut sums) {
                if !next.is_empty() {
                    put(&mut waiting, next);
                }
            }
            let Some(next) = waiting.pop() else { break };
            legs = next;
            cast_legs(scene, &legs, flights);
        }
        for (packet, sum) in sums[..packets].iter().enumerate() {
            tally.add(packet, each!(i => sum[i].min(like.constant(1.0))));
        }
    })
}

/// Adds what the legs see at their own hits, and returns the refracted and the reflected ones.
#[inline(always)]
fn arrive<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    legs: &Legs<L, N>,
    flights: &mut [Flight<L, N>],
    sums: &mut [Vector<L, 3>; PACKETS],
) -> [Legs<L, N>; 2] {
    let (mut onward, zero) = ([Legs::new(), Legs::new()], sums[0][0].constant(0.0));
    let (mut sightings, mut weights, mut own) = (Bundle::new(), Bundle::new(), Tally::new(zero));
    for ((packet, leg), flight) in legs.iter().zip(&mut *flights) {
        if let Some(color) = leg.in_the_air(scene, &flight.contact()) {
            sums[*packet] = each!(i => color[i].mul_add(leg.weight[i], sums[*packet][i]));
        }
        let mut fork = Fork::none(leg);
        leg.arrive(scene, &flight.contact(), &mut fork);
        for (legs, next) in onward.iter_mut().zip(&fork.legs) {
            if let Some(next) = next {
                put(legs, (*packet, *next));
            }
        }
        flight.forget(fork.is_unseen);
        put(&mut sightings, fork.sighting);
        put(&mut weights, (*packet, Vector::select(fork.is_unseen, Vector([zero; 3]), leg.weight)));
    }
    shade(scene, flights, &sightings, &mut own);
    for (index, &(packet, weight)) in weights.iter().enumerate() {
        let color = own.of_one_ray(scene, index);
        sums[packet] = each!(i => color[i].mul_add(weight[i], sums[packet][i]));
    }
    onward
}

#[inline(always)]
fn cast_legs<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    legs: &Legs<L, N>,
    flights: &mut Bundle<Flight<L, N>>,
) {
    let mut departures = Bundle::new();
    flights.clear();
    for (_, leg) in legs {
        put(flights, Flight::new(leg.ray, leg.span()));
        put(&mut departures, leg.departure);
    }
    cast_bundle(scene, flights, &departures, Goal::Nearest);

    let (mut looks, mut indices) = (Bundle::new(), Bundle::new());
    departures.clear();
    for (index, (_, leg)) in legs.iter().enumerate() {
        if let Some((span, departure)) = leg.second_look(&flights[index].contact()) {
            put(&mut looks, Flight::new(leg.ray, span));
            put(&mut departures, departure);
            put(&mut indices, index);
        }
    }
    cast_bundle(scene, &mut looks, &departures, Goal::Nearest);
    for (look, &index) in looks.iter().zip(&indices) {
        let mut own = look.contact();
        own.found = legs[index].1.is_own(&own);
        flights[index].advance(&own, Goal::Nearest);
    }
}
