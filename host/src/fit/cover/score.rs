//! How good a patch is.

use super::OVERLAP;
use super::layout::Layout;
use super::nodes::Node;
use super::solve::CELLS;

/// A score is the logarithm of a patch's worth, plus so much for the share of it that is over uncovered faces
/// and the share of its rim that meets others, less so much for errors and for their excess. All four were
/// found by trial.
const FRESH: f64 = 0.8;
const CONTACT: f64 = 1.5;
const ERROR: f64 = 0.5;
const EXCESS: f64 = 1.5;

/// On a subpatch, the logarithm of its area counts this much against it instead, since any more is overlap.
const AREA: f64 = 8.0;

/// The angle to a neighbour may be this many times the angle tolerance, since both sides have an error.
const MOST_KINK: f64 = 1.3;

/// Hardly any patch's errors cost less, so an outline that cannot afford this is not solved.
pub const LEAST_COST: f64 = 0.4 * ERROR;

/// Each is a multiple of what is allowed.
#[derive(Default)]
pub struct Errors {
    /// Before the patch was constrained to its bounds.
    pub height: f64,
    /// After that.
    pub violation: f64,
    pub angle: f64,
    /// The angle to the neighbours, which is what shows as a seam.
    pub kink: f64,
    pub overhang: f64,
}

/// What a score gains from the way that a patch lies among the others.
pub fn merit(layout: &Layout<'_>, nodes: &[Node]) -> f64 {
    // Running along what is covered already leaves no thin gaps, which take a patch each.
    let rim = || nodes.iter().filter(|node| node.is_on_rim());
    let touches = |node: &&Node| {
        node.past.is_some() || node.neighbour.is_some_and(|other| other.depth >= OVERLAP)
    };
    let contact = rim().filter(touches).count() as f64 / rim().count() as f64;
    let inner = || nodes.iter().filter(|node| !node.is_on_rim());
    let fresh =
        inner().map(|node| layout.uncovered_share(node.face)).sum::<f64>() / inner().count() as f64;
    FRESH * fresh + CONTACT * contact
}

/// The score of a patch that has only to cover a subpatch, before its errors are taken from it.
pub fn area_penalty(nodes: &[Node]) -> f64 {
    let cell = |index: usize| {
        let first = index + index / CELLS;
        let [a, b, c, d] = [0, 1, CELLS + 2, CELLS + 1].map(|step| nodes[first + step].point);
        (c - a).cross(d - b).length()
    };
    -AREA * (0..CELLS * CELLS).map(cell).sum::<f64>().ln()
}

impl Errors {
    /// What they take from a score. Even those that are allowed count, which steers a search towards
    /// the outlines that have room to grow.
    pub fn cost(&self) -> f64 {
        let errors = [0.7 * self.height, self.angle, self.kink];
        let blend = errors.iter().map(|error| error.powi(4)).sum::<f64>().sqrt().sqrt();
        ERROR * blend + EXCESS * self.excess()
    }

    pub fn excess(&self) -> f64 {
        let errors = [self.angle, self.overhang, self.kink / MOST_KINK];
        errors.into_iter().fold(1.0 + self.violation, f64::max) - 1.0
    }
}
