//! A mesh as a surface with an inside and an outside, however its file lists it.

use super::mesh::{Mesh, area};
use super::sets::Sets;
use super::winding;
use raystrip_core::Vector;
use std::collections::HashSet;

impl Mesh {
    /// The same surface with each face once.
    pub fn tidied(&self) -> Self {
        let mut seen = HashSet::new();
        let mut mesh = self.with_faces(|face| {
            let mut corners = self.faces[face];
            corners.sort_unstable();
            seen.insert(corners)
        });
        winding::mend(&mut mesh);
        mesh
    }

    /// Whether every edge has two faces.
    pub fn is_closed(&self) -> bool {
        self.sides().chunk_by(|one, other| one.ends == other.ends).all(|edge| edge.len() == 2)
    }

    /// Has each part, open or closed, face away from its own middle.
    pub fn turn_outwards(&mut self) {
        let count = self.faces.len();
        let mut parts = Sets::new(count);
        for edge in self.sides().chunk_by(|one, other| one.ends == other.ends) {
            if let [one, other] = edge {
                parts.join(one.face(), other.face());
            }
        }
        let (mut sums, mut volumes) = (vec![(Vector([0.0; 3]), 0.0); count], vec![0.0; count]);
        for (index, &face) in self.faces.iter().enumerate() {
            let (sum, faces) = &mut sums[parts.of(index)];
            (*sum, *faces) = (*sum + self.corners(face)[0], *faces + 1.0);
        }
        for (index, &face) in self.faces.iter().enumerate() {
            let (part, corners) = (parts.of(index), self.corners(face));
            volumes[part] += area(corners).dot(corners[0] - sums[part].0 / sums[part].1);
        }
        for index in (0..count).filter(|&index| volumes[parts.of(index)] < 0.0) {
            self.turn_over(index);
        }
    }
}
