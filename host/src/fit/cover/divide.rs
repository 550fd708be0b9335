//! Lays patches along the lines of Bézier patches, where they meet with the least overlap.

use super::grow::Grower;
use super::patch::CoverPatch;
use super::search::Start;
use super::subpatch::{Rectangle, Sheet, Subpatch};
use crate::parallel;

/// A rectangle this narrow is cut no narrower, since its patch would be mostly overlap. If none fits it, it
/// is left to the sweep.
const NARROWEST: f64 = 2.0;

/// The most that a line may bulge from its chord, over half the side of a large patch. A long, bent
/// patch has a box that many rays enter in vain.
const MOST_BULGE: f64 = 0.5;

/// How many more patches a part is likely to take, if one will not do. Found by trial.
const AFTER_FAILURE: f64 = 1.8;

/// The most rounds in one search. Only the focus is free, so few are needed.
const EFFORT: usize = 6;

/// Bézier patches that are worked on side by side. It is fixed, so that the threads have no say in the
/// result.
const BATCH: usize = 16;

/// A rectangle, and the patch for the whole of it if there is one.
type Part<'a> = (Rectangle<'a>, Option<CoverPatch>);

impl Grower<'_> {
    /// `progress` is told the share that is done.
    pub fn follow_lines(&mut self, sheets: &[Sheet<'_>], progress: &dyn Fn(f64)) {
        for (index, batch) in sheets.chunks(BATCH).enumerate() {
            let whole = |&sheet| Rectangle { sheet, corner: [0.0; 2], size: [1.0; 2] };
            let mut waiting = Vec::from_iter(batch.iter().map(whole));
            while !waiting.is_empty() {
                let found = parallel::map(waiting.drain(..), |it| self.divided(self.tried(it)));
                let mut recent = Vec::new();
                for (rectangle, patch) in found.into_iter().flatten() {
                    match self.confirmed(patch, &recent) {
                        Some(patch) => recent.push(self.layout.add(patch)),
                        None => waiting.push(rectangle),
                    }
                }
            }
            progress((index * BATCH + batch.len()) as f64 / sheets.len() as f64);
        }
    }

    fn tried<'a>(&self, rectangle: Rectangle<'a>) -> Part<'a> {
        let bulge = |axis| {
            let [width, turn] = rectangle.width_and_turn(axis);
            width * turn / 8.0
        };
        if bulge(0).max(bulge(1)) > MOST_BULGE * self.largest {
            return (rectangle, None);
        }
        let subpatch = Subpatch::new(&rectangle, self.mesh);
        let start =
            Start { seed: subpatch.seed, outline: None, subpatch: Some(&subpatch), serial: 0 };
        (rectangle, self.searcher(EFFORT, 0.0).run(start).0)
    }

    /// Cuts it in halves or thirds, along u or along v, until each part has a patch.
    fn divided<'a>(&self, (rectangle, patch): Part<'a>) -> Vec<(Rectangle<'a>, CoverPatch)> {
        if let Some(patch) = patch {
            return vec![(rectangle, patch)];
        }
        let lines = [0, 1].map(|axis| rectangle.width_and_turn(axis));
        let strain = |axis: usize| lines[axis][0] * (lines[axis][1] + 0.1).powi(2);
        let first = usize::from(strain(1) > strain(0));
        let mut best = None::<(f64, Vec<Part<'a>>)>;
        for (axis, count) in [(first, 2), (1 - first, 2), (first, 3), (1 - first, 3)] {
            let to_beat = best.as_ref().map_or(f64::MAX, |best| best.0);
            if lines[axis][0] < NARROWEST || to_beat <= count as f64 {
                continue;
            }
            let parts = Vec::from_iter(rectangle.split(axis, count).map(|part| self.tried(part)));
            let failures = parts.iter().filter(|part| part.1.is_none()).count();
            let likely = count as f64 + AFTER_FAILURE * failures as f64;
            if likely < to_beat && (failures < count || best.is_none()) {
                best = Some((likely, parts));
            }
        }
        let parts = best.map(|best| best.1).unwrap_or_default();
        parallel::map(parts, |part| self.divided(part)).into_iter().flatten().collect()
    }
}
