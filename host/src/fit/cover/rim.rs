//! What a patch's rim runs over, and how deep its skirt has to be there to reach a neighbour.

use super::SAFETY;
use super::ground::{Seen, Spot};
use super::layout::Layout;
use super::lid::Lid;
use super::surface::Surface;
use crate::fit::gap::{Place, on_side};
use crate::model::Point;

/// Each side is looked at in this many steps, and wherever it passes from one face to the next.
const STEPS: f64 = 24.0;

/// Where one neighbour takes over from another is found to within this.
const FINEST: f64 = 0.02;

/// The part of a side that runs over one face.
#[derive(Clone, Copy)]
pub struct Span {
    seen: Seen,
    side: usize,
    shares: [f64; 2],
    steps: usize,
}

/// A place on a rim.
pub struct Station {
    pub spot: Spot,
    /// The rim's point, and the deepest that the hem may go under it.
    pub wall: [Point; 2],
    /// The share of that wall which takes it through a neighbour, if all of it would.
    pub share: Option<f64>,
}

pub fn spans(surface: &Surface, faces: &[Seen]) -> impl Iterator<Item = Span> {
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
    fn place(&self, share: f64) -> Place {
        on_side(self.side, self.shares[0] + (self.shares[1] - self.shares[0]) * share)
    }

    pub fn spots(self) -> impl Iterator<Item = Spot> {
        let steps = self.steps;
        (0..=steps).map(move |step| self.seen.at(self.place(step as f64 / steps as f64)))
    }
}

pub fn stations(layout: &Layout<'_>, index: usize, lid: &Lid) -> Vec<Station> {
    let faces = lid.faces.iter().chain(&lid.overhung);
    let seen = |&face: &u32| Seen::new(layout.surface, &lid.top.cone, face as usize);
    let mut stations = Vec::new();
    for span in spans(layout.surface, &Vec::from_iter(faces.map(seen))) {
        let station = |share: f64| {
            let place = span.place(share);
            let g = lid.top.g(place);
            let wall = [g, g + lid.room].map(|g| lid.top.cone.point(place, g));
            let others = layout.over(span.seen.face).filter(|&(other, _)| other != index);
            let reached = others.filter_map(|(other, lid)| Some((other, share_to(lid, wall)?)));
            let first = reached.min_by(|a, b| a.1.total_cmp(&b.1));
            let share = first.map(|(_, share)| share);
            (first.map(|(other, _)| other), Station { spot: span.seen.at(place), wall, share })
        };
        let [from, to] = [0.0, 1.0].map(|share| lid.top.point(span.place(share)));
        survey(span.steps, (to - from).length(), &station, &mut stations);
    }
    stations
}

/// The share of a wall that takes it safely through a lid.
fn share_to(lid: &Lid, [rim, hem]: [Point; 2]) -> Option<f64> {
    let [above, below] = [rim, hem].map(|point| lid.top.over(point).0);
    let share = |depth: f64| if above >= depth { 0.0 } else { (depth - above) / (below - above) };
    let spans = |share: f64| lid.top.spans(rim + (hem - rim) * share);
    (below >= SAFETY && spans(share(0.0)) && spans(share(SAFETY))).then(|| share(SAFETY))
}

/// What `look` finds in even steps along a line, and on both sides of each place where the lid that
/// it names changes. A lid is convex from its focus, so one that is at two places is between them too.
pub fn survey<T>(
    steps: usize,
    length: f64,
    look: &dyn Fn(f64) -> (Option<usize>, T),
    found: &mut Vec<T>,
) {
    let mut note = |share: f64| {
        let (lid, finding) = look(share);
        found.push(finding);
        (share, lid)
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
