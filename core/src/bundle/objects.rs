//! Casts a bundle through a scene's objects.

use super::body::cast_at_body;
use super::walk::Walk;
use super::{Bundle, Flight, put};
use crate::cast::{Contact, Departure, cast_alone, on_ball, on_flat, span_in_body};
use crate::number::{Lanes, Mask, Precision, each_bit, outline};
use crate::records::{Form, Records};
use crate::shape::{Goal, Span};

/// Among more objects than this, rays that have parted ways seldom meet the same one, and go alone.
const FEW_OBJECTS: usize = 64;

/// Rays that start on a surface have a departure for each packet. Others have none.
#[inline(always)]
pub fn cast_bundle<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flights: &mut [Flight<L, N>],
    departures: &[Departure<L>],
    goal: Goal,
) {
    let (Some(root), [first, ..]) = (&scene.root, &*flights) else { return };
    let token = first.near.token();
    if root.link.is_item() {
        try_object(scene, (root.link.index(), (1 << flights.len()) - 1), flights, departures, goal);
        return;
    }
    outline!(token, || {
        let mut walk = Walk::new((scene.nodes, root), flights);
        if scene.objects.len() > FEW_OBJECTS {
            for packet in each_bit(walk.dismiss_strays()) {
                ray_by_ray(scene, &mut flights[packet], departures.get(packet), goal);
            }
        }
        while let Some((leaf, packets)) = walk.next(flights) {
            if try_object(scene, (leaf.index(), packets), flights, departures, goal) {
                walk.shorten(flights);
            }
        }
    })
}

#[inline(always)]
fn ray_by_ray<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flight: &mut Flight<L, N>,
    departure: Option<&Departure<L>>,
    goal: Goal,
) {
    for lane in each_bit(flight.span().active.bits()) {
        let span = Span { active: true, near: flight.near.lane(lane), far: flight.far.lane(lane) };
        let departure = departure.map_or(
            Departure::nowhere(&span),
            #[inline(always)]
            |all| Departure {
                object: all.object.lane(lane),
                near: all.near.lane(lane),
                is_outside: all.is_outside.bits() >> lane & 1 == 1,
            },
        );
        flight.advance_lane(
            lane,
            &cast_alone(scene, departure, &flight.ray.lane(lane), &span, goal),
            goal,
        );
    }
}

/// Takes some packets' hits on one object, and says whether there are any.
#[inline(always)]
fn try_object<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (index, packets): (usize, u64),
    flights: &mut [Flight<L, N>],
    departures: &[Departure<L>],
    goal: Goal,
) -> bool {
    let (Some(object), token) = (scene.objects.get(index), flights[0].near.token()) else {
        return false;
    };
    if departures.first().is_some_and(|departure| departure.passes(scene, object, goal)) {
        return false;
    }
    outline!(token, move || {
        let (tag, mut has_hit) = (L::splat(token, L::Scalar::tag(index as u32)), false);
        let (mut inside, mut ways_back) = (Bundle::new(), Bundle::new());
        for packet in each_bit(packets) {
            let flight = &mut flights[packet];
            let (mut stretch, is_leaving) = match departures.get(packet) {
                Some(departure) => departure.stretch_for(index, &flight.span()),
                None => (flight.span(), L::mask(token, false)),
            };
            stretch.active = stretch.near.at_most(stretch.far);
            if !stretch.active.any() {
                continue;
            }
            let hits = if object.form.is_flat() {
                on_flat(object, &flight.ray, &stretch, goal)
            } else {
                let local = object.placement.enter(&flight.ray);
                if const { N == 3 }
                    && let Form::Body(body) = &object.form
                {
                    if let Some(span) = span_in_body(body, &local, (stretch, is_leaving)) {
                        let radius = tag.with(body.radius);
                        let (near, far) = (span.near.max(-radius), span.far.min(radius));
                        put(
                            &mut inside,
                            Flight::new(local.ray.resized(), Span { near, far, ..span }),
                        );
                        put(&mut ways_back, (packet, local.ruler));
                    }
                    continue;
                }
                on_ball(&local, &stretch, goal)
            };
            if let Some(hits) = hits {
                flight.advance(&Contact { object: tag, ..hits }, goal);
                has_hit |= hits.found.any();
            }
        }
        if const { N == 3 }
            && let (Form::Body(body), [_, ..]) = (&object.form, &*inside)
        {
            cast_at_body(scene, body, &mut inside, goal);
            for (local, (packet, ruler)) in inside.iter().zip(&ways_back) {
                if local.found().any() {
                    let flight = &mut flights[*packet];
                    let distance = ruler.world_distance(local.far).max(flight.near);
                    let (found, piece, place) = (local.found(), local.piece, local.place.resized());
                    flight.advance(&Contact { found, distance, object: tag, piece, place }, goal);
                    has_hit = true;
                }
            }
        }
        has_hit
    })
}
