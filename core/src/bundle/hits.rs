//! Casts a caller's rays.

use super::objects::cast_bundle;
use super::{Bundle, Flight, packets_in_bundle, put};
use crate::algebra::each;
use crate::cast::{Departure, Detail, cast_alone, detail_at, nearest_hit};
use crate::number::{Lanes, Mask, Precision, each_bit, gather, in_packets, per_lane};
use crate::records::Records;
use crate::shape::{Goal, Hit, Ray, Span};

/// Finds each ray's nearest hit.
#[inline(always)]
pub fn nearest_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    token: L::Token,
    rays: &[Ray<L::Scalar, N>],
    hits: &mut [Option<Hit<L::Scalar, N>>],
) {
    if const { L::WIDTH == 1 } {
        return rays.iter().zip(hits).for_each(|(ray, hit)| *hit = nearest_hit(scene, ray));
    }
    in_bundles(
        (scene, Goal::Nearest),
        (rays, hits),
        #[inline(always)]
        |rays| {
            Flight::new(
                packet_of(
                    token,
                    rays,
                    #[inline(always)]
                    |ray| ray,
                ),
                Span::<L>::whole(token, L::mask(token, true)),
            )
        },
        #[inline(always)]
        |flights, hits| fill_hits(scene, flights, hits),
    );
}

/// Finds whether each ray meets anything within its own distance.
#[inline(always)]
pub fn any_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    token: L::Token,
    rays: &[(Ray<L::Scalar, N>, L::Scalar)],
    blocked: &mut [bool],
) {
    if const { L::WIDTH == 1 } {
        for ((ray, far), is_blocked) in rays.iter().zip(blocked) {
            let span = Span::up_to(*far);
            *is_blocked = cast_alone(scene, Departure::nowhere(&span), ray, &span, Goal::Any).found;
        }
        return;
    }
    in_bundles(
        (scene, Goal::Any),
        (rays, blocked),
        #[inline(always)]
        |rays| {
            let far: L = gather(
                token,
                rays,
                #[inline(always)]
                |&(_, far)| far,
            );
            Flight::new(
                packet_of(
                    token,
                    rays,
                    #[inline(always)]
                    |(ray, _)| ray,
                ),
                Span::up_to(far),
            )
        },
        #[inline(always)]
        |flights, blocked| {
            for (flight, blocked) in flights.iter().zip(blocked.chunks_exact_mut(L::WIDTH)) {
                let found = flight.found().bits();
                (0..L::WIDTH).for_each(|lane| blocked[lane] = found >> lane & 1 == 1);
            }
        },
    );
}

/// `launch` takes a full packet of rays, and `land` a bundle of those.
#[inline(always)]
fn in_bundles<L: Lanes, const N: usize, T: Copy, R: Copy>(
    (scene, goal): (&Records<'_, L::Scalar, N>, Goal),
    (rays, results): (&[T], &mut [R]),
    launch: impl Fn(&[T]) -> Flight<L, N>,
    land: impl Fn(&[Flight<L, N>], &mut [R]),
) {
    in_packets::<L, _, _>(
        rays,
        results,
        packets_in_bundle::<L>(),
        #[inline(always)]
        |rays, results| {
            let mut flights = Bundle::new();
            for rays in rays.chunks_exact(L::WIDTH) {
                put(&mut flights, launch(rays));
            }
            cast_bundle(scene, &mut flights, &[], goal);
            land(&flights, results);
        },
    )
}

/// Takes each ray's first eight numbers in fours, as they are stored.
#[inline(always)]
fn packet_of<L: Lanes, const N: usize, T>(
    token: L::Token,
    items: &[T],
    ray: impl Fn(&T) -> &Ray<L::Scalar, N>,
) -> Ray<L, N> {
    let number = |item: &T, part: usize| {
        let Ray { origin, direction } = ray(item);
        let vector = if part < N { origin } else { direction };
        if part < 2 * N { vector[part % N] } else { L::Scalar::default() }
    };
    // Not a loop, which the compiler would not unroll for the widest lanes.
    let fours = [
        per_lane!(token, items, |item| each!(i => number(item, i)).0),
        per_lane!(token, items, |item| each!(i => number(item, 4 + i)).0),
    ];
    macro_rules! part {
        ($part:expr) => {
            match fours.as_flattened().get($part) {
                Some(lanes) => lanes.0,
                None => gather(
                    token,
                    items,
                    #[inline(always)]
                    |item| number(item, $part),
                ),
            }
        };
    }
    Ray { origin: each!(i => part!(i)), direction: each!(i => part!(N + i)) }
}

#[inline(always)]
fn fill_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    flights: &[Flight<L, N>],
    hits: &mut [Option<Hit<L::Scalar, N>>],
) {
    // Two short loops let a processor overlap packets, where one long one would not.
    let mut surfaces = Bundle::new();
    for (flight, hits) in flights.iter().zip(hits.chunks_exact_mut(L::WIDTH)) {
        if flight.found().any() {
            let Detail { normal, uv, .. } =
                detail_at(scene, &flight.contact(), Some(flight.ray.direction));
            put(&mut surfaces, (flight, hits, normal, uv));
        } else {
            hits.fill(None);
        }
    }
    for (flight, hits, normal, uv) in &mut surfaces {
        let hits = &mut hits[..L::WIDTH];
        for lane in 0..L::WIDTH {
            hits[lane] = Some(Hit {
                distance: flight.far.lane(lane),
                normal: each!(i => normal[i].lane(lane)),
                uv: [uv[0].lane(lane), uv[1].lane(lane)],
                object: flight.object.lane(lane).untag() as usize,
            });
        }
        each_bit((!flight.found()).bits()).for_each(|lane| hits[lane % L::WIDTH] = None);
    }
}
