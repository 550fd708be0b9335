//! Goes over the patches that have been laid, now that each one's neighbours are known.

use super::grow::Grower;
use super::patch::CoverPatch;
use super::search::Start;
use super::trial::Trial;
use crate::model::grid;
use crate::parallel;
use std::collections::VecDeque;

/// Patches that are looked through for a batch, in which no two have a neighbour in common. It bounds the
/// time to find one.
const LOOKAHEAD: usize = 200;

/// The most rounds in polishing one patch, and about the most in polishing all. They trade time for bytes.
const POLISHING_EFFORT: usize = 6;
const POLISHING_BUDGET: usize = 3000;

/// The skirts that a patch is settled with, of which it takes the deepest that it may need and can have.
const SKIRTS: [f64; 5] = [1.2, 0.9, 0.7, 0.5, 0.3];

/// How much deeper than the sag of the triangles beside it a skirt may need to be, once stitching has moved
/// them.
const SPARE_SKIRT: f64 = 0.6;

/// Places on each side at which a rim that overhangs is measured for the last time. No probe of the mesh lies
/// under it, so it takes many.
const LAST_STEPS: usize = 256;

/// Cells along each side of the grid at which a settled patch is measured, and how far from the mesh it may
/// be there. That leaves room for what lies between the points.
const LAST_CELLS: usize = 50;
const FARTHEST: f64 = 0.994;

impl Grower<'_> {
    /// Seeks a better patch in place of each.
    pub fn polish(&mut self, progress: &dyn Fn(f64)) {
        let effort =
            (POLISHING_BUDGET / self.layout.patches().count().max(1)).clamp(1, POLISHING_EFFORT);
        self.revisit(progress, &|grower, old, serial| {
            let start = Start {
                seed: old.middle,
                outline: Some(old.field.outline()),
                subpatch: None,
                serial,
            };
            let new = grower.searcher(effort, 0.0).run(start).0?;
            (new.worth >= grower.layout.worth_of(old) - 0.01).then_some(new)
        });
    }

    /// Fits each patch once more in its own outline, to meet all its neighbours and with a deep skirt.
    pub fn settle(&mut self) {
        self.revisit(&|_| (), &|grower, old, _| {
            let mut trial = Trial::new(&grower.layout, grower.mesh, old.middle);
            trial.overhang_steps = LAST_STEPS;
            let mut with = |skirt: f64| {
                trial.least_skirt = skirt;
                trial.verify(old.field.outline())
            };
            let faces = old.faces.iter().map(|&face| face as usize);
            let kept = faces.filter(|&face| !grower.layout.would_cover(old, face));
            let sag = kept.map(|face| grower.layout.surface.faces[face].sag).fold(0.0, f64::max);
            SKIRTS.into_iter().filter(|&skirt| skirt < sag + SPARE_SKIRT).find_map(&mut with)
        });
    }

    /// Takes off the patches that stray from the mesh between the points that they were fitted to, and gives
    /// their faces. Left for the last measurement to find, one would cost the whole cover.
    pub fn remove_strays(&mut self) -> Vec<u32> {
        let strays = parallel::map(self.layout.patches(), |(index, patch)| {
            let is_far = |place| self.mesh.distance(patch.field.point(place), 1.0) > FARTHEST;
            grid(LAST_CELLS).any(is_far).then_some(index)
        });
        let removed = strays.into_iter().flatten().filter_map(|index| self.layout.remove(index));
        removed.flat_map(|patch| patch.faces).collect()
    }

    /// Takes each patch off in turn, and lays what `improve` gives for it, or else the same again.
    fn revisit(
        &mut self,
        progress: &dyn Fn(f64),
        improve: &(dyn Fn(&Self, &CoverPatch, u64) -> Option<CoverPatch> + Sync),
    ) {
        let mut waiting = VecDeque::from_iter(self.layout.patches().map(|(index, _)| index));
        let total = waiting.len();
        while !waiting.is_empty() {
            let (mut old, mut taken) = (Vec::new(), Vec::new());
            for _ in 0..waiting.len().min(LOOKAHEAD) {
                let Some(index) = waiting.pop_front() else { break };
                let near = self.neighbours(index);
                if near.iter().any(|patch| taken.contains(patch)) {
                    waiting.push_back(index);
                } else if let Some(patch) = self.layout.remove(index) {
                    taken.extend(near);
                    old.push((patch, index as u64));
                }
            }
            let new = parallel::map(&old, |(patch, serial)| improve(self, patch, *serial));
            for ((old, _), new) in old.into_iter().zip(new) {
                self.layout.add(new.unwrap_or(old));
            }
            progress(1.0 - waiting.len() as f64 / total as f64);
        }
    }

    /// Takes off the patches that save no more triangles than a price, least first.
    pub fn drop_below(&mut self, price: f64) {
        for (_, index) in self.layout.by_saving() {
            if self.layout.saving(index) <= price {
                self.layout.remove(index);
            }
        }
    }

    /// A patch and those that share a face with it.
    fn neighbours(&self, index: usize) -> Vec<usize> {
        let faces = self.layout.patch(index).into_iter().flat_map(|patch| &patch.faces);
        let mut patches = Vec::new();
        for (other, _) in faces.flat_map(|&face| self.layout.over(face as usize)) {
            if !patches.contains(&other) {
                patches.push(other);
            }
        }
        patches
    }
}
