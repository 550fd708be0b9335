//! Casts a caller's rays, as many at a time as there are lanes.

use super::Records;
use crate::algebra::each;
use crate::number::{Lanes, Mask, Scalar, in_packets};
use crate::shape::{Goal, Hit, Ray, Span};
use core::hint::black_box;

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// Finds each ray's nearest hit.
    #[inline(always)]
    pub fn nearest_hits<L: Lanes<Scalar = S>>(
        &self,
        token: L::Token,
        rays: &[Ray<S, N>],
        hits: &mut [Option<Hit<S, N>>],
    ) {
        in_packets::<L, _, _>(
            rays,
            hits,
            #[inline(always)]
            |rays, hits| {
                self.fill_hits(
                    &packet::<L, _, N>(
                        token,
                        rays,
                        #[inline(always)]
                        |ray| ray,
                    ),
                    hits,
                )
            },
        );
    }

    #[inline(always)]
    pub(super) fn fill_hits<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        hits: &mut [Option<Hit<S, N>>],
    ) {
        let token = ray.origin[0].token();
        let contact = self.cast(ray, &Span::whole(token, L::mask(token, true)), Goal::Nearest);
        let found = contact.found.bits();
        if found == 0 {
            return hits.fill(None);
        }
        let (normal, uv) = self.normal_and_uv(ray, &contact);
        // Kept in memory, or the compiler takes the vectors apart as far back as where they are made.
        let parts = (contact.distance, normal, uv, contact.object);
        let (distance, normal, uv, object) = black_box(&parts);
        for lane in 0..L::width() {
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
    pub fn any_hits<L: Lanes<Scalar = S>>(
        &self,
        token: L::Token,
        rays: &[(Ray<S, N>, S)],
        blocked: &mut [bool],
    ) {
        in_packets::<L, _, _>(
            rays,
            blocked,
            #[inline(always)]
            |rays, blocked| {
                let ray = packet(
                    token,
                    rays,
                    #[inline(always)]
                    |(ray, _)| ray,
                );
                let span = Span::up_to(L::gather(
                    token,
                    rays,
                    #[inline(always)]
                    |&(_, far)| far,
                ));
                let found = self.cast(&ray, &span, Goal::Any).found.bits();
                for lane in 0..L::width() {
                    blocked[lane] = found >> lane & 1 == 1;
                }
            },
        );
    }
}

#[inline(always)]
fn packet<L: Lanes, T, const N: usize>(
    token: L::Token,
    items: &[T],
    ray: impl Fn(&T) -> &Ray<L::Scalar, N>,
) -> Ray<L, N> {
    Ray {
        origin: each!(i => L::gather(token, items, #[inline(always)] |item| ray(item).origin[i])),
        direction: each!(i => L::gather(token, items, #[inline(always)] |item| ray(item).direction[i])),
    }
}
