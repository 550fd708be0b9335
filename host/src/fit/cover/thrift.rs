//! Saves bytes by trying the sealing in several ways. It keeps more triangles than are bare, and
//! nothing else tells where.

use super::layout::Layout;
use super::lid::Lid;
use super::seal::{Sealing, seal};
use crate::model::Sets;
use crate::order::sorted;

/// A lid that seems to save this many times its price is not put to the test.
const BEYOND_DOUBT: f64 = 2.5;

/// The most times that the mesh is sealed to find out.
const ROUNDS: usize = 8;

/// Chooses, for each island of triangles, between halving them and keeping more. `sealing` is the present one.
pub fn cheapest(layout: &mut Layout<'_>, sealing: Sealing) -> Sealing {
    let (faces, before) = (&layout.surface.faces, layout.likes_halving.clone());
    layout.likes_halving.iter_mut().for_each(|it| *it = !*it);
    let other = seal(layout).map_or_else(|_| sealing.costs.clone(), |other| other.costs);
    let mut islands = Sets::new(layout.surface.points.len());
    for (index, face) in faces.iter().enumerate() {
        if sealing.costs[index] + other[index] > 0.0 {
            face.points.iter().for_each(|&it| islands.join(face.points[0] as usize, it as usize));
        }
    }
    let island_of = Vec::from_iter(faces.iter().map(|face| islands.of(face.points[0] as usize)));
    let mut savings = vec![0.0; layout.surface.points.len()];
    (0..faces.len()).for_each(|face| savings[island_of[face]] += sealing.costs[face] - other[face]);
    let choice = |(likes, island): (bool, usize)| likes != (savings[island] > 0.0);
    layout.likes_halving = before.into_iter().zip(island_of).map(choice).collect();
    seal(layout).unwrap_or(sealing)
}

/// Takes off the lids that save less than their price. `costs` are those of the present sealing.
pub fn thin(layout: &mut Layout<'_>, mut costs: Vec<f64>, price: f64) {
    let lids = layout.lids().map(|(index, _)| (layout.saving(index), index));
    let doubtful = lids.filter(|&(saving, _)| saving < BEYOND_DOUBT * price).collect();
    let mut waiting = sorted(doubtful, |a, b| a.0.total_cmp(&b.0));
    for _ in 0..ROUNDS {
        let (lifted, near) = lift_apart(layout, &mut waiting);
        if lifted.is_empty() {
            return;
        }
        let without = seal(layout).ok().map(|sealing| sealing.costs);
        for (lid, faces) in lifted.into_iter().zip(near) {
            let is_cheaper = |without: &&Vec<f64>| {
                faces.iter().map(|&face| without[face] - costs[face]).sum::<f64>() <= price
            };
            match without.as_ref().filter(is_cheaper) {
                Some(without) => faces.iter().for_each(|&face| costs[face] = without[face]),
                None => _ = layout.lay(lid),
            }
        }
    }
}

/// Lifts each waiting lid whose faces have no point in common with an earlier one's. Also gives the
/// faces that touch each.
fn lift_apart(
    layout: &mut Layout<'_>,
    waiting: &mut Vec<(f64, usize)>,
) -> (Vec<Lid>, Vec<Vec<usize>>) {
    let faces = &layout.surface.faces;
    let (mut lifted, mut owners) = (Vec::new(), vec![None; layout.surface.points.len()]);
    waiting.retain(|&(_, index)| {
        let own = layout.lid(index).into_iter().flat_map(|lid| &lid.faces);
        let points = Vec::from_iter(own.flat_map(|&face| faces[face as usize].points));
        let must_wait = points.iter().any(|&point| owners[point as usize].is_some());
        if !must_wait {
            points.iter().for_each(|&point| owners[point as usize] = Some(lifted.len()));
            lifted.extend(layout.lift(index));
        }
        must_wait
    });
    let mut near = vec![Vec::new(); lifted.len()];
    for (index, face) in faces.iter().enumerate() {
        if let Some(owner) = face.points.iter().find_map(|&point| owners[point as usize]) {
            near[owner].push(index);
        }
    }
    (lifted, near)
}
