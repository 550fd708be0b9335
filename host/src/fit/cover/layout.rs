//! The lids on a mesh, and what they leave bare.

use super::convex::{Wedge, area_of, middle};
use super::ground::Spot;
use super::lid::Lid;
use super::surface::{Face, Surface};
use crate::fit::gap::Piece;
use crate::model::Point;

/// The share of a triangle's worth that comes only with covering the last of it.
const FINISHING: f64 = 0.4;

/// What it costs, in triangles, to join an edge to a lid: for any edge, and for each unit of sag.
const JOIN: [f64; 2] = [0.25, 0.35];

/// A lid that saves this many triangles is worth keeping at any price.
const PLENTY: usize = 64;

pub struct Layout<'a> {
    pub surface: &'a Surface,
    /// A lid that is taken off leaves its place empty.
    lids: Vec<Option<Lid>>,
    /// For each face, the lids that reach over any of it.
    over: Vec<Vec<u32>>,
    /// For each face, the convex pieces that no lid's core covers.
    bare: Vec<Vec<Vec<Point>>>,
    /// For each face, the share of its area that they make up.
    bare_share: Vec<f64>,
    /// For each face, whether a lid there could not be sealed.
    pub is_barred: Vec<bool>,
    /// For each face, whether sealing there is cheaper by halving triangles than by keeping more.
    pub likes_halving: Vec<bool>,
    /// For each face, whether it needs a lid, and one could save it. It is stored since searches ask
    /// it of more faces than the cache holds.
    is_wanting: Vec<bool>,
}

impl<'a> Layout<'a> {
    pub fn new(surface: &'a Surface) -> Self {
        let count = surface.faces.len();
        let bare = (0..count).map(|face| vec![surface.corners(face).to_vec()]).collect();
        let (over, bare_share) = (vec![Vec::new(); count], vec![1.0; count]);
        let (is_barred, likes_halving) = (vec![false; count], vec![true; count]);
        let is_wanting = surface.faces.iter().map(|face| !face.must_stay).collect();
        let lids = Vec::new();
        Self { surface, lids, over, bare, bare_share, is_barred, likes_halving, is_wanting }
    }

    pub fn lids(&self) -> impl Iterator<Item = (usize, &Lid)> {
        self.lids.iter().enumerate().filter_map(|(index, lid)| Some((index, lid.as_ref()?)))
    }

    pub fn lid(&self, index: usize) -> Option<&Lid> {
        self.lids[index].as_ref()
    }

    pub fn over(&self, face: usize) -> impl Iterator<Item = (usize, &Lid)> {
        self.over[face].iter().filter_map(|&lid| Some((lid as usize, self.lid(lid as usize)?)))
    }

    pub fn is_bare(&self, face: usize) -> bool {
        !self.bare[face].is_empty()
    }

    pub fn bare_share(&self, face: usize) -> f64 {
        self.bare_share[face]
    }

    pub fn is_wanting(&self, face: usize) -> bool {
        self.is_wanting[face]
    }

    /// The middle of a face's largest bare piece.
    pub fn bare_spot(&self, face: usize) -> Option<Spot> {
        let largest = self.bare[face].iter().max_by(|a, b| area_of(a).total_cmp(&area_of(b)))?;
        let [u, v] = self.surface.corners(face).nearest(middle(largest), [0.0; 2]);
        Some(Spot { face, weights: [1.0 - u - v, u, v] })
    }

    /// How many triangles a core would save, with credit for a start on one.
    pub fn worth(
        &self,
        core: &Wedge,
        faces: impl Iterator<Item = usize>,
        room: &mut [Vec<Point>; 2],
    ) -> f64 {
        let mut worth = 0.0;
        for face in faces.filter(|&face| self.is_wanting(face)) {
            if self.surface.corners(face).iter().all(|&corner| core.contains(corner)) {
                worth += FINISHING + (1.0 - FINISHING) * self.bare_share[face];
                continue;
            }
            let (mut covered, mut is_finished) = (0.0, true);
            for piece in &self.bare[face] {
                let (area, is_whole) = core.holds(piece, room);
                (covered, is_finished) = (covered + area, is_finished && is_whole);
            }
            worth += FINISHING * f64::from(is_finished)
                + (1.0 - FINISHING) * self.share_of(face, covered);
        }
        worth
    }

    /// Whether a lid would leave none of a face bare.
    pub fn would_cover(&self, lid: &Lid, face: usize) -> bool {
        without(self.bare[face].clone(), &lid.core).is_empty()
    }

    pub fn worth_of(&self, lid: &Lid) -> f64 {
        self.worth(&lid.core, lid.faces.iter().map(|&face| face as usize), &mut Default::default())
    }

    pub fn lay(&mut self, lid: Lid) -> usize {
        let index = self.lids.len();
        for &face in lid.faces.iter().chain(&lid.overhung) {
            self.over[face as usize].push(index as u32);
        }
        for face in lid.faces.iter().map(|&face| face as usize) {
            let pieces = std::mem::take(&mut self.bare[face]);
            self.set_bare(face, without(pieces, &lid.core));
        }
        self.lids.push(Some(lid));
        index
    }

    pub fn lift(&mut self, index: usize) -> Option<Lid> {
        let lid = self.lids[index].take()?;
        for &face in lid.faces.iter().chain(&lid.overhung) {
            self.over[face as usize].retain(|&other| other as usize != index);
        }
        for face in lid.faces.iter().map(|&face| face as usize) {
            self.set_bare(face, self.bare_without(face, index));
        }
        Some(lid)
    }

    /// Takes the lids off a face for good, and gives the faces that they stood for.
    pub fn bar(&mut self, face: usize) -> Vec<u32> {
        (self.is_barred[face], self.is_wanting[face]) = (true, false);
        let lids = self.over[face].clone().into_iter().filter_map(|lid| self.lift(lid as usize));
        lids.flat_map(|lid| lid.faces).collect()
    }

    /// How many triangles would have to be added if a lid were taken off, with those for joining them.
    pub fn saving(&self, index: usize) -> f64 {
        let is_kept = |face: usize| self.is_bare(face) || self.surface.faces[face].must_stay;
        let faces =
            self.lid(index).into_iter().flat_map(|lid| &lid.faces).map(|&face| face as usize);
        let saved =
            faces.filter(|&face| !is_kept(face) && !self.bare_without(face, index).is_empty());
        let saved = Vec::from_iter(saved.take(PLENTY));
        let joins = |&face: &usize| {
            let Face { across, sag, .. } = &self.surface.faces[face];
            let edges =
                across.iter().map(|&other| other as usize).filter(|other| !saved.contains(other));
            let more = edges.map(|other| if is_kept(other) { -1.0 } else { 1.0 }).sum::<f64>();
            more * (JOIN[0] + JOIN[1] * sag.min(2.0))
        };
        let count = saved.len() as f64;
        (count + saved.iter().map(joins).sum::<f64>()).max(0.1 * count)
    }

    fn bare_without(&self, face: usize, absent: usize) -> Vec<Vec<Point>> {
        let covers = |&(index, lid): &(usize, &Lid)| {
            index != absent && !lid.overhung.contains(&(face as u32))
        };
        let whole = vec![self.surface.corners(face).to_vec()];
        self.over(face).filter(covers).fold(whole, |pieces, (_, lid)| without(pieces, &lid.core))
    }

    fn set_bare(&mut self, face: usize, pieces: Vec<Vec<Point>>) {
        self.bare_share[face] = self.share_of(face, pieces.iter().map(|it| area_of(it)).sum());
        self.is_wanting[face] =
            !(pieces.is_empty() || self.surface.faces[face].must_stay || self.is_barred[face]);
        self.bare[face] = pieces;
    }

    fn share_of(&self, face: usize, area: f64) -> f64 {
        (area / self.surface.faces[face].area.max(f64::MIN_POSITIVE)).min(1.0)
    }
}

fn without(pieces: Vec<Vec<Point>>, core: &Wedge) -> Vec<Vec<Point>> {
    pieces.into_iter().flat_map(|piece| core.leaves(piece)).collect()
}
