//! Settles which of two flush faces shows, so that rounding does not choose pixel by pixel.
//!
//! The smaller object wins, and of two alike the later. Its face is lifted off the other's by a few
//! roundings once the scene is compiled, which costs a ray nothing.

mod face;
mod lift;
mod pairs;
mod snapshot;

use crate::error::Result;
use crate::heap::Heap;
use pairs::Search;
use raystrip_core::internal::{records, reshape, shape_of};
use raystrip_core::{Scalar, Stage, StoredScene, Time};
use snapshot::Posed;
use std::collections::HashMap;

/// Once so many objects and faces have been looked at, no further moment is.
const MOST_WORK: usize = 200_000;

/// The polygon pipeline snaps corners to 1/256 of a pixel, which may move two faces this far apart.
const POLYGON_SNAP: f64 = 1.0 / 128.0;

/// Lifts each face that is flush with a larger object's at one of these moments.
pub fn settle<S: Scalar, const N: usize>(
    stored: &mut StoredScene<S, N, Heap>,
    moments: &[Time],
    is_for_polygons: bool,
) -> Result<()> {
    let snap = if is_for_polygons { POLYGON_SNAP } else { 0.0 };
    let (scene, mut stage) = (stored.scene(), Stage::<S, N, Heap>::new());
    let mut search = Search::new(records(&scene).objects.len());
    for &time in moments.iter().take(if scene.is_animated() { usize::MAX } else { 1 }) {
        search.look(&Posed::new(&scene, &scene.at(time, &mut stage)?, time, snap)?);
        if search.work > MOST_WORK {
            break;
        }
    }
    let lifted: HashMap<_, _> =
        lift::lifted(search.found, &|index| shape_of(records(&scene), index));
    if !lifted.is_empty() {
        reshape(stored, &|index| lifted.get(&index).copied());
    }
    Ok(())
}
