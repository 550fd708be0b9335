//! What a patch's rim runs over, and how deep its skirt has to be there to reach a neighbour.

use super::SAFETY;
use super::layout::Layout;
use super::patch::CoverPatch;
use super::region::{FacePoint, ProjectedFace};
use super::surface::Surface;
use crate::fit::distance::{Uv, on_side};
use crate::model::Point;

/// Each side is looked at in this many steps, and wherever it passes from one face to the next. A patch
/// hardly bends within one.
const STEPS: f64 = 24.0;

/// Where one neighbour takes over from another is found to within this, which is a third of `SAFETY`.
const FINEST: f64 = 0.02;

/// The part of a side that runs over one face.
#[derive(Clone, Copy)]
pub struct Span {
    seen: ProjectedFace,
    side: usize,
    shares: [f64; 2],
    steps: usize,
}

/// A place on a rim.
pub struct RimSample {
    pub spot: FacePoint,
    /// The rim's point, and the deepest that the skirt edge may go under it.
    pub wall: [Point; 2],
    /// The share of that wall which takes it through a neighbour, if all of it would.
    pub share: Option<f64>,
}

pub fn spans(surface: &Surface, faces: &[ProjectedFace]) -> impl Iterator<Item = Span> {
    faces.iter().filter(|seen| seen.is_cut()).flat_map(move |&seen| {
        (0..4).filter_map(move |side| {
            let shares = seen.under_side(side)?;
            let steps = ((shares[1] - shares[0]) * STEPS) as usize
                + surface.faces[seen.face].cells().div_ceil(2);
            Some(Span { seen, side, shares, steps })
        })
    })
}

impl Span {
    fn place(&self, share: f64) -> Uv {
        on_side(self.side, self.shares[0] + (self.shares[1] - self.shares[0]) * share)
    }

    pub fn spots(self) -> impl Iterator<Item = FacePoint> {
        let steps = self.steps;
        (0..=steps).map(move |step| self.seen.at(self.place(step as f64 / steps as f64)))
    }
}

pub fn rim_samples(layout: &Layout<'_>, index: usize, patch: &CoverPatch) -> Vec<RimSample> {
    let faces = patch.faces.iter().chain(&patch.overhung);
    let seen = |&face: &u32| ProjectedFace::new(layout.surface, &patch.field.cone, face as usize);
    let mut rim_samples = Vec::new();
    for span in spans(layout.surface, &Vec::from_iter(faces.map(seen))) {
        let sample = |share: f64| {
            let place = span.place(share);
            let g = patch.field.g(place);
            let wall = [g, g + patch.skirt_limit].map(|g| patch.field.cone.point(place, g));
            let others = layout.over(span.seen.face).filter(|&(other, _)| other != index);
            let reached = others.filter_map(|(other, patch)| Some((other, share_to(patch, wall)?)));
            let first = reached.min_by(|a, b| a.1.total_cmp(&b.1));
            let share = first.map(|(_, share)| share);
            (first.map(|(other, _)| other), RimSample { spot: span.seen.at(place), wall, share })
        };
        let [from, to] = [0.0, 1.0].map(|share| patch.field.point(span.place(share)));
        survey(span.steps, (to - from).length(), &sample, &mut rim_samples);
    }
    rim_samples
}

/// The share of a wall that takes it safely through a patch.
fn share_to(patch: &CoverPatch, [rim, skirt_edge]: [Point; 2]) -> Option<f64> {
    let [above, below] = [rim, skirt_edge].map(|point| patch.field.over(point).0);
    let share = |depth: f64| if above >= depth { 0.0 } else { (depth - above) / (below - above) };
    let spans = |share: f64| patch.field.spans(rim + (skirt_edge - rim) * share);
    (below >= SAFETY && spans(share(0.0)) && spans(share(SAFETY))).then(|| share(SAFETY))
}

/// What `look` finds in even steps along a line, and on both sides of each place where the patch that
/// it names changes. A patch is convex from its focus, so one that is at two places is between them too.
pub fn survey<T>(
    steps: usize,
    length: f64,
    look: &dyn Fn(f64) -> (Option<usize>, T),
    found: &mut Vec<T>,
) {
    let mut note = |share: f64| {
        let (patch, finding) = look(share);
        found.push(finding);
        (share, patch)
    };
    let even = Vec::from_iter((0..=steps).map(|step| note(step as f64 / steps as f64)));
    let mut open = Vec::from_iter(even.windows(2).map(|pair| [pair[0], pair[1]]));
    while let Some([from, to]) = open.pop() {
        if from.1 != to.1 && (to.0 - from.0) * length > FINEST {
            let middle = note(0.5 * (from.0 + to.0));
            open.extend([[from, middle], [middle, to]]);
        }
    }
}
