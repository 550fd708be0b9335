//! Normals for a mesh that has none.
//!
//! The faces around a point fall into fans, which sharp edges part. The corners of a fan share the
//! mean of its faces' normals, each weighed by its angle there.

use super::mesh::{Mesh, area, unit};
use raystrip_core::Vector;

/// Degrees between two faces, past which their edge is sharp.
pub const USUAL_CREASE: f64 = 50.0;

/// The normals at each face's corners, of any length.
pub fn normals(mesh: &Mesh, crease: f64) -> Vec<[[f32; 3]; 3]> {
    let least_cosine = crease.to_radians().cos();
    let facing: Vec<_> = mesh.faces.iter().map(|&face| unit(area(mesh.corners(face)))).collect();
    // A corner is three times its face, plus its place there.
    let point = |corner: usize, steps: usize| mesh.faces[corner / 3][(corner + steps) % 3];
    let mut corners: Vec<_> = (0..3 * mesh.faces.len()).collect();
    corners.sort_by_cached_key(|&corner| point(corner, 0));

    let mut normals = vec![[[0.0; 3]; 3]; mesh.faces.len()];
    for around in corners.chunk_by(|&a, &b| point(a, 0) == point(b, 0)) {
        let facing = |index: usize| facing[around[index] / 3];
        let ends = |index: usize| [1, 2].map(|steps| (point(around[index], steps), index));
        let (mut edges, mut fans) =
            (Vec::from_iter((0..around.len()).flat_map(ends)), Fans::new(around.len()));
        edges.sort_unstable();
        for pair in edges.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            if facing(pair[0].1).dot(facing(pair[1].1)) > least_cosine {
                fans.join(pair[0].1, pair[1].1);
            }
        }
        let (mut sums, mut total) = (vec![Vector([0.0; 3]); around.len()], Vector([0.0; 3]));
        for (index, &corner) in around.iter().enumerate() {
            let [here, next, last] =
                [0, 1, 2].map(|steps| mesh.points[point(corner, steps) as usize]);
            let angle = area([here, next, last]).length().atan2((next - here).dot(last - here));
            let (fan, share) = (fans.of(index), facing(index) * angle);
            (sums[fan], total) = (sums[fan] + share, total + share);
        }
        for (index, &corner) in around.iter().enumerate() {
            // A face with no area is on neither side of a crease.
            let sum = if facing(index).length() == 0.0 { total } else { sums[fans.of(index)] };
            normals.as_flattened_mut()[corner] = sum.0.map(|part| part as f32);
        }
    }
    normals
}

/// For each corner, another of its fan, or itself if it stands for the fan.
struct Fans(Vec<usize>);

impl Fans {
    fn new(corners: usize) -> Self {
        Self((0..corners).collect())
    }

    fn of(&mut self, mut corner: usize) -> usize {
        while self.0[corner] != corner {
            self.0[corner] = self.0[self.0[corner]];
            corner = self.0[corner];
        }
        corner
    }

    fn join(&mut self, one: usize, other: usize) {
        let [one, other] = [one, other].map(|corner| self.of(corner));
        self.0[one] = other;
    }
}
