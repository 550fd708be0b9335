//! Tries some packets of a bundle against the pieces in one leaf.

use super::{Bundle, Flight, put};
use crate::cast::Contact;
use crate::hierarchy::Link;
use crate::number::{Lanes, Mask, Precision, each_bit, outline};
use crate::records::{Pieces, Records};
use crate::shape::patch::Passage;
use crate::shape::patch::solver::Method;
use crate::shape::{Goal, across};

/// Takes some packets' hits on the pieces in a leaf, and says whether there are any.
#[inline(always)]
pub fn try_leaf<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (pieces, leaf): (Pieces, Link),
    packets: u64,
    flights: &mut [Flight<L, 3>],
    goal: Goal,
) -> bool {
    let (token, first, mut has_hit) = (flights[0].near.token(), leaf.index(), false);
    macro_rules! take {
        ($flight:ident, $index:expr, $hits:expr) => {
            if let Some(hits) = $hits {
                has_hit |= hits.found.any();
                $flight.advance(&Contact::on_piece($index, hits), goal);
            }
        };
    }
    match pieces {
        Pieces::Patches => outline!(token, move || {
            let Some(patch) = scene.patches.get(first) else { return false };
            let radicals = match scene.solver.0 {
                Method::Stepped => None,
                Method::ClosedForm(radicals) => Some(radicals),
                Method::RayByRay { on_record, .. } => {
                    for packet in each_bit(packets) {
                        let flight = &mut flights[packet];
                        take!(
                            flight,
                            first,
                            patch.ray_by_ray(on_record, &flight.ray, &flight.span(), goal)
                        );
                    }
                    return has_hit;
                }
            };
            // Two short loops let a processor overlap packets, where one long one would not.
            let mut passages = Bundle::new();
            for packet in each_bit(packets) {
                let flight = &flights[packet];
                if let Some(passage) = Passage::through(patch, &flight.ray, &flight.span()) {
                    put(&mut passages, (packet, passage));
                }
            }
            for (packet, passage) in &passages {
                let flight = &mut flights[*packet];
                take!(flight, first, patch.meet_within(passage, goal, radicals));
            }
            has_hit
        }),
        Pieces::Triangles => outline!(token, move || {
            let mut views = Bundle::new();
            for packet in each_bit(packets) {
                put(&mut views, (packet, across(flights[packet].ray.direction)));
            }
            for index in leaf.items() {
                let Some(triangle) = scene.triangles.get(index) else { continue };
                let Some(plane) = triangle.plane(scene.vertices) else { continue };
                for (packet, across) in &views {
                    let flight = &mut flights[*packet];
                    take!(flight, index, plane.intersect(&flight.ray, across, &flight.span()));
                }
            }
            has_hit
        }),
        Pieces::FreeForms if L::Scalar::IS_DOUBLE => outline!(token, move || {
            let Some(patch) = scene.free_forms.get(first) else { return false };
            for packet in each_bit(packets) {
                let flight = &mut flights[packet];
                take!(flight, first, Some(patch.intersect(&flight.ray, &flight.span())));
            }
            has_hit
        }),
        Pieces::FreeForms => false,
    }
}
