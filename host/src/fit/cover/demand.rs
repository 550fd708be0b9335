//! What the lids ask of the triangles that are kept, and what to do if it cannot be had.

use super::nudge::Nudges;
use super::rim::{Station, survey};
use super::surface::{along_edge, blend};
use super::tiles::Tile;
use super::{CEILING, SAFETY};
use crate::fit::facet::longest_side;
use crate::model::{Point, area};
use raystrip_core::Vector;

/// An edge is looked at in steps of this length, and in at most so many.
const STEP: f64 = 3.0;
const MOST_STEPS: f64 = 16.0;

/// A tile is halved if it sags this much. Otherwise it is cheaper to keep the faces around a corner.
const WORTH_HALVING: f64 = 0.5;

/// A tile is not halved to shorter edges than this, nor once it is this share of its face.
const SHORTEST: f64 = 1.0;
const SMALLEST: f64 = 0.1;

/// What to do about a demand that cannot be met.
#[derive(Clone, Copy, Debug)]
pub enum Remedy {
    Halve([u32; 2]),
    Keep(usize),
    /// Take the lids off a face.
    Lift(usize),
    /// Keep all the faces around a point of the mesh, or else take the lids off them.
    Clear(u32),
}

/// That a point of a tile moves at least so far in a direction.
pub struct Demand {
    pub tile: Tile,
    pub weights: [f64; 3],
    pub direction: Point,
    pub least: f64,
    pub remedy: Remedy,
}

impl Nudges<'_> {
    fn length(&self, [a, b]: [u32; 2]) -> f64 {
        (self.tiles.points[a as usize] - self.tiles.points[b as usize]).length()
    }

    /// An edge at which the triangles end, or which is on a ridge, has to be through the lids across it.
    pub fn through_lids(&self, (face, edge): (usize, usize), demands: &mut Vec<Demand>) {
        let own = &self.layout.surface.faces[face];
        let across = own.across[edge] as usize;
        let (sign, is_joined) = (own.edges[edge].sign(), self.tiles.is_kept[across]);
        let (up, points) = (if sign > 0.0 { 1.0 } else { -1.0 }, self.tiles.faces[face]);
        let remedy = |point: Point| {
            let away =
                |corner: &u32| (self.layout.surface.points[*corner as usize] - point).length();
            let ends = [own.points[edge], own.points[(edge + 1) % 3]];
            let nearer = if away(&ends[0]) < away(&ends[1]) { ends[0] } else { ends[1] };
            if is_joined { Remedy::Clear(nearer) } else { Remedy::Keep(across) }
        };
        if self.layout.over(across).next().is_none() {
            return;
        }
        for ends @ [from, to] in self.tiles.of_edge([points[edge], points[(edge + 1) % 3]]) {
            let tile = [from, to, to];
            let at = |share, direction, least| {
                let weights = along_edge(0, share);
                Demand {
                    tile,
                    weights,
                    direction,
                    least,
                    remedy: remedy(self.moved(tile, weights)),
                }
            };
            let demand = |share: f64| {
                let point = self.moved(tile, along_edge(0, share));
                // An end that has slid past a crease is outside, where it needs no lid.
                let slid = |end: u32| {
                    if self.tiles.axes[end as usize].is_none() && sign == 0.0 {
                        self.moves[end as usize]
                    } else {
                        Vector([0.0; 3])
                    }
                };
                let unslid = point - blend(tile.map(slid), along_edge(0, share));
                let lids = self
                    .layout
                    .over(across)
                    .filter(|(_, lid)| lid.top.spans(point) || lid.top.spans(unslid));
                let depths = lids.map(|(index, lid)| (index, lid.top.over(point)));
                let Some((lid, (depth, normal))) = depths.max_by(|a, b| a.1.0.total_cmp(&b.1.0))
                else {
                    return (None, at(share, Vector([0.0; 3]), f64::from(!is_joined)));
                };
                let so_far = normal.dot(self.move_at(tile, along_edge(0, share)));
                (Some(lid), at(share, normal * up, SAFETY + up * (depth + so_far)))
            };
            let length = self.length(ends);
            survey((length / STEP).clamp(2.0, MOST_STEPS) as usize, length, &demand, demands);
            if sign != 0.0 {
                // The lid across a crease counts on this side's keeping to the ceiling.
                demands.extend([0.0, 1.0].map(|share| at(share, own.facing * -up, -CEILING)));
            }
        }
    }

    /// Where both sides of a ridge are kept and have their own points, each has to be through the other.
    pub fn through_face(&self, (face, edge): (usize, usize)) -> impl Iterator<Item = Demand> {
        let surface = self.layout.surface;
        (0..2).filter_map(move |end| {
            let corner = surface.corner_across(face, edge, end);
            let (across, own) = (corner / 3, self.tiles.faces[face][(edge + end) % 3]);
            let (other, direction) =
                (self.tiles.faces[across][corner % 3], surface.faces[across].facing);
            let (tile, weights) = ([own, other, other], [1.0, -1.0, 0.0]);
            let demand = Demand {
                tile,
                weights,
                direction,
                least: SAFETY,
                remedy: Remedy::Clear(surface.faces[face].points[(edge + end) % 3]),
            };
            (self.tiles.is_kept[across] && own != other).then_some(demand)
        })
    }

    /// A face has to be above a hem that reaches no other lid.
    pub fn above_hem(&self, Station { spot, wall: [_, hem], .. }: &Station) -> Demand {
        let face = &self.layout.surface.faces[spot.face];
        let (tile, weights) = self.tiles.locate(self.tiles.faces[spot.face], spot.weights);
        // A curve rises most above the edge for which this is largest.
        let ends = |edge: usize| [tile[edge], tile[(edge + 1) % 3]];
        let rise = |edge: &usize| {
            (weights[*edge] * weights[(edge + 1) % 3] + 0.01) * self.length(ends(*edge)).powi(2)
        };
        // The other side of a ridge would not follow.
        let own = self.tiles.faces[spot.face];
        let is_on_ridge = |edge: &usize| {
            (0..3).any(|i| face.edges[i].is_ridge() && ends(*edge) == [own[i], own[(i + 1) % 3]])
        };
        let edge = (0..3)
            .filter(|edge| !is_on_ridge(edge))
            .max_by(|a, b| rise(a).total_cmp(&rise(b)))
            .map(ends);
        let size = 0.5 * area(tile.map(|point| self.tiles.points[point as usize])).length();
        let edge =
            edge.filter(|&ends| self.length(ends) > 2.0 * SHORTEST && size > SMALLEST * face.area);
        let free = (0..3).filter(|&i| self.is_free[face.points[i] as usize]);
        let free = free.max_by(|&a, &b| spot.weights[a].total_cmp(&spot.weights[b]));
        let longest = longest_side(face.points.map(|point| self.tiles.points[point as usize]));
        let sags = |ends| face.sag * (self.length(ends) / longest).powi(2) > WORTH_HALVING;
        let remedy = match (edge, free) {
            (Some(ends), _) if sags(ends) && self.layout.likes_halving[spot.face] => {
                Remedy::Halve(ends)
            }
            (_, Some(corner)) => Remedy::Clear(face.points[corner]),
            (Some(ends), None) => Remedy::Halve(ends),
            (None, None) => Remedy::Lift(spot.face),
        };
        let least = SAFETY + face.facing.dot(*hem - self.tiles.points[tile[0] as usize]);
        Demand { tile, weights, direction: face.facing, least, remedy }
    }
}
