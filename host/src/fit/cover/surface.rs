//! A mesh in units of the tolerance, with what lies across each edge.

use crate::fit::triangle::{longest_side, normals_of, turned_to};
use crate::model::{Mesh, Point, area, unit};
use std::array::from_fn;

/// Normals within 5° across an edge count as the same, since files round them.
const SAME_NORMAL: f64 = 0.996;

/// From 50°, the default crease, two surfaces are joined by letting them cross.
const SHARP: f64 = 0.64;

/// Past 130°, they would cross more than a tolerance from their edge.
const KNIFE: f64 = -0.64;

/// A face this narrow has no plane that can be trusted.
const HAIR: f64 = 1e-3;

/// The share of the angle between a face and its normals by which a patch may be off as well. A coarse mesh
/// says no more than that of its surface. Found by trial.
const ROUGHNESS: f64 = 0.7;

/// On a curve, a normal that is off only shifts the shading. It may do so this far, up to an angle.
const SHIFT: f64 = 3.0;
const MOST_SHIFTED: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    Smooth,
    /// A crease so gentle that patches overlap across it, as they do on a smooth surface.
    Shallow,
    /// A crease at which the two sides cross. The sine is positive on a ridge.
    Sharp {
        cosine: f32,
        sine: f32,
    },
    /// A border, or an edge that only triangles can keep shut.
    Open,
}

pub struct Face {
    pub points: [u32; 3],
    /// The face across the edge that starts at each corner. At an open one it is this face.
    pub across: [u32; 3],
    pub edges: [Edge; 3],
    /// Whether it is the face that speaks for each corner, so that a point is probed only once.
    pub owns: [bool; 3],
    /// Whether it has an edge that only triangles can keep shut.
    pub must_stay: bool,
    pub facing: Point,
    pub normals: [Point; 3],
    pub area: f64,
    /// The most radians that its normal turns by in a unit of length.
    pub curvature: f64,
    /// Radians by which a patch's normal may be off here.
    pub angle_tolerance: f64,
    /// About how far it lies from the smooth surface that it stands for.
    pub sag: f64,
}

pub struct Surface {
    pub points: Vec<Point>,
    pub faces: Vec<Face>,
    /// Whether patches are shaded by their own normals, which then have to line up at a seam.
    pub shows_kinks: bool,
}

impl Edge {
    /// One on a ridge, minus one in a valley, and otherwise zero.
    pub fn sign(self) -> f64 {
        if let Self::Sharp { sine, .. } = self { f64::from(sine.signum()) } else { 0.0 }
    }

    pub fn is_ridge(self) -> bool {
        self.sign() > 0.0
    }
}

impl Face {
    /// The steps along each edge between which a smooth surface hardly strays from it.
    pub fn cells(&self) -> usize {
        (self.sag * 60.0).sqrt().clamp(1.0, 12.0).ceil() as usize
    }

    pub fn normal_at(&self, weights: [f64; 3]) -> Point {
        unit(blend(self.normals, weights))
    }
}

impl Surface {
    /// `points` stand for the mesh's own. Normals may be off by `angle tolerance` radians where it is smooth.
    pub fn new(mesh: &Mesh, points: Vec<Point>, angle_tolerance: f64, shows_kinks: bool) -> Self {
        let face = |(index, normals): (usize, [Point; 3])| {
            let corners = mesh.faces[index];
            let at: [Point; 3] = corners.map(|point| points[point as usize]);
            let is_hair = area(at).length() < HAIR * longest_side(at);
            let facing = unit(if is_hair { blend(normals, [1.0; 3]) } else { area(at) });
            let normals = turned_to(facing, normals);
            let bend = |i: usize| (normals[i] - normals[(i + 1) % 3]).dot(at[i] - at[(i + 1) % 3]);
            let turn = |i: usize| {
                (normals[i] - normals[(i + 1) % 3]).length()
                    / (at[i] - at[(i + 1) % 3]).length().max(1.0)
            };
            let curvature = (0..3).map(turn).fold(0.0, f64::max);
            Face {
                points: corners,
                across: [index as u32; 3],
                edges: [Edge::Open; 3],
                owns: [false; 3],
                must_stay: facing.length() == 0.0,
                facing,
                normals,
                area: 0.5 * area(at).length(),
                curvature,
                angle_tolerance: angle_tolerance
                    + (SHIFT * curvature).min(MOST_SHIFTED)
                    + ROUGHNESS * (unit(blend(normals, [1.0; 3])) - facing).length(),
                sag: (0..3).map(|i| bend(i).abs() / 8.0).fold(0.0, f64::max),
            }
        };
        let faces = normals_of(mesh).enumerate().map(face).collect();
        let mut surface = Self { points, faces, shows_kinks };
        surface.link(mesh);
        surface.share_out_corners();
        surface
    }

    fn link(&mut self, mesh: &Mesh) {
        for edge in mesh.sides().chunk_by(|one, other| one.ends == other.ends) {
            let kind = match *edge {
                [_] => continue,
                [one, other] if one.rises != other.rises => {
                    self.edge_between([one, other].map(|side| (side.face(), side.place())))
                }
                _ => Edge::Open,
            };
            for (side, other) in edge.iter().zip(edge.iter().rev()) {
                let face = &mut self.faces[side.face()];
                face.edges[side.place()] = kind;
                match kind {
                    Edge::Open => face.must_stay = true,
                    _ => face.across[side.place()] = other.face() as u32,
                }
            }
        }
    }

    fn edge_between(&self, [(first, i), (second, j)]: [(usize, usize); 2]) -> Edge {
        let (one, other) = (&self.faces[first], &self.faces[second]);
        let agree = |i: usize, j: usize| one.normals[i % 3].dot(other.normals[j % 3]) > SAME_NORMAL;
        let cosine = one.facing.dot(other.facing);
        if cosine < KNIFE {
            Edge::Open
        } else if cosine < SHARP {
            let sine = other.facing.dot(self.outward(first, i));
            Edge::Sharp { cosine: cosine as f32, sine: sine as f32 }
        } else if agree(i, j + 1) && agree(i + 1, j) {
            Edge::Smooth
        } else {
            Edge::Shallow
        }
    }

    fn share_out_corners(&mut self) {
        let (mut is_owned, mut is_on_border) =
            (vec![false; self.points.len()], vec![false; self.points.len()]);
        for face in &self.faces {
            for i in (0..3).filter(|&i| face.edges[i] != Edge::Smooth) {
                is_on_border[face.points[i] as usize] = true;
            }
        }
        for face in &mut self.faces {
            face.owns = face.points.map(|point| {
                !std::mem::replace(&mut is_owned[point as usize], true)
                    || is_on_border[point as usize]
            });
        }
    }

    #[inline]
    pub fn corners(&self, face: usize) -> [Point; 3] {
        let [a, b, c] = self.faces[face].points;
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }

    /// The corner of the face across an edge that is at its first or its second end, as three times
    /// that face plus its place there.
    pub fn corner_across(&self, face: usize, edge: usize, end: usize) -> usize {
        let (across, point) =
            (self.faces[face].across[edge] as usize, self.faces[face].points[(edge + end) % 3]);
        3 * across + self.faces[across].points.iter().position(|&other| other == point).unwrap_or(0)
    }

    /// The unit direction in a face's plane that leaves it at right angles to an edge.
    pub fn outward(&self, face: usize, edge: usize) -> Point {
        let corners = self.corners(face);
        unit((corners[(edge + 1) % 3] - corners[edge]).cross(self.faces[face].facing))
    }
}

pub fn blend([a, b, c]: [Point; 3], weights: [f64; 3]) -> Point {
    a * weights[0] + b * weights[1] + c * weights[2]
}

/// The weights of a face's corners at a share of the way along an edge.
pub fn along_edge(edge: usize, share: f64) -> [f64; 3] {
    from_fn(|i| [1.0 - share, share, 0.0][(i + 3 - edge) % 3])
}
