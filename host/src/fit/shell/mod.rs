//! Fits a shell to a star-shaped mesh.
//!
//! Over each face of a box around the focus, g is one quadratic B-spline, cut into patches. Two
//! faces share the control values along their edge, so every seam is exact.

mod deepest;
mod star;

pub use star::Star;

use super::Tolerance;
use super::attempt::Attempt;
use super::distance::Proximity;
use super::net::{self, Net};
use crate::error::Result;
use crate::model::{Mesh, Point, grid};
use crate::parallel;
use raystrip_core::Vector;
use std::array::from_fn;
use std::ops::RangeInclusive;

/// Patches along each edge of the box, tried in turn. Each step past 8 about halves the error.
const CUTS: [usize; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 25, 32];

/// Cuts are at equal angles up to this one. Between even spacing and 45°, it suits balls and lumps alike.
const SPACING: f64 = 0.65;

/// Lines of sight along each side of a patch, less one: as many as a cover fits its patches to.
const SIGHTS: usize = 8;

/// Rounds of Lawson's algorithm, which weighs each sight by its error to take least squares towards minimax.
const REWEIGHINGS: usize = 10;

/// Conjugate-gradient steps. Each round starts from the last, so few are needed.
const SOLVER_STEPS: usize = 25;

/// None unless one of these counts of patches is enough.
pub fn fit(
    star: &Star,
    mesh: &Proximity<'_, [Point; 3]>,
    tolerance: Tolerance,
    counts: RangeInclusive<usize>,
    progress: &dyn Fn(f64),
) -> Result<Option<Attempt>> {
    for (seed, cuts) in
        CUTS.into_iter().filter(|cuts| counts.contains(&(6 * cuts * cuts))).enumerate()
    {
        progress((6 * cuts * cuts) as f64 / *counts.end() as f64);
        let lattice = Lattice::new(star, cuts);
        let Some(sights) = lattice.sights() else { break };
        let (controls, worst) = solve(sights, lattice.side().pow(3));
        // Along the lines of sight the error is a little overstated, and measuring costs more than fitting.
        if worst > 1.5 * tolerance.length {
            continue;
        }
        let nets =
            lattice.cells().map(|cell| lattice.net(cell, &controls).rounded(tolerance)).collect();
        // A net that is no patch is one more way to miss.
        let Ok(attempt) = Attempt::new(nets, Mesh::default(), 0.0) else { continue };
        if let Some(attempt) = attempt.measured(mesh, seed, tolerance)? {
            return Ok(Some(attempt));
        }
    }
    Ok(None)
}

/// The control values, which sit on the surface of a cubic lattice.
struct Lattice<'a> {
    star: &'a Star,
    /// Where the box is cut along each axis, from −1 to 1.
    lines: Vec<f64>,
}

/// A patch: the axis that its face is across, whether that is the high face, and its column and row.
type Cell = (usize, bool, [usize; 2]);

/// What one line of sight asks of the control values.
struct Sight {
    controls: [u32; 16],
    /// Scaled, like `wanted`, so that the difference is a distance from the mesh.
    weights: [f64; 16],
    wanted: f64,
    emphasis: f64,
}

impl<'a> Lattice<'a> {
    fn new(star: &'a Star, cuts: usize) -> Self {
        let line = |i: usize| match i {
            0 => -1.0,
            _ if i == cuts => 1.0,
            _ => (SPACING * (2.0 * i as f64 / cuts as f64 - 1.0)).tan() / SPACING.tan(),
        };
        Self { star, lines: (0..=cuts).map(line).collect() }
    }

    fn cuts(&self) -> usize {
        self.lines.len() - 1
    }

    fn side(&self) -> usize {
        2 * self.cuts() + 2
    }

    fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let cuts = self.cuts();
        (0..6 * cuts * cuts).map(move |i| {
            (i / (2 * cuts * cuts), i / (cuts * cuts) % 2 == 1, [i % cuts, i / cuts % cuts])
        })
    }

    /// From the focus to a place on a patch's side of the box.
    fn sight(&self, (axis, is_high, at): Cell, place: [f64; 2]) -> Point {
        let along =
            |i: usize| self.lines[at[i]] * (1.0 - place[i]) + self.lines[at[i] + 1] * place[i];
        let parts = [if is_high { 1.0 } else { -1.0 }, along(0), along(1)];
        Vector(from_fn(|i| parts[(i + 3 - axis) % 3] * self.star.half[i]))
    }

    /// The sixteen control values that a patch depends on.
    fn controls(&self, (axis, is_high, [column, row]): Cell) -> [u32; 16] {
        from_fn(|k| {
            let parts =
                [usize::from(is_high) * (self.side() - 1), 2 * column + k % 4, 2 * row + k / 4];
            (0..3).fold(0, |index, i| index * self.side() + parts[(i + 3 - axis) % 3]) as u32
        })
    }

    /// Each value of a row of a patch's net, as a blend of four control values. Its ends lie on the curve.
    fn blends(&self, at: usize) -> [[f64; 4]; 4] {
        let width = |i: usize| {
            self.lines
                .get(i.wrapping_add(1))
                .zip(self.lines.get(i))
                .map_or(0.0, |(to, from)| to - from)
        };
        let inner = |beside: usize| width(beside) / (width(beside) + width(at));
        let (first, last) = (inner(at.wrapping_sub(1)), inner(at + 1));
        [
            [1.0 - first, first, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0],
            [0.0, 0.0, 1.0, 0.0],
            [0.0, 0.0, last, 1.0 - last],
        ]
    }

    fn sights(&self) -> Option<Vec<Sight>> {
        let sight = |(cell, place): (Cell, [f64; 2])| {
            let line = self.sight(cell, place);
            let hit = self.star.look(line)?;
            let [along_u, along_v] = [0, 1].map(|i| {
                let (basis, blends) = (net::basis(place[i])[0], self.blends(cell.2[i]));
                from_fn(|k| (0..4).map(|j| basis[j] * blends[j][k]).sum())
            });
            let g = line.length() / hit.distance;
            // Never nothing, so that a face seen edge-on still holds its part of the shell.
            let per_g = hit.distance * hit.normal.dot(line.normalized()).abs().max(0.1) / g;
            let weights = net::product(along_u, along_v).map(|weight| weight * per_g);
            Some(Sight { controls: self.controls(cell), weights, wanted: g * per_g, emphasis: 1.0 })
        };
        let places = self.cells().flat_map(|cell| grid(SIGHTS).map(move |place| (cell, place)));
        parallel::map(places, sight).into_iter().collect()
    }

    fn net(&self, cell: Cell, controls: &[f64]) -> Net {
        let ([along_u, along_v], indices) = (cell.2.map(|at| self.blends(at)), self.controls(cell));
        let value =
            |i: usize, j: usize| weigh(&net::product(along_u[i], along_v[j]), &indices, controls);
        Net {
            focus: self.star.focus,
            corners: [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]
                .map(|place| self.star.focus + self.sight(cell, place)),
            seal: 0.0,
            normals: None,
            values: from_fn(|j| from_fn(|i| value(i, j))),
        }
    }
}

fn weigh(weights: &[f64; 16], indices: &[u32; 16], controls: &[f64]) -> f64 {
    weights.iter().zip(indices).map(|(weight, &index)| weight * controls[index as usize]).sum()
}

impl Sight {
    fn seen(&self, controls: &[f64]) -> f64 {
        weigh(&self.weights, &self.controls, controls)
    }
}

/// The control values that suit the sights best, and the worst distance that they leave.
fn solve(mut sights: Vec<Sight>, count: usize) -> (Vec<f64>, f64) {
    let mut controls = vec![1.0; count];
    let mut best = (controls.clone(), f64::INFINITY);
    for _ in 0..REWEIGHINGS {
        least_squares(&sights, &mut controls);
        let miss = |sight: &Sight| (sight.wanted - sight.seen(&controls)).abs();
        let worst = sights.iter().map(miss).fold(f64::MIN_POSITIVE, f64::max);
        sights.iter_mut().for_each(|sight| sight.emphasis *= 0.3 + miss(sight) / worst);
        if worst < best.1 {
            best = (controls.clone(), worst);
        }
    }
    best
}

/// Conjugate gradients on the normal equations, scaled by their diagonal.
fn least_squares(sights: &[Sight], controls: &mut [f64]) {
    let count = controls.len();
    let gather = |part: &dyn Fn(&Sight) -> f64, power: i32| {
        let mut sums = vec![0.0; count];
        for sight in sights {
            let part = sight.emphasis * part(sight);
            for (&index, weight) in sight.controls.iter().zip(sight.weights) {
                sums[index as usize] += part * if power == 2 { weight * weight } else { weight };
            }
        }
        sums
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let diagonal = gather(&|_| 1.0, 2);
    let mut residual = gather(&|sight| sight.wanted - sight.seen(controls), 1);
    let (mut course, mut size) = (vec![0.0; count], f64::INFINITY);
    for _ in 0..SOLVER_STEPS {
        let scaled: Vec<_> =
            (0..count).map(|i| residual[i] / (diagonal[i] + f64::MIN_POSITIVE)).collect();
        let last_size = std::mem::replace(&mut size, dot(&residual, &scaled));
        (0..count).for_each(|i| course[i] = scaled[i] + course[i] * (size / last_size));
        let pull = gather(&|sight| sight.seen(&course), 1);
        let step = size / dot(&course, &pull);
        if !step.is_normal() {
            break;
        }
        for i in 0..count {
            (controls[i], residual[i]) =
                (controls[i] + step * course[i], residual[i] - step * pull[i]);
        }
    }
}
