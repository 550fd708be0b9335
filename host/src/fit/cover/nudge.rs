//! Moves the corners of the triangles that are kept, so that they join the lids.
//!
//! Where they end, their edge has to be through the lid that takes over: under it, or at a ridge above
//! it. Where a rim runs over them, they have to be above its hem. Each of these is linear in the moves.

use super::SAFETY;
use super::demand::{Demand, Remedy};
use super::layout::Layout;
use super::rim::Station;
use super::surface::blend;
use super::tiles::{Tile, Tiles};
use crate::model::Point;
use crate::order::sorted;
use raystrip_core::Vector;

/// The farthest that a corner moves.
const FARTHEST: f64 = 0.995;

const SWEEPS: usize = 100;

/// Times that the demands are met and then taken again where the corners now are.
const ROUNDS: usize = 3;

pub struct Nudges<'a> {
    pub layout: &'a Layout<'a>,
    pub tiles: &'a Tiles,
    /// For each point of the mesh, whether it has a face that is not kept.
    pub is_free: Vec<bool>,
    /// For each point of the tiles.
    pub moves: Vec<Point>,
}

impl<'a> Nudges<'a> {
    /// The moves, unless some lids or tiles have to change first.
    pub fn new(
        layout: &'a Layout<'a>,
        tiles: &'a Tiles,
        rims: &[(usize, Vec<Station>)],
    ) -> Result<Self, Vec<Remedy>> {
        let (faces, mut is_free) =
            (&layout.surface.faces, vec![false; layout.surface.points.len()]);
        for (face, _) in faces.iter().zip(&tiles.is_kept).filter(|(_, is_kept)| !**is_kept) {
            face.points.iter().for_each(|&point| is_free[point as usize] = true);
        }
        let mut nudges =
            Self { layout, tiles, is_free, moves: vec![Vector([0.0; 3]); tiles.points.len()] };
        let edges = (0..3 * faces.len()).map(|corner| (corner / 3, corner % 3));
        let free = Vec::from_iter(edges.filter(|&(face, edge)| {
            let is_ridge = faces[face].edges[edge].is_ridge();
            tiles.is_kept[face] && (is_ridge || !tiles.is_kept[faces[face].across[edge] as usize])
        }));
        for round in 0.. {
            let mut demands = Vec::new();
            let alone =
                rims.iter().flat_map(|(_, rim)| rim).filter(|station| station.share.is_none());
            demands.extend(alone.map(|station| nudges.above_hem(station)));
            // These come last, so that a conflict is left to the hems, whose remedy is the cheaper.
            for &edge in &free {
                nudges.through_lids(edge, &mut demands);
                demands.extend(nudges.through_face(edge));
            }
            let broken = Vec::from_iter(demands.iter().filter(|it| nudges.lack(it) > 0.3 * SAFETY));
            if broken.is_empty() {
                break;
            } else if round == ROUNDS {
                return Err(nudges.remedies(broken));
            }
            nudges.meet(&demands);
        }
        Ok(nudges)
    }

    /// The share of a wall that takes it safely through the face beneath.
    pub fn share_to_face(&self, Station { spot, wall: [rim, hem], .. }: &Station) -> f64 {
        let face = &self.layout.surface.faces[spot.face];
        let (tile, weights) = self.tiles.locate(self.tiles.faces[spot.face], spot.weights);
        (face.facing.dot(*rim - self.moved(tile, weights)) + SAFETY) / face.facing.dot(*rim - *hem)
    }

    /// One for each neighbourhood, since that may settle the rest of it.
    fn remedies(&self, broken: Vec<&Demand>) -> Vec<Remedy> {
        let (mut remedies, mut is_tended) = (Vec::new(), vec![false; self.moves.len()]);
        // A hem is often at odds with an edge only because that edge is at odds with another.
        let rank = |demand: &Demand| {
            self.lack(demand) - 10.0 * f64::from(matches!(demand.remedy, Remedy::Halve(_)))
        };
        for demand in sorted(broken, |a, b| rank(b).total_cmp(&rank(a))) {
            if !demand.tile.iter().any(|&point| is_tended[point as usize]) {
                demand.tile.iter().for_each(|&point| is_tended[point as usize] = true);
                remedies.push(demand.remedy);
            }
        }
        remedies
    }

    pub fn move_at(&self, tile: Tile, weights: [f64; 3]) -> Point {
        blend(tile.map(|point| self.moves[point as usize]), weights)
    }

    pub fn moved(&self, tile: Tile, weights: [f64; 3]) -> Point {
        blend(tile.map(|point| self.tiles.points[point as usize]), weights)
            + self.move_at(tile, weights)
    }

    fn lack(&self, demand: &Demand) -> f64 {
        demand.least - demand.direction.dot(self.move_at(demand.tile, demand.weights))
    }

    /// Kaczmarz's method: the least move that meets each broken demand, in turn.
    fn meet(&mut self, demands: &[Demand]) {
        for _ in 0..SWEEPS {
            let mut worst = 0.0_f64;
            for demand in demands {
                let lack = self.lack(demand);
                if lack <= 0.0 {
                    continue;
                }
                worst = worst.max(lack);
                let step = lack / demand.weights.iter().map(|weight| weight * weight).sum::<f64>();
                for (point, weight) in
                    demand.tile.map(|it| it as usize).into_iter().zip(demand.weights)
                {
                    let way = self.tiles.axes[point]
                        .map_or(demand.direction, |axis| axis * axis.dot(demand.direction));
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
