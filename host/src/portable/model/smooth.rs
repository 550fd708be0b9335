//! Normals for a mesh that has none.
//!
//! The faces around a point fall into fans, which sharp edges part. The corners of a fan share the
//! mean of its faces' normals, each weighed by its angle there. But where a fan holds the rim of a
//! flat face, they take that face's normal, so that it stays flat.

use super::facets::{Facets, Joint};
use super::mesh::{Mesh, area};
use super::sets::Sets;
use raystrip_core::{Triangle, Vector};
use std::rc::Rc;

/// Degrees between two faces, past which their edge is sharp.
const USUAL_CREASE: f64 = 50.0;

/// A facet that is this many times as wide as its neighbour is a flat face.
const FLAT_WIDTH: f64 = 3.0;

/// A fillet of two facets leaves a flat face at 22.5°. A steeper edge is a chamfer's, and is sharp
/// if one side is this many times as wide as the other.
const CHAMFER_DEGREES: f64 = 25.0;
const CHAMFER_WIDTH: f64 = 2.0;

/// Fewer polygons of like width than this are a ramp or a roof rather than a curve: where their
/// edges are gentle, and where they are as steep as a chamfer's. Beside a flat face, two are a fillet.
const FEWEST_IN_CURVE: [u32; 2] = [4, 7];
const FEWEST_IN_FILLET: u32 = 2;

/// A bend is only taken for a corner if it is this many times what rounding could cause.
const CLEAR_BEND: f64 = 3.0;

/// A mesh's triangles, with the file's normals where it has them, unless `crease` is given. Then
/// the angle alone says which edges are sharp.
pub fn triangles(
    mesh: &Mesh,
    crease: Option<f64>,
    clearance: f64,
) -> impl Iterator<Item = Triangle> + Clone {
    let normals = Rc::new(corner_normals(mesh, crease));
    mesh.faces.iter().enumerate().map(move |(index, &face)| {
        Triangle::new(mesh.corners(face).map(|corner| corner.0))
            .with_normals([0, 1, 2].map(|corner| normals[3 * index + corner].map(f64::from)))
            .with_clearance(clearance)
    })
}

/// The normals of those triangles, three to a face and of any length.
pub fn corner_normals(mesh: &Mesh, crease: Option<f64>) -> Vec<[f32; 3]> {
    let facets = Facets::new(mesh);
    let is_smooth = match crease {
        Some(degrees) => facets.joints().map(|joint| facets.bends_less(joint, degrees)).collect(),
        None => usual_smooth_joints(&facets),
    };
    let mut normals = normals(mesh, &facets, &is_smooth);
    for (normal, given) in normals.iter_mut().zip(mesh.normals.as_flattened()) {
        if crease.is_none() && *given != [0.0; 3] {
            *normal = *given;
        }
    }
    normals
}

/// Whether each joint is smooth.
fn usual_smooth_joints(facets: &Facets<'_>) -> Vec<bool> {
    let may_be_smooth = |joint: Joint| {
        facets.bends_less(joint, CHAMFER_DEGREES)
            || (facets.bends_less(joint, USUAL_CREASE)
                && facets.wider(joint, CHAMFER_WIDTH).is_none())
    };
    let mut is_smooth: Vec<_> = facets.joints().map(may_be_smooth).collect();
    sharpen_short_runs(facets, &mut is_smooth);
    is_smooth
}

/// A run is the facets of like width that smooth edges join. One that is too short is no curve.
fn sharpen_short_runs(facets: &Facets<'_>, is_smooth: &mut [bool]) {
    let (mut runs, mut narrow_faces) = (Sets::new(facets.of.len()), Vec::new());
    for (joint, _) in facets.joints().zip(&*is_smooth).filter(|(_, is_smooth)| **is_smooth) {
        let [one, other] = joint.map(|side| side.face());
        match facets.wider(joint, FLAT_WIDTH) {
            Some(wide) => narrow_faces.push(if wide == one { other } else { one }),
            None => runs.join(one, other),
        }
    }
    let (mut counts, mut is_beside_flat) = (vec![0; facets.of.len()], vec![false; facets.of.len()]);
    narrow_faces.into_iter().for_each(|face| is_beside_flat[runs.of(face)] = true);
    for (face, &first) in facets.of.iter().enumerate() {
        counts[runs.of(face)] += u32::from(face == first as usize);
    }
    for (joint, is_smooth) in facets.joints().zip(is_smooth) {
        let [one, other] = joint.map(|side| side.face());
        if [one, other].into_iter().all(|face| counts[runs.of(face)] >= FEWEST_IN_CURVE[1]) {
            continue;
        }
        let run = runs.of(if facets.wider(joint, FLAT_WIDTH) == Some(one) { other } else { one });
        let fewest = match is_beside_flat[run] {
            true => FEWEST_IN_FILLET,
            false => FEWEST_IN_CURVE[usize::from(!facets.bends_less(joint, CHAMFER_DEGREES))],
        };
        let is_corner = counts[run] < fewest
            && (facets.is_polygon(one) || facets.is_polygon(other))
            && !facets.bends_less(joint, CLEAR_BEND * facets.noise(joint));
        *is_smooth &= !is_corner;
    }
}

/// The normal at each corner of each face, of any length.
fn normals(mesh: &Mesh, facets: &Facets<'_>, is_smooth: &[bool]) -> Vec<[f32; 3]> {
    let smooth_joints =
        || facets.joints().zip(is_smooth).filter_map(|(joint, is)| is.then_some(joint));
    let points = mesh.faces.as_flattened();
    let mut fans = Sets::new(points.len());
    for [one, other] in smooth_joints() {
        one.corners().into_iter().zip(other.corners()).for_each(|(a, b)| fans.join(a, b));
    }

    let (mut sums, mut is_flat) =
        (vec![Vector([0.0_f32; 3]); points.len()], vec![false; points.len()]);
    for (joint, face) in
        smooth_joints().filter_map(|joint| Some((joint, facets.wider(joint, FLAT_WIDTH)?)))
    {
        for fan in joint[0].corners().map(|corner| fans.of(corner)) {
            (sums[fan], is_flat[fan]) = (sums[fan] + facets.facing[face].cast(), true);
        }
    }
    let mut totals = vec![Vector([0.0_f32; 3]); mesh.points.len()];
    for (corner, &point) in points.iter().enumerate() {
        let face = mesh.corners(mesh.faces[corner / 3]);
        let [here, next, last] = [0, 1, 2].map(|steps| face[(corner + steps) % 3]);
        let angle = area(face).length().atan2((next - here).dot(last - here));
        let (fan, share) = (fans.of(corner), (facets.facing[corner / 3] * angle).cast());
        totals[point as usize] = totals[point as usize] + share;
        if !is_flat[fan] {
            sums[fan] = sums[fan] + share;
        }
    }
    // A face with no area is on neither side of a crease.
    let has_area = |corner: usize| facets.facing[corner / 3].length() > 0.0;
    let normal = |(corner, &point): (usize, &u32)| {
        if has_area(corner) { sums[fans.of(corner)].0 } else { totals[point as usize].0 }
    };
    points.iter().enumerate().map(normal).collect()
}
