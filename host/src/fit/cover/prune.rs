//! Saves bytes by trying the sealing in several ways. It keeps more triangles than are uncovered, and
//! nothing else tells where.

use super::layout::Layout;
use super::patch::CoverPatch;
use super::seal::{Sealing, seal};
use crate::model::Sets;

/// A patch that seems to save this many times its price is not put to the test. Found by trial.
const BEYOND_DOUBT: f64 = 2.5;

/// The most times that the mesh is sealed to find out. Each is a pass over all of it.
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

/// Takes off the patches that save less than their price. `costs` are those of the present sealing.
pub fn thin(layout: &mut Layout<'_>, mut costs: Vec<f64>, price: f64) {
    let mut waiting = layout.by_saving();
    waiting.retain(|&(saving, _)| saving < BEYOND_DOUBT * price);
    for _ in 0..ROUNDS {
        let (removed, near) = remove_apart(layout, &mut waiting);
        if removed.is_empty() {
            return;
        }
        let without = seal(layout).ok().map(|sealing| sealing.costs);
        for (patch, faces) in removed.into_iter().zip(near) {
            let is_cheaper = |without: &&Vec<f64>| {
                faces.iter().map(|&face| without[face] - costs[face]).sum::<f64>() <= price
            };
            match without.as_ref().filter(is_cheaper) {
                Some(without) => faces.iter().for_each(|&face| costs[face] = without[face]),
                None => _ = layout.add(patch),
            }
        }
    }
}

/// Removes each waiting patch whose faces have no point in common with an earlier one's. Also gives the
/// faces that touch each.
fn remove_apart(
    layout: &mut Layout<'_>,
    waiting: &mut Vec<(f64, usize)>,
) -> (Vec<CoverPatch>, Vec<Vec<usize>>) {
    let faces = &layout.surface.faces;
    let (mut removed, mut owners) = (Vec::new(), vec![None; layout.surface.points.len()]);
    waiting.retain(|&(_, index)| {
        let own = layout.patch(index).into_iter().flat_map(|patch| &patch.faces);
        let points = Vec::from_iter(own.flat_map(|&face| faces[face as usize].points));
        let must_wait = points.iter().any(|&point| owners[point as usize].is_some());
        if !must_wait {
            points.iter().for_each(|&point| owners[point as usize] = Some(removed.len()));
            removed.extend(layout.remove(index));
        }
        must_wait
    });
    let mut near = vec![Vec::new(); removed.len()];
    for (index, face) in faces.iter().enumerate() {
        if let Some(owner) = face.points.iter().find_map(|&point| owners[point as usize]) {
            near[owner].push(index);
        }
    }
    (removed, near)
}
