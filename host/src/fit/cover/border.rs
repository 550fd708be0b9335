//! How a patch ends at a crease or an open edge.
//!
//! It reaches a little past. At a sharp crease the two sides then cross, whatever lies on the other
//! side, since each keeps within `CEILING` of the crease and reaches further than that.

use super::cone::{Cone, Outline};
use super::region::{EdgePart, FacePoint, Region};
use super::surface::{Edge, Surface, along_edge};
use super::{CEILING, SAFETY};
use crate::fit::distance::{Piece, on_side};
use crate::fit::plane::Plane;
use crate::model::Point;
use std::array::from_fn;

/// The least and the most that a patch reaches past a border. The least clears `CEILING` and `SAFETY`; the
/// most leaves its rim within a tolerance of the mesh.
const LEAST_REACH: f64 = 0.35;
pub const MOST_REACH: f64 = 0.85;

/// A side of a patch runs along a border if it is within 45°, which only one side can be.
const ALONG: f64 = 0.7;

/// The part of a crease or an open edge that is in a cone.
pub struct Border {
    pub stretch: EdgePart,
    pub kind: Edge,
    pub ends: [Point; 2],
    pub outward: Point,
}

impl Border {
    pub fn all(region: &Region<'_>) -> Vec<Self> {
        let border = |&stretch: &EdgePart| Self {
            stretch,
            kind: region.surface.faces[stretch.face].edges[stretch.edge],
            ends: [0.0, 1.0].map(|share| region.point(stretch.at(share))),
            outward: region.surface.outward(stretch.face, stretch.edge),
        };
        region.borders.iter().map(border).collect()
    }

    /// How far a patch has to reach past it.
    pub fn least_reach(&self) -> f64 {
        let Edge::Sharp { cosine, sine } = self.kind else { return LEAST_REACH };
        let height = CEILING + SAFETY + 0.5 * CEILING * f64::from(cosine.abs());
        LEAST_REACH.max(height / f64::from(sine.abs()))
    }

    /// How far it is from a point of the border, straight out, to the cone's side.
    pub fn reach(&self, point: Point, walls: &[Plane; 4]) -> f64 {
        let ahead = walls.iter().filter(|wall| wall.normal.dot(self.outward) < -0.05);
        let to_wall = |wall: &Plane| wall.depth(point) / -wall.normal.dot(self.outward);
        ahead.map(to_wall).fold(f64::MAX, f64::min)
    }

    pub fn most_reach(&self, walls: &[Plane; 4]) -> f64 {
        let [from, to] = self.ends;
        [from, (from + to) * 0.5, to]
            .map(|at| self.reach(at, walls))
            .into_iter()
            .fold(0.0, f64::max)
    }

    /// The heights that a patch may have over a point of a sharp crease, where its rim moves
    /// outwards by `lean` for each unit that it rises.
    pub fn heights(&self, reach: f64, lean: f64, limit: f64) -> Option<[f64; 2]> {
        let Edge::Sharp { cosine, sine } = self.kind else { return None };
        let (cosine, sine) = (f64::from(cosine), f64::from(sine));
        let [low, high] = if sine > 0.0 { [-limit, CEILING] } else { [-CEILING, limit] };
        // The rim has to be past the other side: `gain · height ≥ lack`.
        let gain = lean * sine.abs() + sine.signum() * cosine;
        let lack = CEILING + SAFETY - reach.max(self.least_reach()) * sine.abs();
        Some(if gain >= 0.0 { [low.max(lack / gain), high] } else { [low, high.min(lack / gain)] })
    }

    /// Its nearest point to another, and the distance.
    pub fn nearest(&self, surface: &Surface, point: Point) -> (FacePoint, f64) {
        let EdgePart { face, edge, .. } = self.stretch;
        let corners = surface.corners(face);
        let (from, along) = (corners[edge], corners[(edge + 1) % 3] - corners[edge]);
        let share = ((point - from).dot(along) / along.dot(along)).clamp(0.0, 1.0);
        (
            FacePoint { face, weights: along_edge(edge, share) },
            (from + along * share - point).length(),
        )
    }

    /// How far a point is from the nearer of its two faces.
    pub fn distance(&self, surface: &Surface, point: Point) -> f64 {
        let EdgePart { face, edge, .. } = self.stretch;
        let [own, other] = [face, surface.faces[face].across[edge] as usize].map(|face| {
            let corners = surface.corners(face);
            (corners.at(corners.nearest(point, [0.0; 2])) - point).length()
        });
        own.min(other)
    }

    /// The side of a cone that runs along it.
    pub fn side(&self, walls: &[Plane; 4], facing: Point) -> Option<usize> {
        let cosine = |side: &usize| {
            let normal = walls[*side].normal;
            -normal.dot(self.outward) / (normal - facing * normal.dot(facing)).length()
        };
        (0..4).find(|side| cosine(side) > ALONG)
    }
}

/// The outline with each side that reaches too far drawn in to its borders, and `spare` past the least.
pub fn trimmed(
    surface: &Surface,
    (outline, cone): (Outline, &Cone),
    borders: &[Border],
    spare: f64,
) -> Outline {
    let mut walls = cone.walls();
    let sides = Vec::from_iter(
        borders.iter().map(|border| border.side(&walls, surface.faces[border.stretch.face].facing)),
    );
    let along = |side| borders.iter().zip(&sides).filter(move |(_, of)| **of == Some(side));
    let is_far: [bool; 4] =
        from_fn(|side| along(side).any(|(border, _)| border.most_reach(&walls) > MOST_REACH));
    for side in (0..4).filter(|&side| is_far[side]) {
        let sights = Vec::from_iter(along(side).flat_map(|(border, _)| {
            let past = border.outward * (border.least_reach() + spare) - cone.focus;
            border.ends.map(|end| end + past)
        }));
        let way = cone.sight(on_side(side, 1.0)) - cone.sight(on_side(side, 0.0));
        let by_way = |a: &&Point, b: &&Point| {
            (a.dot(way) / a.length()).total_cmp(&(b.dot(way) / b.length()))
        };
        let (Some(&first), Some(&last)) =
            (sights.iter().min_by(by_way), sights.iter().max_by(by_way))
        else {
            continue;
        };
        // The plane through the two ends, turned about their chord until it holds the rest.
        let chord = last - first;
        let mut normal = first.cross(chord);
        for &sight in &sights {
            if normal.dot(sight) < 0.0 {
                normal = sight.cross(chord);
            }
        }
        walls[side].normal = normal;
    }
    let corner = |i: usize| {
        let (sight, old) = (walls[(i + 3) % 4].normal.cross(walls[i].normal), outline.corners[i]);
        cone.focus + sight * ((old - cone.focus).length() / sight.length())
    };
    Outline { corners: from_fn(corner), ..outline }
}
