//! Casts a caller's rays, as many at a time as there are lanes.

use super::{cast, normal_and_uv};
use crate::algebra::each;
use crate::number::{Lanes, Mask, Precision, gather, in_packets};
use crate::records::Records;
use crate::shape::{Goal, Hit, Ray, Span};
use core::hint::black_box;

/// Finds each ray's nearest hit.
#[inline(always)]
pub fn nearest_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    token: L::Token,
    rays: &[Ray<L::Scalar, N>],
    hits: &mut [Option<Hit<L::Scalar, N>>],
) {
    in_packets::<L, _, _>(
        rays,
        hits,
        #[inline(always)]
        |rays, hits| {
            let ray = Ray {
                origin: each!(i => gather(token, rays, #[inline(always)] |ray| ray.origin[i])),
                direction: each!(i => gather(token, rays, #[inline(always)] |ray| ray.direction[i])),
            };
            fill_hits::<L, N>(scene, &ray, hits)
        },
    );
}

#[inline(always)]
pub fn fill_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    hits: &mut [Option<Hit<L::Scalar, N>>],
) {
    let token = ray.origin[0].token();
    let contact = cast(scene, ray, &Span::whole(token, L::mask(token, true)), Goal::Nearest);
    let found = contact.found.bits();
    if found == 0 {
        return hits.fill(None);
    }
    let (normal, uv) = normal_and_uv(scene, ray, &contact);
    // `black_box` keeps these as whole vectors. Otherwise the compiler, seeing them read lane by
    // lane below, works each lane out separately.
    let parts = (contact.distance, normal, uv, contact.object);
    let (distance, normal, uv, object) = black_box(&parts);
    for lane in 0..L::WIDTH {
        hits[lane] = if found >> lane & 1 == 0 {
            None
        } else {
            Some(Hit {
                distance: distance.lane(lane),
                normal: each!(i => normal[i].lane(lane)),
                uv: [uv[0].lane(lane), uv[1].lane(lane)],
                object: object.lane(lane).untag() as usize,
            })
        };
    }
}

/// Finds whether each ray meets anything within its own distance.
#[inline(always)]
pub fn any_hits<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    token: L::Token,
    rays: &[(Ray<L::Scalar, N>, L::Scalar)],
    blocked: &mut [bool],
) {
    in_packets::<L, _, _>(
        rays,
        blocked,
        #[inline(always)]
        |rays, blocked| {
            let ray = Ray::<L, N> {
                origin: each!(i => gather(token, rays, #[inline(always)] |(ray, _)| ray.origin[i])),
                direction: each!(i => gather(token, rays, #[inline(always)] |(ray, _)| ray.direction[i])),
            };
            let far = gather(
                token,
                rays,
                #[inline(always)]
                |&(_, far)| far,
            );
            let span = Span::up_to(far);
            let found = cast(scene, &ray, &span, Goal::Any).found.bits();
            for lane in 0..L::WIDTH {
                blocked[lane] = found >> lane & 1 == 1;
            }
        },
    );
}
