//! Casts a bundle at the pieces of one body, in its unit space.

use super::Flight;
use super::leaf::try_leaf;
use super::pairs::{Kind, Pairs};
use super::strays::cast_strays;
use super::walk::Walk;
use crate::number::{Lanes, outline};
use crate::records::{Body, Records};
use crate::shape::Goal;

/// Takes a bundle that is not empty.
#[inline(always)]
pub fn cast_at_body<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    body: &Body<L::Scalar>,
    flights: &mut [Flight<L, 3>],
    goal: Goal,
) {
    let (token, pieces) = (flights[0].near.token(), body.pieces);
    if body.root.link.is_item() {
        try_leaf(scene, (pieces, body.root.link), (1 << flights.len()) - 1, flights, goal);
        return;
    }
    outline!(token, move || {
        let mut walk = Walk::new((scene.nodes_of(body), &body.root), flights);
        if let Some(root) = scene.wide_nodes.get(body.wide_root as usize)
            && let Some(kind) = Kind::of(scene, pieces)
        {
            let strays = walk.dismiss_strays();
            if strays != 0 {
                cast_strays(
                    scene,
                    (root, &body.root.bounds),
                    strays,
                    flights,
                    Pairs::new(kind, goal),
                );
            }
        }
        while let Some((leaf, packets)) = walk.next(flights) {
            if try_leaf(scene, (pieces, leaf), packets, flights, goal) {
                walk.shorten(flights);
            }
        }
    })
}
