//! Lays patches over a mesh, each against those before it.
//!
//! Searches run in batches of a fixed size on a layout that stands still, so the threads have no
//! say in the result.

use super::layout::Layout;
use super::patch::CoverPatch;
use super::search::{Search, Start};
use super::surface::blend;
use super::trial::Trial;
use crate::fit::distance::Proximity;
use crate::model::Point;
use crate::parallel;
use std::collections::VecDeque;

/// Searches that run side by side, for each so many faces, and the fewest and the most. It depends on the
/// mesh alone.
const BATCH: (usize, [usize; 2]) = (4000, [8, 64]);

/// How far down the queue it looks for seeds that are clear of each other, for each search. It bounds the
/// time to fill a batch.
const LOOKAHEAD: usize = 200;

/// Seeds in a batch are this many times the usual size of a patch apart, so that few searches find the same
/// faces.
const APART: f64 = 1.5;

/// The most rounds in one search, and about the most in the first sweep and in each later one. On
/// a mesh that would need more, each search gets fewer.
const EFFORT: usize = 20;
const BUDGETS: [f64; 2] = [16_000.0, 6000.0];

/// A patch that others in its batch leave less than this share of its worth is sought again. It would mostly
/// be overlap.
const OVERTAKEN: f64 = 0.8;

pub struct Grower<'a> {
    pub layout: Layout<'a>,
    pub mesh: &'a Proximity<'a, [Point; 3]>,
    /// Half the side of a large patch.
    pub largest: f64,
    /// Of the patches that were laid last.
    usual_size: f64,
    /// Whether all that is uncovered now is holes, which can be filled in any order.
    is_mending: bool,
    searches: u64,
    rounds: usize,
}

impl<'a> Grower<'a> {
    pub fn new(layout: Layout<'a>, mesh: &'a Proximity<'a, [Point; 3]>, largest: f64) -> Self {
        Self {
            layout,
            mesh,
            largest,
            usual_size: largest,
            is_mending: false,
            searches: 0,
            rounds: 0,
        }
    }

    fn batch_size(&self) -> usize {
        (self.layout.surface.faces.len() / BATCH.0).clamp(BATCH.1[0], BATCH.1[1])
    }

    /// Seeks a patch for each of these faces that is uncovered, next to the patches that are there.
    /// `progress` is told the share that is done.
    pub fn sweep(&mut self, faces: &[u32], least_worth: f64, progress: &dyn Fn(f64)) {
        let surface = self.layout.surface;
        let mut is_open = vec![false; surface.faces.len()];
        faces
            .iter()
            .for_each(|&face| is_open[face as usize] = self.layout.is_wanting(face as usize));
        let mut open = Vec::from_iter((0..is_open.len()).filter(|&face| is_open[face]));
        let (total, first_round) = (open.len(), self.rounds);
        let key = |face: usize| surface.corners(face)[0].dot([0.8, 0.5, 0.3].into());
        open.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
        let mut rest = open.into_iter();
        let (mut queue, mut left, mut effort) = (VecDeque::new(), total, EFFORT);
        let mut is_scattered = self.is_mending;
        loop {
            let starts = self.next_starts(&mut queue, &mut rest, &is_open, is_scattered);
            if starts.is_empty() {
                self.is_mending = true;
                return;
            }
            let found = self.search(&starts, effort, least_worth);
            let mut touched = Vec::new();
            for (start, patch) in starts.iter().zip(found) {
                let face = start.seed.face;
                let Some(patch) = patch.filter(|patch| patch.worth >= least_worth) else {
                    // Its neighbours would fare no better.
                    for face in self.around(face, (EFFORT / effort).max(2)) {
                        left -= usize::from(std::mem::take(&mut is_open[face]));
                    }
                    continue;
                };
                queue.push_front(face);
                let Some(patch) = self.confirmed(patch, &touched) else { continue };
                let faces = Vec::from_iter(patch.faces.iter().map(|&face| face as usize));
                let [a, _, c, _] = patch.field.outline().corners;
                self.usual_size += 0.2 * ((c - a).length() - self.usual_size);
                touched.push(self.layout.add(patch));
                for face in faces {
                    match self.layout.is_wanting(face) {
                        true => queue.push_back(face),
                        false => left -= usize::from(std::mem::take(&mut is_open[face])),
                    }
                }
            }
            is_scattered = self.is_mending || touched.is_empty();
            let done = (total - left) as f64 / total as f64;
            let (spent, due) = (
                (self.rounds - first_round) as f64,
                BUDGETS[usize::from(self.is_mending)] * (done + 0.05),
            );
            effort = if spent > due { effort - 1 } else { effort + 1 }.clamp(1, EFFORT);
            progress(done);
        }
    }

    /// Faces from the head of the queue that are clear of each other, or else one from a new place.
    /// Patches that spread from many places meet badly, so only a search that `is_scattered` takes more.
    fn next_starts(
        &mut self,
        queue: &mut VecDeque<usize>,
        rest: &mut dyn Iterator<Item = usize>,
        is_open: &[bool],
        is_scattered: bool,
    ) -> Vec<Start<'static>> {
        let (mut starts, mut points, mut passed) = (Vec::new(), Vec::<Point>::new(), Vec::new());
        while starts.len() < self.batch_size() && passed.len() < LOOKAHEAD * self.batch_size() {
            let next = queue.pop_front();
            let Some(face) =
                next.or_else(|| (starts.is_empty() || is_scattered).then(|| rest.next())?)
            else {
                break;
            };
            let Some(seed) = self.layout.uncovered_spot(face).filter(|_| is_open[face]) else {
                continue;
            };
            let point = blend(self.layout.surface.corners(face), seed.weights);
            if points.iter().any(|&other| (other - point).length() < APART * self.usual_size) {
                passed.push(face);
                continue;
            }
            self.searches += 1;
            starts.push(Start { seed, outline: None, subpatch: None, serial: self.searches });
            points.push(point);
        }
        passed.into_iter().rev().for_each(|face| queue.push_front(face));
        starts
    }

    pub fn searcher(&self, effort: usize, least_worth: f64) -> Search<'_> {
        let (layout, mesh, largest) = (&self.layout, self.mesh, self.largest);
        Search { layout, mesh, largest, effort, least_worth }
    }

    fn search(
        &mut self,
        starts: &[Start<'_>],
        effort: usize,
        least_worth: f64,
    ) -> Vec<Option<CoverPatch>> {
        let found = parallel::map(starts, |&start| self.searcher(effort, least_worth).run(start));
        self.rounds += found.iter().map(|(_, rounds)| rounds).sum::<usize>();
        found.into_iter().map(|(patch, _)| patch).collect()
    }

    /// The patch, fitted again if it meets one of the `recent` ones, which it did not know of.
    pub fn confirmed(&self, patch: CoverPatch, recent: &[usize]) -> Option<CoverPatch> {
        let mut others = patch.faces.iter().flat_map(|&face| self.layout.over(face as usize));
        if !others.any(|(other, _)| recent.contains(&other)) {
            return Some(patch);
        }
        let again = Trial::new(&self.layout, self.mesh, patch.middle).verify(patch.field.outline());
        again.filter(|again| again.worth >= OVERTAKEN * patch.worth)
    }

    /// A face, and those that are fewer than so many steps from it.
    fn around(&self, face: usize, steps: usize) -> Vec<usize> {
        let (mut faces, mut done) = (vec![face], 0);
        for _ in 1..steps {
            for index in std::mem::replace(&mut done, faces.len())..done {
                for across in self.layout.surface.faces[faces[index]].across {
                    if !faces.contains(&(across as usize)) {
                        faces.push(across as usize);
                    }
                }
            }
        }
        faces
    }
}
