//! Goes over the lids that have been laid, now that each one's neighbours are known.

use super::lid::Lid;
use super::search::Start;
use super::spread::Spread;
use super::trial::Trial;
use crate::model::grid;
use crate::order::sorted;
use crate::render::parallel;
use std::collections::VecDeque;

/// Lids that are looked through for a batch, in which no two have a neighbour in common.
const LOOKAHEAD: usize = 200;

/// The most rounds in polishing one lid, and about the most in polishing all.
const POLISHING_EFFORT: usize = 6;
const POLISHING_BUDGET: usize = 3000;

/// The skirts that a lid is settled with, of which it takes the deepest that it may need and can have.
const SKIRTS: [f64; 5] = [1.2, 0.9, 0.7, 0.5, 0.3];

/// How much deeper than the sag of the triangles beside it a skirt may need to be.
const SPARE_SKIRT: f64 = 0.6;

/// Places on each side at which a rim that overhangs is measured for the last time.
const LAST_STEPS: usize = 256;

/// Cells along each side of the grid at which a settled lid is measured, and how far from the mesh
/// it may be there.
const LAST_CELLS: usize = 50;
const FARTHEST: f64 = 0.994;

impl Spread<'_> {
    /// Seeks a better lid in place of each.
    pub fn polish(&mut self, progress: &dyn Fn(f64)) {
        let effort =
            (POLISHING_BUDGET / self.layout.lids().count().max(1)).clamp(1, POLISHING_EFFORT);
        self.revisit(progress, &|spread, old, serial| {
            let start =
                Start { seed: old.middle, outline: Some(old.top.outline()), panel: None, serial };
            let new = spread.searcher(effort, 0.0).run(start).0?;
            (new.worth >= spread.layout.worth_of(old) - 0.01).then_some(new)
        });
    }

    /// Fits each lid once more in its own outline, to meet all its neighbours and with a deep skirt.
    pub fn settle(&mut self) {
        self.revisit(&|_| (), &|spread, old, _| {
            let mut trial = Trial::new(&spread.layout, spread.mesh, old.middle);
            trial.overhang_steps = LAST_STEPS;
            let mut with = |skirt: f64| {
                trial.least_skirt = skirt;
                trial.look_closely(old.top.outline())
            };
            let faces = old.faces.iter().map(|&face| face as usize);
            let kept = faces.filter(|&face| !spread.layout.would_cover(old, face));
            let sag = kept.map(|face| spread.layout.surface.faces[face].sag).fold(0.0, f64::max);
            SKIRTS.into_iter().filter(|&skirt| skirt < sag + SPARE_SKIRT).find_map(&mut with)
        });
    }

    /// Takes off the lids that stray from the mesh between the points that they were fitted to, and gives
    /// their faces. Left for the last measurement to find, one would cost the whole cover.
    pub fn lift_strays(&mut self) -> Vec<u32> {
        let strays = parallel::map(self.layout.lids(), |(index, lid)| {
            let is_far = |place| self.mesh.distance(lid.top.point(place), 1.0) > FARTHEST;
            grid(LAST_CELLS).any(is_far).then_some(index)
        });
        let lifted = strays.into_iter().flatten().filter_map(|index| self.layout.lift(index));
        lifted.flat_map(|lid| lid.faces).collect()
    }

    /// Takes each lid off in turn, and lays what `improve` gives for it, or else the same again.
    fn revisit(
        &mut self,
        progress: &dyn Fn(f64),
        improve: &(dyn Fn(&Self, &Lid, u64) -> Option<Lid> + Sync),
    ) {
        let mut waiting = VecDeque::from_iter(self.layout.lids().map(|(index, _)| index));
        let total = waiting.len();
        while !waiting.is_empty() {
            let (mut old, mut taken) = (Vec::new(), Vec::new());
            for _ in 0..waiting.len().min(LOOKAHEAD) {
                let Some(index) = waiting.pop_front() else { break };
                let near = self.neighbours(index);
                if near.iter().any(|lid| taken.contains(lid)) {
                    waiting.push_back(index);
                } else if let Some(lid) = self.layout.lift(index) {
                    taken.extend(near);
                    old.push((lid, index as u64));
                }
            }
            let new = parallel::map(&old, |(lid, serial)| improve(self, lid, *serial));
            for ((old, _), new) in old.into_iter().zip(new) {
                self.layout.lay(new.unwrap_or(old));
            }
            progress(1.0 - waiting.len() as f64 / total as f64);
        }
    }

    /// Takes off the lids that save no more triangles than a price, least first.
    pub fn weed(&mut self, price: f64) {
        let lids = self.layout.lids().map(|(index, _)| (self.layout.saving(index), index));
        for (_, index) in sorted(lids.collect(), |a, b| a.0.total_cmp(&b.0)) {
            if self.layout.saving(index) <= price {
                self.layout.lift(index);
            }
        }
    }

    /// A lid and those that share a face with it.
    fn neighbours(&self, index: usize) -> Vec<usize> {
        let faces = self.layout.lid(index).into_iter().flat_map(|lid| &lid.faces);
        let mut lids = Vec::new();
        for (other, _) in faces.flat_map(|&face| self.layout.over(face as usize)) {
            if !lids.contains(&other) {
                lids.push(other);
            }
        }
        lids
    }
}
