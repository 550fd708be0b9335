//! The linear constraints that patches put on the corners of the kept triangles, and their fallbacks.

use super::kept::Subface;
use super::rim::{RimSample, survey};
use super::stitch::Stitching;
use super::surface::{along_edge, blend};
use super::{CEILING, SAFETY};
use crate::fit::triangle::longest_side;
use crate::model::{Point, area};
use raystrip_core::Vector;

/// An edge is sampled in steps of this length, over which a patch hardly bends, and in at most so many.
const STEP: f64 = 3.0;
const MOST_STEPS: f64 = 16.0;

/// A subface is halved if it sags this much. Otherwise it is cheaper to keep the faces around a corner.
const WORTH_HALVING: f64 = 0.5;

/// A subface is not halved to shorter edges than this, nor once it is this share of its face. By then, more
/// triangles cost more than the patch saves.
const SHORTEST: f64 = 1.0;
const SMALLEST: f64 = 0.1;

/// What to do about a constraint that cannot be met.
#[derive(Clone, Copy, Debug)]
pub enum Fallback {
    Halve([u32; 2]),
    Keep(usize),
    /// Take the patches off a face.
    Uncover(usize),
    /// Keep all the faces around a point of the mesh, or else take the patches off them.
    KeepAround(u32),
}

/// That a point of a subface moves at least so far in a direction.
pub struct Constraint {
    pub subface: Subface,
    pub weights: [f64; 3],
    pub direction: Point,
    pub least: f64,
    pub fallback: Fallback,
}

impl Stitching<'_> {
    fn length(&self, [a, b]: [u32; 2]) -> f64 {
        (self.subfaces.points[a as usize] - self.subfaces.points[b as usize]).length()
    }

    /// An edge at which the triangles end, or which is on a ridge, has to be through the patches across it.
    pub fn through_patches(&self, (face, edge): (usize, usize), constraints: &mut Vec<Constraint>) {
        let own = &self.layout.surface.faces[face];
        let across = own.across[edge] as usize;
        let (sign, is_joined) = (own.edges[edge].sign(), self.subfaces.is_kept[across]);
        let (up, points) = (if sign > 0.0 { 1.0 } else { -1.0 }, self.subfaces.faces[face]);
        let fallback = |point: Point| {
            let away =
                |corner: &u32| (self.layout.surface.points[*corner as usize] - point).length();
            let ends = [own.points[edge], own.points[(edge + 1) % 3]];
            let nearer = if away(&ends[0]) < away(&ends[1]) { ends[0] } else { ends[1] };
            if is_joined { Fallback::KeepAround(nearer) } else { Fallback::Keep(across) }
        };
        if self.layout.over(across).next().is_none() {
            return;
        }
        for ends @ [from, to] in self.subfaces.of_edge([points[edge], points[(edge + 1) % 3]]) {
            let subface = [from, to, to];
            let at = |share, direction, least| {
                let weights = along_edge(0, share);
                Constraint {
                    subface,
                    weights,
                    direction,
                    least,
                    fallback: fallback(self.moved(subface, weights)),
                }
            };
            let constraint = |share: f64| {
                let point = self.moved(subface, along_edge(0, share));
                // An end that has slid past a crease is outside, where it needs no patch.
                let slid = |end: u32| {
                    if self.subfaces.axes[end as usize].is_none() && sign == 0.0 {
                        self.moves[end as usize]
                    } else {
                        Vector([0.0; 3])
                    }
                };
                let unslid = point - blend(subface.map(slid), along_edge(0, share));
                let patches = self
                    .layout
                    .over(across)
                    .filter(|(_, patch)| patch.field.spans(point) || patch.field.spans(unslid));
                let depths = patches.map(|(index, patch)| (index, patch.field.over(point)));
                let Some((patch, (depth, normal))) = depths.max_by(|a, b| a.1.0.total_cmp(&b.1.0))
                else {
                    return (None, at(share, Vector([0.0; 3]), f64::from(!is_joined)));
                };
                let so_far = normal.dot(self.move_at(subface, along_edge(0, share)));
                (Some(patch), at(share, normal * up, SAFETY + up * (depth + so_far)))
            };
            let length = self.length(ends);
            survey(
                (length / STEP).clamp(2.0, MOST_STEPS) as usize,
                length,
                &constraint,
                constraints,
            );
            if sign != 0.0 {
                // The patch across a crease counts on this side's keeping to the ceiling.
                constraints.extend([0.0, 1.0].map(|share| at(share, own.facing * -up, -CEILING)));
            }
        }
    }

    /// Where both sides of a ridge are kept and have their own points, each has to be through the other.
    pub fn through_face(&self, (face, edge): (usize, usize)) -> impl Iterator<Item = Constraint> {
        let surface = self.layout.surface;
        (0..2).filter_map(move |end| {
            let corner = surface.corner_across(face, edge, end);
            let (across, own) = (corner / 3, self.subfaces.faces[face][(edge + end) % 3]);
            let (other, direction) =
                (self.subfaces.faces[across][corner % 3], surface.faces[across].facing);
            let (subface, weights) = ([own, other, other], [1.0, -1.0, 0.0]);
            let constraint = Constraint {
                subface,
                weights,
                direction,
                least: SAFETY,
                fallback: Fallback::KeepAround(surface.faces[face].points[(edge + end) % 3]),
            };
            (self.subfaces.is_kept[across] && own != other).then_some(constraint)
        })
    }

    /// A face has to be above a skirt edge that reaches no other patch.
    pub fn above_skirt_edge(
        &self,
        RimSample { spot, wall: [_, skirt_edge], .. }: &RimSample,
    ) -> Constraint {
        let face = &self.layout.surface.faces[spot.face];
        let (subface, weights) = self.subfaces.locate(self.subfaces.faces[spot.face], spot.weights);
        // A curve rises most above the edge for which this is largest.
        let ends = |edge: usize| [subface[edge], subface[(edge + 1) % 3]];
        let rise = |edge: &usize| {
            (weights[*edge] * weights[(edge + 1) % 3] + 0.01) * self.length(ends(*edge)).powi(2)
        };
        // The other side of a ridge would not follow.
        let own = self.subfaces.faces[spot.face];
        let is_on_ridge = |edge: &usize| {
            (0..3).any(|i| face.edges[i].is_ridge() && ends(*edge) == [own[i], own[(i + 1) % 3]])
        };
        let edge = (0..3)
            .filter(|edge| !is_on_ridge(edge))
            .max_by(|a, b| rise(a).total_cmp(&rise(b)))
            .map(ends);
        let size = 0.5 * area(subface.map(|point| self.subfaces.points[point as usize])).length();
        let edge =
            edge.filter(|&ends| self.length(ends) > 2.0 * SHORTEST && size > SMALLEST * face.area);
        let free = (0..3).filter(|&i| self.is_free[face.points[i] as usize]);
        let free = free.max_by(|&a, &b| spot.weights[a].total_cmp(&spot.weights[b]));
        let longest = longest_side(face.points.map(|point| self.subfaces.points[point as usize]));
        let sags = |ends| face.sag * (self.length(ends) / longest).powi(2) > WORTH_HALVING;
        let fallback = match (edge, free) {
            (Some(ends), _) if sags(ends) && self.layout.likes_halving[spot.face] => {
                Fallback::Halve(ends)
            }
            (_, Some(corner)) => Fallback::KeepAround(face.points[corner]),
            (Some(ends), None) => Fallback::Halve(ends),
            (None, None) => Fallback::Uncover(spot.face),
        };
        let least =
            SAFETY + face.facing.dot(*skirt_edge - self.subfaces.points[subface[0] as usize]);
        Constraint { subface, weights, direction: face.facing, least, fallback }
    }
}
