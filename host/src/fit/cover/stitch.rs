//! Moves the corners of the triangles that are kept, so that they join the patches.
//!
//! Where they end, their edge has to be through the patch that takes over: under it, or at a ridge above
//! it. Where a rim runs over them, they have to be above its skirt edge. Each of these is linear in the moves.

use super::SAFETY;
use super::constraint::{Constraint, Fallback};
use super::kept::{KeptMesh, Subface};
use super::layout::Layout;
use super::rim::RimSample;
use super::surface::blend;
use crate::model::Point;
use raystrip_core::Vector;

/// The farthest that a corner moves: a tolerance, less what rounding may add.
const FARTHEST: f64 = 0.995;

/// Enough for constraints that can be met. Those that conflict never settle, and go to their fallbacks.
const SWEEPS: usize = 100;

/// Times that the constraints are met and then taken again where the corners now are. Corners move little, so
/// the last changes next to nothing.
const ROUNDS: usize = 3;

pub struct Stitching<'a> {
    pub layout: &'a Layout<'a>,
    pub subfaces: &'a KeptMesh,
    /// For each point of the mesh, whether it has a face that is not kept.
    pub is_free: Vec<bool>,
    /// For each point of the subfaces.
    pub moves: Vec<Point>,
}

impl<'a> Stitching<'a> {
    /// The moves, unless some patches or subfaces have to change first.
    pub fn new(
        layout: &'a Layout<'a>,
        subfaces: &'a KeptMesh,
        rims: &[(usize, Vec<RimSample>)],
    ) -> Result<Self, Vec<Fallback>> {
        let (faces, mut is_free) =
            (&layout.surface.faces, vec![false; layout.surface.points.len()]);
        for (face, _) in faces.iter().zip(&subfaces.is_kept).filter(|(_, is_kept)| !**is_kept) {
            face.points.iter().for_each(|&point| is_free[point as usize] = true);
        }
        let mut stitching = Self {
            layout,
            subfaces,
            is_free,
            moves: vec![Vector([0.0; 3]); subfaces.points.len()],
        };
        let edges = (0..3 * faces.len()).map(|corner| (corner / 3, corner % 3));
        let free = Vec::from_iter(edges.filter(|&(face, edge)| {
            let is_ridge = faces[face].edges[edge].is_ridge();
            subfaces.is_kept[face]
                && (is_ridge || !subfaces.is_kept[faces[face].across[edge] as usize])
        }));
        for round in 0.. {
            let mut constraints = Vec::new();
            let alone =
                rims.iter().flat_map(|(_, rim)| rim).filter(|sample| sample.share.is_none());
            constraints.extend(alone.map(|sample| stitching.above_skirt_edge(sample)));
            // These come last, so that a conflict is left to the skirt edges, whose fallback is the cheaper.
            for &edge in &free {
                stitching.through_patches(edge, &mut constraints);
                constraints.extend(stitching.through_face(edge));
            }
            let broken =
                Vec::from_iter(constraints.iter().filter(|it| stitching.lack(it) > 0.3 * SAFETY));
            if broken.is_empty() {
                break;
            } else if round == ROUNDS {
                return Err(stitching.fallbacks(broken));
            }
            stitching.meet(&constraints);
        }
        Ok(stitching)
    }

    /// The share of a wall that takes it safely through the face beneath.
    pub fn share_to_face(
        &self,
        RimSample { spot, wall: [rim, skirt_edge], .. }: &RimSample,
    ) -> f64 {
        let face = &self.layout.surface.faces[spot.face];
        let (subface, weights) = self.subfaces.locate(self.subfaces.faces[spot.face], spot.weights);
        (face.facing.dot(*rim - self.moved(subface, weights)) + SAFETY)
            / face.facing.dot(*rim - *skirt_edge)
    }

    /// One for each neighbourhood, since that may settle the rest of it.
    fn fallbacks(&self, mut broken: Vec<&Constraint>) -> Vec<Fallback> {
        let (mut fallbacks, mut is_tended) = (Vec::new(), vec![false; self.moves.len()]);
        // A skirt edge is often at odds with an edge only because that edge is at odds with another.
        let rank = |constraint: &Constraint| {
            self.lack(constraint)
                - 10.0 * f64::from(matches!(constraint.fallback, Fallback::Halve(_)))
        };
        broken.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        for constraint in broken {
            if !constraint.subface.iter().any(|&point| is_tended[point as usize]) {
                constraint.subface.iter().for_each(|&point| is_tended[point as usize] = true);
                fallbacks.push(constraint.fallback);
            }
        }
        fallbacks
    }

    pub fn move_at(&self, subface: Subface, weights: [f64; 3]) -> Point {
        blend(subface.map(|point| self.moves[point as usize]), weights)
    }

    pub fn moved(&self, subface: Subface, weights: [f64; 3]) -> Point {
        blend(subface.map(|point| self.subfaces.points[point as usize]), weights)
            + self.move_at(subface, weights)
    }

    fn lack(&self, constraint: &Constraint) -> f64 {
        constraint.least
            - constraint.direction.dot(self.move_at(constraint.subface, constraint.weights))
    }

    /// Kaczmarz's method: the least move that meets each broken constraint, in turn.
    fn meet(&mut self, constraints: &[Constraint]) {
        for _ in 0..SWEEPS {
            let mut worst = 0.0_f64;
            for constraint in constraints {
                let lack = self.lack(constraint);
                if lack <= 0.0 {
                    continue;
                }
                worst = worst.max(lack);
                let step =
                    lack / constraint.weights.iter().map(|weight| weight * weight).sum::<f64>();
                for (point, weight) in
                    constraint.subface.map(|it| it as usize).into_iter().zip(constraint.weights)
                {
                    let way = self.subfaces.axes[point]
                        .map_or(constraint.direction, |axis| axis * axis.dot(constraint.direction));
                    let moved = self.moves[point] + way * (step * weight);
                    self.moves[point] = moved * (FARTHEST / moved.length()).min(1.0);
                }
            }
            if worst < 0.1 * SAFETY {
                break;
            }
        }
    }
}
