//! The patches on a mesh, and what they leave uncovered.

use super::convex::{Wedge, area_of, middle};
use super::patch::CoverPatch;
use super::region::FacePoint;
use super::surface::{Face, Surface};
use crate::fit::distance::Piece;
use crate::model::Point;

/// The share of a triangle's worth that comes only with covering the last of it. A face is kept whole however
/// little is uncovered, but a search needs credit for a start. Found by trial.
const FINISHING: f64 = 0.4;

/// What it costs, in triangles, to join an edge to a patch: for any edge, and for each unit of sag. It stands
/// for the halving that stitching needs, and was found by trial.
const JOIN: [f64; 2] = [0.25, 0.35];

/// A patch that saves this many triangles is worth keeping at any price, so counting stops there.
const PLENTY: usize = 64;

pub struct Layout<'a> {
    pub surface: &'a Surface,
    /// A patch that is taken off leaves its place empty.
    patches: Vec<Option<CoverPatch>>,
    /// For each face, the patches that reach over any of it.
    over: Vec<Vec<u32>>,
    /// For each face, the convex pieces that no patch's core covers.
    uncovered: Vec<Vec<Vec<Point>>>,
    /// For each face, the share of its area that they make up.
    uncovered_share: Vec<f64>,
    /// For each face, whether a patch there could not be sealed.
    pub is_barred: Vec<bool>,
    /// For each face, whether sealing there is cheaper by halving triangles than by keeping more.
    pub likes_halving: Vec<bool>,
    /// For each face, whether it needs a patch, and one could save it. It is stored since searches ask
    /// it of more faces than the cache holds.
    is_wanting: Vec<bool>,
}

impl<'a> Layout<'a> {
    pub fn new(surface: &'a Surface) -> Self {
        let count = surface.faces.len();
        let uncovered = (0..count).map(|face| vec![surface.corners(face).to_vec()]).collect();
        let (over, uncovered_share) = (vec![Vec::new(); count], vec![1.0; count]);
        let (is_barred, likes_halving) = (vec![false; count], vec![true; count]);
        let is_wanting = surface.faces.iter().map(|face| !face.must_stay).collect();
        let patches = Vec::new();
        Self {
            surface,
            patches,
            over,
            uncovered,
            uncovered_share,
            is_barred,
            likes_halving,
            is_wanting,
        }
    }

    pub fn patches(&self) -> impl Iterator<Item = (usize, &CoverPatch)> {
        self.patches.iter().enumerate().filter_map(|(index, patch)| Some((index, patch.as_ref()?)))
    }

    pub fn patch(&self, index: usize) -> Option<&CoverPatch> {
        self.patches[index].as_ref()
    }

    pub fn over(&self, face: usize) -> impl Iterator<Item = (usize, &CoverPatch)> {
        self.over[face]
            .iter()
            .filter_map(|&patch| Some((patch as usize, self.patch(patch as usize)?)))
    }

    pub fn is_uncovered(&self, face: usize) -> bool {
        !self.uncovered[face].is_empty()
    }

    pub fn uncovered_share(&self, face: usize) -> f64 {
        self.uncovered_share[face]
    }

    pub fn is_wanting(&self, face: usize) -> bool {
        self.is_wanting[face]
    }

    /// The middle of a face's largest uncovered piece.
    pub fn uncovered_spot(&self, face: usize) -> Option<FacePoint> {
        let largest =
            self.uncovered[face].iter().max_by(|a, b| area_of(a).total_cmp(&area_of(b)))?;
        let [u, v] = self.surface.corners(face).nearest(middle(largest), [0.0; 2]);
        Some(FacePoint { face, weights: [1.0 - u - v, u, v] })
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
                worth += FINISHING + (1.0 - FINISHING) * self.uncovered_share[face];
                continue;
            }
            let (mut covered, mut is_finished) = (0.0, true);
            for piece in &self.uncovered[face] {
                let (area, is_whole) = core.holds(piece, room);
                (covered, is_finished) = (covered + area, is_finished && is_whole);
            }
            worth += FINISHING * f64::from(is_finished)
                + (1.0 - FINISHING) * self.share_of(face, covered);
        }
        worth
    }

    /// Whether a patch would leave none of a face uncovered.
    pub fn would_cover(&self, patch: &CoverPatch, face: usize) -> bool {
        without(self.uncovered[face].clone(), &patch.core).is_empty()
    }

    pub fn worth_of(&self, patch: &CoverPatch) -> f64 {
        self.worth(
            &patch.core,
            patch.faces.iter().map(|&face| face as usize),
            &mut Default::default(),
        )
    }

    pub fn add(&mut self, patch: CoverPatch) -> usize {
        let index = self.patches.len();
        for &face in patch.faces.iter().chain(&patch.overhung) {
            self.over[face as usize].push(index as u32);
        }
        for face in patch.faces.iter().map(|&face| face as usize) {
            let pieces = std::mem::take(&mut self.uncovered[face]);
            self.set_uncovered(face, without(pieces, &patch.core));
        }
        self.patches.push(Some(patch));
        index
    }

    pub fn remove(&mut self, index: usize) -> Option<CoverPatch> {
        let patch = self.patches[index].take()?;
        for &face in patch.faces.iter().chain(&patch.overhung) {
            self.over[face as usize].retain(|&other| other as usize != index);
        }
        for face in patch.faces.iter().map(|&face| face as usize) {
            self.set_uncovered(face, self.uncovered_without(face, index));
        }
        Some(patch)
    }

    /// Takes the patches off a face for good, and gives the faces that they stood for.
    pub fn bar(&mut self, face: usize) -> Vec<u32> {
        (self.is_barred[face], self.is_wanting[face]) = (true, false);
        let patches =
            self.over[face].clone().into_iter().filter_map(|patch| self.remove(patch as usize));
        patches.flat_map(|patch| patch.faces).collect()
    }

    /// How many triangles would have to be added if a patch were taken off, with those for joining them.
    pub fn saving(&self, index: usize) -> f64 {
        let is_kept = |face: usize| self.is_uncovered(face) || self.surface.faces[face].must_stay;
        let faces =
            self.patch(index).into_iter().flat_map(|patch| &patch.faces).map(|&face| face as usize);
        let saved =
            faces.filter(|&face| !is_kept(face) && !self.uncovered_without(face, index).is_empty());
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

    /// Each patch's saving and index, least first.
    pub fn by_saving(&self) -> Vec<(f64, usize)> {
        let mut all = Vec::from_iter(self.patches().map(|(index, _)| (self.saving(index), index)));
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    }

    fn uncovered_without(&self, face: usize, absent: usize) -> Vec<Vec<Point>> {
        let covers = |&(index, patch): &(usize, &CoverPatch)| {
            index != absent && !patch.overhung.contains(&(face as u32))
        };
        let whole = vec![self.surface.corners(face).to_vec()];
        self.over(face)
            .filter(covers)
            .fold(whole, |pieces, (_, patch)| without(pieces, &patch.core))
    }

    fn set_uncovered(&mut self, face: usize, pieces: Vec<Vec<Point>>) {
        self.uncovered_share[face] = self.share_of(face, pieces.iter().map(|it| area_of(it)).sum());
        self.is_wanting[face] =
            !(pieces.is_empty() || self.surface.faces[face].must_stay || self.is_barred[face]);
        self.uncovered[face] = pieces;
    }

    fn share_of(&self, face: usize, area: f64) -> f64 {
        (area / self.surface.faces[face].area.max(f64::MIN_POSITIVE)).min(1.0)
    }
}

fn without(pieces: Vec<Vec<Point>>, core: &Wedge) -> Vec<Vec<Point>> {
    pieces.into_iter().flat_map(|piece| core.leaves(piece)).collect()
}
