//! The part of a mesh that lies in a cone.

use super::cone::{Cone, sides, stretch};
use super::surface::{Edge, Surface, along_edge, blend};
use crate::fit::distance::{Uv, on_side};
use crate::model::Point;
use raystrip_core::Vector;
use std::array::from_fn;

/// The cosine of the most that a line of sight may slant to a face. Nearer to edge-on, g is too steep to fit.
const MOST_SLANT: f64 = 0.2;

/// The sag from which a face is probed in the middle of its edges. Under it, its corners tell enough.
pub const SAGGING: f64 = 0.15;

/// A face, and its corners as the cone projects them.
#[derive(Clone, Copy)]
pub struct ProjectedFace {
    pub face: usize,
    pub corners: [Point; 3],
}

/// The part of an edge that is in the cone.
#[derive(Clone, Copy)]
pub struct EdgePart {
    pub face: usize,
    pub edge: usize,
    pub shares: [f64; 2],
}

/// A point of a face.
#[derive(Clone, Copy, Debug)]
pub struct FacePoint {
    pub face: usize,
    pub weights: [f64; 3],
}

/// It is filled afresh for each cone, and kept for its memory.
pub struct Region<'a> {
    pub surface: &'a Surface,
    /// For each face, the last flood that reached it.
    reached: Vec<u32>,
    flood: u32,
    /// First the faces that the patch stands for, and then those that it overhangs past a shallow crease.
    pub faces: Vec<ProjectedFace>,
    own: usize,
    /// Where its own faces end.
    pub borders: Vec<EdgePart>,
    /// Every other edge of a face that sags, once.
    pub edges: Vec<EdgePart>,
}

impl<'a> Region<'a> {
    pub fn new(surface: &'a Surface) -> Self {
        let reached = vec![0; surface.faces.len()];
        let (faces, borders, edges) = Default::default();
        Self { surface, reached, flood: 0, faces, own: 0, borders, edges }
    }

    pub fn own(&self) -> &[ProjectedFace] {
        &self.faces[..self.own]
    }

    pub fn has(&self, face: usize) -> bool {
        self.reached[face] == self.flood
    }

    /// Finds the faces that hang together with one by smooth edges. None if the cone sees one edge-on.
    pub fn flood(&mut self, cone: &Cone, start: usize) -> Option<()> {
        self.flood += 1;
        self.faces.clear();
        self.borders.clear();
        self.edges.clear();
        self.reach(cone, start)?;
        self.spread(cone, 0)?;
        self.own = self.faces.len();
        Some(())
    }

    /// Adds the faces past shallow creases.
    pub fn spill(&mut self, cone: &Cone) -> Option<()> {
        let count = self.borders.len();
        for index in 0..count {
            let EdgePart { face, edge, .. } = self.borders[index];
            if self.surface.faces[face].edges[edge] == Edge::Shallow {
                self.reach(cone, self.surface.faces[face].across[edge] as usize)?;
            }
        }
        self.spread(cone, self.own)?;
        self.borders.truncate(count);
        Some(())
    }

    fn spread(&mut self, cone: &Cone, first: usize) -> Option<()> {
        let mut next = first;
        while let Some(&ProjectedFace { face, corners }) = self.faces.get(next) {
            let (this, insides) = (&self.surface.faces[face], corners.map(sides));
            let is_whole = insides.as_flattened().iter().fold(true, |all, &it| all & (it >= 0.0));
            for edge in 0..3 {
                let part = || stretch(insides[edge], insides[(edge + 1) % 3]);
                let Some(shares) = is_whole.then_some([0.0, 1.0]).or_else(part) else { continue };
                let (found, across) = (EdgePart { face, edge, shares }, this.across[edge] as usize);
                match this.edges[edge] {
                    Edge::Smooth => {}
                    Edge::Shallow if first > 0 => {}
                    _ => {
                        self.borders.push(found);
                        continue;
                    }
                }
                if face < across && this.sag > SAGGING {
                    self.edges.push(found);
                }
                if !self.has(across) {
                    self.reach(cone, across)?;
                }
            }
            next += 1;
        }
        Some(())
    }

    fn reach(&mut self, cone: &Cone, face: usize) -> Option<()> {
        if std::mem::replace(&mut self.reached[face], self.flood) == self.flood {
            return Some(());
        }
        let corners = self.surface.corners(face);
        let sights = corners.map(|corner| corner - cone.focus);
        let nearest = sights.map(|sight| sight.dot(sight)).into_iter().fold(f64::MAX, f64::min);
        let height = self.surface.faces[face].facing.dot(sights[0]);
        self.faces.push(ProjectedFace::new(self.surface, cone, face));
        // A face much larger than the cone is seen at a slant only where it does not matter.
        let ahead = cone.sight([0.5; 2]);
        let limit = MOST_SLANT * MOST_SLANT * nearest.min(4.0 * ahead.dot(ahead));
        (height > 0.0 && height * height > limit).then_some(())
    }

    /// What lies under each corner of so many cells each way, row by row, among some of the faces.
    pub fn raster(faces: &[ProjectedFace], cells: usize, spots: &mut [Option<FacePoint>]) {
        let (scale, step) = (cells as f64, (cells as f64).recip());
        for seen in faces {
            let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
            for Vector([a, b, w]) in seen.corners {
                let (per_w, parts) = (scale / w, [a, b]);
                for i in 0..2 {
                    let at = parts[i] * per_w;
                    let [least, most] = if w > 0.0 { [at - 1e-9, at + 1e-9] } else { [0.0, scale] };
                    (low[i], high[i]) = (low[i].min(least), high[i].max(most));
                }
            }
            let range =
                |i: usize| (low[i] + 1.0) as u16..((high[i] + 1.0) as u16).min(cells as u16 + 1);
            if range(0).is_empty() || range(1).is_empty() {
                continue;
            }
            let lines = seen.lines();
            for row in range(1) {
                for column in range(0) {
                    let parts = weigh(&lines, [column, row].map(|it| f64::from(it) * step));
                    if parts.iter().all(|&part| part >= 0.0) {
                        spots[usize::from(row) * (cells + 1) + usize::from(column)]
                            .get_or_insert(seen.spot(parts));
                    }
                }
            }
        }
    }

    #[inline(always)]
    pub fn point(&self, FacePoint { face, weights }: FacePoint) -> Point {
        blend(self.surface.corners(face), weights)
    }
}

impl ProjectedFace {
    #[inline(always)]
    pub fn new(surface: &Surface, cone: &Cone, face: usize) -> Self {
        let [a, b, c] = surface.corners(face);
        Self { face, corners: [cone.project(a), cone.project(b), cone.project(c)] }
    }

    /// Whether any of it is outside the cone.
    pub fn is_cut(&self) -> bool {
        self.corners.map(sides).as_flattened().iter().any(|&inside| inside <= 0.0)
    }

    /// The part of one side of the cone that runs over the face, as shares of that side.
    pub fn under_side(&self, side: usize) -> Option<[f64; 2]> {
        let lines = self.lines();
        stretch(weigh(&lines, on_side(side, 0.0)), weigh(&lines, on_side(side, 1.0)))
    }

    /// The point of the face's plane at a place.
    pub fn at(&self, place: Uv) -> FacePoint {
        self.spot(weigh(&self.lines(), place))
    }

    fn lines(&self) -> [Point; 3] {
        from_fn(|i| self.corners[(i + 1) % 3].cross(self.corners[(i + 2) % 3]))
    }

    fn spot(&self, parts: [f64; 3]) -> FacePoint {
        let whole = (parts[0] + parts[1] + parts[2]).max(f64::MIN_POSITIVE);
        FacePoint { face: self.face, weights: parts.map(|part| part / whole) }
    }
}

fn weigh(lines: &[Point; 3], [u, v]: Uv) -> [f64; 3] {
    lines.map(|line| line[0] * u + line[1] * v + line[2])
}

impl EdgePart {
    /// The point at a share of the way from one of its ends to the other.
    pub fn at(&self, share: f64) -> FacePoint {
        let [first, last] = self.shares;
        FacePoint {
            face: self.face,
            weights: along_edge(self.edge, first + (last - first) * share),
        }
    }
}
