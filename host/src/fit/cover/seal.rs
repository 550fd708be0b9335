//! Closes every step between the patches and the triangles that are kept.
//!
//! Each place on a rim is under a neighbour, or its skirt passes through one. Where neither can be had
//! within the tolerance, more triangles are kept, and in the end that is the mesh itself.

use super::constraint::Fallback;
use super::kept::{KeptMesh, Subface};
use super::layout::Layout;
use super::rim::{self, RimSample};
use super::stitch::Stitching;
use crate::fit::triangle::SmoothTriangle;
use crate::model::Point;
use crate::parallel;

/// What a corner costs, in triangles of a closed mesh, which has one for every two.
const CORNER: f64 = 0.44;

pub struct Sealing {
    /// Each patch, and how much larger g is at its skirt edge.
    pub skirts: Vec<(usize, f64)>,
    pub kept: Vec<SmoothTriangle>,
    /// For each face, what its subfaces and their share of the corners cost, in triangles of a closed mesh.
    /// That is zero unless it is kept.
    pub costs: Vec<f64>,
}

/// The sealing, or else the faces whose patches stand in its way.
pub fn seal(layout: &Layout<'_>) -> Result<Sealing, Vec<usize>> {
    let rims = parallel::map(layout.patches(), |(index, patch)| {
        (index, rim::rim_samples(layout, index, patch))
    });
    let faces = layout.surface.faces.iter().enumerate();
    let mut is_kept =
        Vec::from_iter(faces.map(|(index, face)| face.must_stay || layout.is_uncovered(index)));
    for sample in rims.iter().flat_map(|(_, rim_samples)| rim_samples) {
        is_kept[sample.spot.face] |= sample.share.is_none();
    }
    let mut subfaces = KeptMesh::new(layout, is_kept);
    let stitching = loop {
        let fallbacks = match Stitching::new(layout, &subfaces, &rims) {
            Ok(stitching) => break stitching,
            Err(fallbacks) => fallbacks,
        };
        apply(layout, &mut subfaces, fallbacks)?;
    };
    let share = |sample: &RimSample| {
        let to_face = subfaces.is_kept[sample.spot.face].then(|| stitching.share_to_face(sample));
        sample.share.into_iter().chain(to_face).fold(1.0, f64::min)
    };
    let skirt = |(index, rim_samples): &(usize, Vec<RimSample>)| {
        Some((
            *index,
            layout.patch(*index)?.skirt_limit * rim_samples.iter().map(share).fold(0.0, f64::max),
        ))
    };
    let (mut kept, mut owners) = (Vec::new(), Vec::new());
    for face in (0..subfaces.faces.len()).filter(|&face| subfaces.is_kept[face]) {
        subfaces.of_face(subfaces.faces[face], layout.surface.faces[face].normals, &mut kept);
        owners.resize(kept.len(), face);
    }
    let costs = costs(&subfaces, &kept, &owners);
    let moved = |point: u32| subfaces.points[point as usize] + stitching.moves[point as usize];
    let kept = kept
        .into_iter()
        .map(|(subface, normals)| SmoothTriangle { corners: subface.map(moved), normals });
    let (skirts, kept) = (rims.iter().filter_map(skirt).collect(), kept.collect());
    Ok(Sealing { skirts, kept, costs })
}

/// `owners` has the face of each subface that is `kept`.
fn costs(subfaces: &KeptMesh, kept: &[(Subface, [Point; 3])], owners: &[usize]) -> Vec<f64> {
    let (mut uses, mut costs) = (vec![0.0; subfaces.points.len()], vec![0.0; subfaces.faces.len()]);
    kept.iter().flat_map(|(subface, _)| subface).for_each(|&point| uses[point as usize] += 1.0);
    for ((subface, _), &face) in kept.iter().zip(owners) {
        let corners: f64 = subface.iter().map(|&point| CORNER / uses[point as usize]).sum();
        costs[face] += 1.0 - 0.5 * CORNER + corners;
    }
    costs
}

/// Changes the subfaces, or gives the faces that no patch may cover if there is nothing else to try.
fn apply(
    layout: &Layout<'_>,
    subfaces: &mut KeptMesh,
    fallbacks: Vec<Fallback>,
) -> Result<(), Vec<usize>> {
    let (mut faces, mut has_changed) = (Vec::new(), false);
    let mut is_to_clear = vec![false; layout.surface.points.len()];
    for fallback in fallbacks {
        match fallback {
            Fallback::Halve(edge) => subfaces.halve(edge),
            Fallback::Keep(face) => subfaces.is_kept[face] = true,
            Fallback::Uncover(face) => faces.push(face),
            Fallback::KeepAround(point) => is_to_clear[point as usize] = true,
        }
        has_changed |= matches!(fallback, Fallback::Halve(_) | Fallback::Keep(_));
    }
    for (index, face) in layout.surface.faces.iter().enumerate() {
        if face.points.iter().any(|&point| is_to_clear[point as usize]) {
            has_changed |= !std::mem::replace(&mut subfaces.is_kept[index], true);
            faces.push(index);
        }
    }
    if has_changed { Ok(()) } else { Err(faces) }
}
