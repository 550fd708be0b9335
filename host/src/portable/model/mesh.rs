//! Triangles that share their corners.

use super::Point;
use indexmap::IndexSet;

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Point>,
    pub faces: Vec<[u32; 3]>,
    /// For each face, the file's normals, or zeros.
    pub normals: Vec<[[f32; 3]; 3]>,
}

/// One face's side of an edge.
#[derive(Clone, Copy)]
pub struct Side {
    /// The edge's two points, the lower index first.
    pub ends: [u32; 2],
    /// The corner that it starts from: three times the face, plus its place there.
    start: u32,
    /// Whether the face runs along it from the first end to the second.
    pub rises: bool,
}

impl Side {
    pub fn face(self) -> usize {
        self.start as usize / 3
    }

    /// The corner of its face that it starts from.
    pub fn place(self) -> usize {
        self.start as usize % 3
    }

    /// The face's corners at the two `ends`.
    pub fn corners(self) -> [usize; 2] {
        let (start, next) = (self.start as usize, 3 * self.face() + (self.start as usize + 1) % 3);
        if self.rises { [start, next] } else { [next, start] }
    }
}

impl Mesh {
    pub fn corners(&self, face: [u32; 3]) -> [Point; 3] {
        face.map(|index| self.points[index as usize])
    }

    pub fn turn_over(&mut self, face: usize) {
        self.faces[face].swap(1, 2);
        self.normals[face].swap(1, 2);
    }

    /// The same points, with the faces whose indices pass a test.
    pub fn with_faces(&self, mut passes: impl FnMut(usize) -> bool) -> Self {
        let kept = (0..self.faces.len()).filter(|&face| passes(face));
        let (faces, normals) = kept.map(|face| (self.faces[face], self.normals[face])).unzip();
        Self { points: self.points.clone(), faces, normals }
    }

    /// The same with only the points that its faces use.
    pub fn without_loose_points(mut self) -> Self {
        let mut used = IndexSet::new();
        for corner in self.faces.as_flattened_mut() {
            *corner = used.insert_full(*corner).0 as u32;
        }
        Self { points: used.iter().map(|&old| self.points[old as usize]).collect(), ..self }
    }

    /// Every side of every face, with those of one edge together.
    pub fn sides(&self) -> Vec<Side> {
        let edges = self.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let side = |([from, to], start): ([u32; 2], u32)| Side {
            ends: [from.min(to), from.max(to)],
            start,
            rises: from < to,
        };
        let mut sides: Vec<_> = edges.zip(0..).map(side).collect();
        sides.sort_unstable_by_key(|side| u64::from(side.ends[0]) << 32 | u64::from(side.ends[1]));
        sides
    }
}

/// The normal of a triangle, as long as twice its area.
pub fn area([a, b, c]: [Point; 3]) -> Point {
    (b - a).cross(c - a)
}

/// Zero stays zero.
pub fn unit(vector: Point) -> Point {
    vector / vector.length().max(f64::MIN_POSITIVE)
}
