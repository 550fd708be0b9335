//! Closes every step between the lids and the triangles that are kept.
//!
//! Each place on a rim is under a neighbour, or its skirt passes through one. Where neither can be had
//! within the tolerance, more triangles are kept, and in the end that is the mesh itself.

use super::demand::Remedy;
use super::layout::Layout;
use super::nudge::Nudges;
use super::rim::{self, Station};
use super::tiles::{Tile, Tiles};
use crate::fit::facet::Facet;
use crate::model::Point;
use crate::render::parallel;

/// What a corner costs, in triangles of a closed mesh, which has one for every two.
const CORNER: f64 = 0.44;

pub struct Sealing {
    /// Each lid, and how much larger g is at its hem.
    pub skirts: Vec<(usize, f64)>,
    pub kept: Vec<Facet>,
    /// For each face, what its tiles and their share of the corners cost, in triangles of a closed mesh.
    /// That is zero unless it is kept.
    pub costs: Vec<f64>,
}

/// The sealing, or else the faces whose lids stand in its way.
pub fn seal(layout: &Layout<'_>) -> Result<Sealing, Vec<usize>> {
    let rims =
        parallel::map(layout.lids(), |(index, lid)| (index, rim::stations(layout, index, lid)));
    let faces = layout.surface.faces.iter().enumerate();
    let mut is_kept =
        Vec::from_iter(faces.map(|(index, face)| face.must_stay || layout.is_bare(index)));
    for station in rims.iter().flat_map(|(_, stations)| stations) {
        is_kept[station.spot.face] |= station.share.is_none();
    }
    let mut tiles = Tiles::new(layout, is_kept);
    let nudges = loop {
        let remedies = match Nudges::new(layout, &tiles, &rims) {
            Ok(nudges) => break nudges,
            Err(remedies) => remedies,
        };
        apply(layout, &mut tiles, remedies)?;
    };
    let share = |station: &Station| {
        let to_face = tiles.is_kept[station.spot.face].then(|| nudges.share_to_face(station));
        station.share.into_iter().chain(to_face).fold(1.0, f64::min)
    };
    let skirt = |(index, stations): &(usize, Vec<Station>)| {
        Some((*index, layout.lid(*index)?.room * stations.iter().map(share).fold(0.0, f64::max)))
    };
    let (mut kept, mut owners) = (Vec::new(), Vec::new());
    for face in (0..tiles.faces.len()).filter(|&face| tiles.is_kept[face]) {
        tiles.of_face(tiles.faces[face], layout.surface.faces[face].normals, &mut kept);
        owners.resize(kept.len(), face);
    }
    let costs = costs(&tiles, &kept, &owners);
    let moved = |point: u32| tiles.points[point as usize] + nudges.moves[point as usize];
    let kept = kept.into_iter().map(|(tile, normals)| Facet { corners: tile.map(moved), normals });
    let (skirts, kept) = (rims.iter().filter_map(skirt).collect(), kept.collect());
    Ok(Sealing { skirts, kept, costs })
}

/// `owners` has the face of each tile that is `kept`.
fn costs(tiles: &Tiles, kept: &[(Tile, [Point; 3])], owners: &[usize]) -> Vec<f64> {
    let (mut uses, mut costs) = (vec![0.0; tiles.points.len()], vec![0.0; tiles.faces.len()]);
    kept.iter().flat_map(|(tile, _)| tile).for_each(|&point| uses[point as usize] += 1.0);
    for ((tile, _), &face) in kept.iter().zip(owners) {
        let corners: f64 = tile.iter().map(|&point| CORNER / uses[point as usize]).sum();
        costs[face] += 1.0 - 0.5 * CORNER + corners;
    }
    costs
}

/// Changes the tiles, or gives the faces that no lid may cover if there is nothing else to try.
fn apply(layout: &Layout<'_>, tiles: &mut Tiles, remedies: Vec<Remedy>) -> Result<(), Vec<usize>> {
    let (mut faces, mut has_changed) = (Vec::new(), false);
    let mut is_to_clear = vec![false; layout.surface.points.len()];
    for remedy in remedies {
        match remedy {
            Remedy::Halve(edge) => tiles.halve(edge),
            Remedy::Keep(face) => tiles.is_kept[face] = true,
            Remedy::Lift(face) => faces.push(face),
            Remedy::Clear(point) => is_to_clear[point as usize] = true,
        }
        has_changed |= matches!(remedy, Remedy::Halve(_) | Remedy::Keep(_));
    }
    for (index, face) in layout.surface.faces.iter().enumerate() {
        if face.points.iter().any(|&point| is_to_clear[point as usize]) {
            has_changed |= !std::mem::replace(&mut tiles.is_kept[index], true);
            faces.push(index);
        }
    }
    if has_changed { Ok(()) } else { Err(faces) }
}
