//! Which parts of a mesh lie inside which.

use super::mesh::{Mesh, area};
use super::{Point, around};
use crate::heap::Growing;
use raystrip_core::Bounds;
use raystrip_core::internal::{build_hierarchy, items};

/// Weights of a face's second and third corners, for a point that lines up with nothing.
const ANYWHERE: [f64; 2] = [0.309_017, 0.271_828];

/// For each part that is `asked` about, the parts around it. `firsts` has a face of each part.
///
/// A ray along x from a point of a part crosses those an odd number of times.
pub fn containers(
    mesh: &Mesh,
    part_of: &[usize],
    firsts: &[usize],
    asked: &[usize],
) -> Vec<Vec<usize>> {
    let mut boxes = vec![Bounds::empty(); firsts.len()];
    for (&face, &part) in mesh.faces.iter().zip(part_of) {
        boxes[part] = boxes[part].union(&around(mesh.corners(face)));
    }
    let start = |&part: &usize| {
        let [a, b, c] = mesh.corners(mesh.faces[firsts[part]]);
        (part as u32, around([a + (b - a) * ANYWHERE[0] + (c - a) * ANYWHERE[1]]))
    };
    let (mut starts, mut nodes) = (Vec::from_iter(asked.iter().map(start)), Growing::default());
    let root = build_hierarchy(&mut starts, &mut nodes).ok().flatten();

    let mut found = vec![Vec::new(); firsts.len()];
    for (&face, &outer) in mesh.faces.iter().zip(part_of) {
        // A part that only overlaps another reaches out of its box.
        let (own, whole) = (around(mesh.corners(face)), boxes[outer]);
        let may_cross = |starts: &Bounds<f64, 3>| {
            (0..3).all(|i| {
                starts.min[i] <= own.max[i] && [whole, own][i.min(1)].min[i] <= starts.max[i]
            })
        };
        for (inner, start) in items(&nodes, root.as_slice(), may_cross) {
            let is_within = boxes[inner] != whole && boxes[inner].union(&whole) == whole;
            if is_within && is_ahead(mesh, face, start.min) {
                match found[inner].iter().position(|&known| known == outer) {
                    Some(place) => _ = found[inner].swap_remove(place),
                    None => found[inner].push(outer),
                }
            }
        }
    }
    found
}

/// Whether a ray along x from a point goes through a face. Of two faces at an edge, it takes just one.
fn is_ahead(mesh: &Mesh, face: [u32; 3], point: Point) -> bool {
    let is_above = |&i: &usize| {
        let ends = [face[i], face[(i + 1) % 3]];
        let [a, b] =
            [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|at| mesh.points[at as usize] - point);
        (a[1] > 0.0) != (b[1] > 0.0) && a[2] + (b[2] - a[2]) * a[1] / (a[1] - b[1]) > 0.0
    };
    let corners = mesh.corners(face);
    let normal = area(corners);
    (0..3).filter(is_above).count() == 1 && normal.dot(corners[0] - point) * normal[0] > 0.0
}
