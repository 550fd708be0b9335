//! The net that follows a grid of heights and slopes best, and the least change that keeps it within bounds.

use crate::fit::net::{basis, product};
use crate::model::{Point, grid};
use raystrip_core::Vector;
use raystrip_core::internal::Matrix;
use std::array::from_fn;
use std::sync::LazyLock;

/// Cells along each side of the grid: four for each half of the spline, which is plenty for its two controls.
pub const CELLS: usize = 8;
pub const NODES: usize = (CELLS + 1) * (CELLS + 1);

/// How much a slope counts beside a height: as the height that it makes over this share of a patch. Slopes
/// are what shading shows. Found by trial.
const SLOPE_WEIGHT: f64 = 0.15;

/// How much more the rim counts. That is where a difference from the neighbours shows.
const RIM_WEIGHT: f64 = 1.5;

/// How readily a skirt grows, beside a net's giving way. A deeper skirt costs nothing to see, so it is the
/// readier. Found by trial.
const SKIRT_GIVE: f64 = 0.1;

/// Bounds that are kept by more than this, in tolerances, are left out at first. They are
/// seldom reached, and testing them is most of the work.
const NEAR: f64 = 0.15;

/// Over-relaxation: a violation is mended so many times over and by this much more, which converges sooner.
const OVERSHOOT: [f64; 2] = [1.5, 0.01];

/// A net that breaks a bound by over half of the band that it has to be in is not worth constraining.
const HOPELESS: f64 = 1.2;

/// Rounds of constraining, for a caller that wants it done and for one that may give up, and sweeps in each.
/// Bounds that conflict never settle.
const ROUNDS: [usize; 2] = [15, 6];
const SWEEPS: usize = 8;

pub type Values = Vector<f64, 16>;

struct Tables {
    /// What a node's value and its two slopes add to the best net.
    pulls: Vec<[Values; 3]>,
    /// The inverse of the normal equations' matrix.
    give: Matrix<f64, 16>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let rows = |place: [f64; 2]| {
        let [[u, du], [v, dv]] = place.map(basis);
        let edge = place.map(|at| if at == 0.0 || at == 1.0 { RIM_WEIGHT } else { 1.0 });
        let slope = SLOPE_WEIGHT * SLOPE_WEIGHT * edge[0] * edge[1];
        [(product(u, v), 1.0), (product(du, v), slope), (product(u, dv), slope)]
            .map(|(row, weight)| (Vector(row), weight))
    };
    let mut normal = Matrix([Vector([0.0; 16]); 16]);
    for (row, weight) in grid(CELLS).flat_map(rows) {
        add_square(&mut normal, row, weight);
    }
    let give = inverse(normal);
    let pulls = |place| rows(place).map(|(row, weight)| give.mix(row * weight));
    Tables { pulls: grid(CELLS).map(pulls).collect(), give }
});

/// Adds one equation to the normal equations' matrix.
fn add_square(Matrix(normal): &mut Matrix<f64, 16>, row: Values, weight: f64) {
    (0..16).for_each(|i| normal[i] = normal[i] + row * (weight * row[i]));
}

/// Gauss–Jordan elimination. A positive definite matrix needs no pivoting.
fn inverse(Matrix(mut rows): Matrix<f64, 16>) -> Matrix<f64, 16> {
    let mut inverse: [Values; 16] = from_fn(|i| Vector(from_fn(|j| f64::from(i == j))));
    for i in 0..16 {
        (inverse[i], rows[i]) = (inverse[i] / rows[i][i], rows[i] / rows[i][i]);
        for other in (0..16).filter(|&other| other != i) {
            inverse[other] = inverse[other] - inverse[i] * rows[other][i];
            rows[other] = rows[other] - rows[i] * rows[other][i];
        }
    }
    Matrix(inverse)
}

/// How the net changes for the least cost when it is pushed at a place with these weights.
fn give_at(weights: [f64; 16]) -> Values {
    let mut give = [0.0; 16];
    for (row, weight) in TABLES.give.0.iter().zip(weights).filter(|(_, weight)| *weight != 0.0) {
        (0..16).for_each(|i| give[i] += row[i] * weight);
    }
    Vector(give)
}

/// The least-squares net for g and its two slopes at each node.
pub fn follow(wanted: impl Iterator<Item = [f64; 3]>) -> Values {
    let mut values = [0.0; 16];
    for ([value, du, dv], [g, gu, gv]) in TABLES.pulls.iter().zip(wanted) {
        (0..16).for_each(|i| values[i] += value[i] * g + du[i] * gu + dv[i] * gv);
    }
    Vector(values)
}

/// The same for a net of vectors, from any places.
#[derive(Clone, Copy)]
pub struct LeastSquares {
    normal: Matrix<f64, 16>,
    pulls: [Values; 3],
}

impl Default for LeastSquares {
    fn default() -> Self {
        Self { normal: Matrix([Vector([0.0; 16]); 16]), pulls: [Vector([0.0; 16]); 3] }
    }
}

impl LeastSquares {
    /// `row` has the controls' weights at the place where a vector is `wanted`.
    pub fn add(&mut self, row: Values, wanted: Point, weight: f64) {
        add_square(&mut self.normal, row, weight);
        (0..3).for_each(|i| self.pulls[i] = self.pulls[i] + row * (weight * wanted[i]));
    }

    /// A net for each of x, y and z.
    pub fn best(&self) -> [Values; 3] {
        let give = inverse(self.normal);
        self.pulls.map(|pull| give.mix(pull))
    }
}

/// The range that g has to be in at one place, on the patch or on its skirt edge.
#[derive(Clone, Copy)]
pub struct Bound {
    pub weights: [[f64; 4]; 2],
    pub range: [f64; 2],
    /// The distance that a change of one in g makes there.
    pub per_g: f64,
    pub is_skirt_edge: bool,
}

/// A net, and how much larger g is at its skirt edge.
#[derive(Clone, Copy)]
pub struct Controls {
    pub values: Values,
    pub skirt: f64,
}

#[inline(always)]
pub fn weighed(values: &Values, [u, v]: &[[f64; 4]; 2]) -> f64 {
    let row = |j: usize| {
        Vector([values[4 * j], values[4 * j + 1], values[4 * j + 2], values[4 * j + 3]]) * v[j]
    };
    let columns = (row(0) + row(1)) + (row(2) + row(3));
    (columns[0] * u[0] + columns[2] * u[2]) + (columns[1] * u[1] + columns[3] * u[3])
}

impl Bound {
    /// How far the shape is outside the range, which is negative inside, and whether it is under it.
    #[inline(always)]
    fn violation(&self, shape: &Controls) -> (f64, bool) {
        let g = weighed(&shape.values, &self.weights) + f64::from(self.is_skirt_edge) * shape.skirt;
        let (under, over) = (self.range[0] - g, g - self.range[1]);
        (if under > over { under } else { over } * self.per_g, under > over)
    }
}

impl Controls {
    /// Projection onto convex sets: moves it onto each broken bound in turn, and gives the worst violation that is left.
    pub fn constrain(&mut self, bounds: &[Bound], may_give_up: bool) -> f64 {
        let rounds = ROUNDS[usize::from(may_give_up)];
        let (least_skirt, mut near, mut before) = (self.skirt, Vec::new(), HOPELESS);
        let mut is_near = vec![false; bounds.len()];
        for rounds_left in (0..=rounds).rev() {
            let mut worst = 0.0_f64;
            for (bound, is_near) in bounds.iter().zip(&mut is_near) {
                let violation = bound.violation(self).0;
                worst = worst.max(violation);
                if violation > -NEAR && !std::mem::replace(is_near, true) {
                    near.push((bound, None));
                }
            }
            // At this rate it would not get there.
            let is_stuck = rounds_left < rounds
                && worst > (before - worst) * rounds_left as f64
                && may_give_up;
            if worst == 0.0 || worst > HOPELESS || is_stuck || rounds_left == 0 {
                return worst;
            }
            before = worst;
            for _ in 0..SWEEPS {
                let mut is_settled = true;
                for (bound, give) in &mut near {
                    let (violation, is_under) = bound.violation(self);
                    if violation > 0.0 {
                        self.mend(bound, give, violation, is_under);
                        is_settled = false;
                    }
                }
                self.skirt = self.skirt.max(least_skirt);
                if is_settled {
                    break;
                }
            }
        }
        before
    }

    /// Few bounds are broken, and in line this would crowd the test of the others out of the registers.
    #[inline(never)]
    fn mend(&mut self, bound: &Bound, give: &mut Option<Values>, violation: f64, is_under: bool) {
        let [u, v] = bound.weights;
        let give = give.get_or_insert_with(|| give_at(product(u, v)));
        let skirt_give = f64::from(bound.is_skirt_edge) * SKIRT_GIVE;
        let step = (2.0 * f64::from(is_under) - 1.0) * (OVERSHOOT[0] * violation + OVERSHOOT[1])
            / (bound.per_g * (weighed(give, &bound.weights) + skirt_give));
        (0..16).for_each(|i| self.values[i] += give[i] * step);
        self.skirt += skirt_give * step;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(place: [f64; 2], range: [f64; 2]) -> Bound {
        Bound { weights: place.map(|at| basis(at)[0]), range, per_g: 10.0, is_skirt_edge: false }
    }

    #[test]
    fn a_quadratic_is_followed_exactly_and_gives_way_only_to_a_bound() {
        let g = |[u, v]: [f64; 2]| [1.0 + u * u - u * v, 2.0 * u - v, -u];
        let mut shape = Controls { values: follow(grid(CELLS).map(g)), skirt: 0.0 };
        for place in grid(5) {
            assert!(bound(place, [g(place)[0]; 2]).violation(&shape).0 < 1e-9);
        }
        assert_eq!(
            shape.constrain(&[bound([0.0; 2], [1.05, 2.0]), bound([0.5; 2], [0.0, 1.0])], false),
            0.0
        );
        assert!(bound([1.0; 2], [0.995, 1.005]).violation(&shape).0 < 0.0);
        assert!(
            shape.constrain(&[bound([0.0; 2], [1.1, 2.0]), bound([0.0; 2], [0.0, 1.05])], false)
                > 0.4
        );
    }
}
