//! Bounds on g from a refined control net.
//!
//! A B-spline lies within the range of its control values, and inserting knots draws them towards
//! it. Everything here is in terms of x and y, which run from −1 to 1.

use crate::algebra::interpolation::Biquadratic;
use crate::error::{Error, require};

/// Knot spans along each axis, tried in turn until the net shows that g is positive. Eight leave
/// the net within 2% of a parabola's height. The finest is for a g that all but touches zero.
const SPANS: [u32; 4] = [8, 32, 128, 512];

/// The slopes of a [`Biquadratic`]'s four terms at −1, 0 and 1. A slope is linear on each half,
/// so it peaks at one of those places.
const SLOPES: [[f64; 4]; 3] = [[0.0, 1.0, -2.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 1.0, 0.0, 2.0]];

/// A g known to be positive, with the refinement that shows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hull {
    pub g: Biquadratic<f64>,
    spans: u32,
}

/// One value of the refined net, and where on the square it belongs.
#[derive(Clone, Copy)]
pub struct Control {
    pub x: f64,
    pub y: f64,
    pub value: f64,
}

impl Hull {
    pub fn new(g: Biquadratic<f64>) -> Result<Self, Error> {
        let is_finite = g.terms.as_flattened().iter().all(|term| term.is_finite());
        require(is_finite, "the patch's net", "finite")?;
        let mut lowest = Control { x: 0.0, y: 0.0, value: 0.0 };
        for spans in SPANS {
            let hull = Self { g, spans };
            lowest = hull.controls().min_by(|a, b| a.value.total_cmp(&b.value)).unwrap_or(lowest);
            let on_surface = g.sample_centered(lowest.x, lowest.y).value;
            if on_surface <= 0.0 {
                break;
            }
            // A positive net is not enough: one far below g would give a box that is far too large.
            if lowest.value > 0.9 * on_surface {
                return Ok(hull);
            }
        }
        Err(Error::InfinitePatch { u: 0.5 + 0.5 * lowest.x, v: 0.5 + 0.5 * lowest.y })
    }

    pub fn controls(&self) -> impl Iterator<Item = Control> {
        self.blossoms().flat_map(move |along_y| {
            let row = self.g.terms.map(|term| weigh(term, along_y));
            self.blossoms().map(move |along_x| Control {
                x: along_x[1],
                y: along_y[1],
                value: weigh(row, along_x),
            })
        })
    }

    /// Bounds on how far the slopes along x and y stray from `tilt`.
    pub fn steepest(&self, tilt: [f64; 2]) -> [f64; 2] {
        let at = |x: [f64; 4], y: [f64; 4]| self.weighed(x, y);
        let pairs = self.blossoms().flat_map(|across| SLOPES.map(|along| (along, across)));
        pairs.fold([0.0; 2], |[x, y], (along, across)| {
            [x.max((at(along, across) - tilt[0]).abs()), y.max((at(across, along) - tilt[1]).abs())]
        })
    }

    /// Bounds on half the second derivative: along (x, y), it is at most `[0]·x² + [1]·y²`.
    pub fn curviest(&self) -> [f64; 2] {
        // `xy` is at most `(x² + y²) / 2`.
        let twist = self.twistiest();
        [0, 1].map(|axis| self.bends(axis).map(f64::abs).fold(0.0, f64::max) + 0.5 * twist)
    }

    /// Whether g is known to curve upwards in every direction, so that the patch is a dome.
    pub fn is_convex(&self) -> bool {
        let [x, y] = [0, 1].map(|axis| self.bends(axis).fold(f64::MAX, f64::min));
        x.min(y) >= 0.0 && 4.0 * x * y >= self.twistiest() * self.twistiest()
    }

    /// Half the second derivative along an axis lies among these.
    fn bends(&self, axis: usize) -> impl Iterator<Item = f64> {
        const BENDS: [[f64; 4]; 2] = [[0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
        let pairs = self.blossoms().flat_map(|across| BENDS.map(|along| (along, across)));
        pairs.map(move |(x, y)| if axis == 0 { self.weighed(x, y) } else { self.weighed(y, x) })
    }

    /// The twist is bilinear in each quadrant, so it peaks at a corner of one.
    fn twistiest(&self) -> f64 {
        let corners = SLOPES.iter().flat_map(|&x| SLOPES.map(|y| self.weighed(x, y).abs()));
        corners.fold(0.0, f64::max)
    }

    fn weighed(&self, x: [f64; 4], y: [f64; 4]) -> f64 {
        weigh(self.g.terms.map(|term| weigh(term, y)), x)
    }

    /// For each control value along an axis, the weights that give it from the four terms. They are the
    /// terms' blossoms, or polar forms, at that value's two knots.
    fn blossoms(&self) -> impl Iterator<Item = [f64; 4]> + use<> {
        let spans = self.spans;
        let knot = move |i: u32| 2.0 * f64::from(i.min(spans)) / f64::from(spans) - 1.0;
        (0..spans + 2).map(move |i| {
            let (a, b) = (knot(i.saturating_sub(1)), knot(i));
            if a < 0.0 {
                [1.0, 0.5 * (a + b), a * b, 0.0]
            } else {
                [1.0, 0.5 * (a + b), 0.0, a * b]
            }
        })
    }
}

fn weigh(terms: [f64; 4], weights: [f64; 4]) -> f64 {
    crate::algebra::Vector(terms).dot(weights.into())
}
