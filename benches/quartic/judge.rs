//! Says whether an answer is right, by bisection in twice the precision of `f64`.

use crate::families::Terms;

/// Roundings, of the sum of the terms' sizes, within which a value cannot be told from zero.
const NOISE: f64 = 16.0;

/// A root in `f64` this near is right, however well it could have been found.
const NEAR_ENOUGH: f64 = 1e-9;

/// What a quartic does from 0 to 1.
pub struct Truth {
    terms: Terms,
    roots: Vec<f64>,
    /// The ends and the turning points, between which it is monotone.
    turns: Vec<f64>,
}

impl Truth {
    pub fn of(terms: Terms) -> Self {
        let turns = turns(&terms);
        Self { terms, roots: crossings(&terms, &turns), turns }
    }

    fn noise(&self, epsilon: f64) -> f64 {
        NOISE * epsilon * self.terms.iter().map(|term| term.abs()).sum::<f64>()
    }

    /// Whether these are its roots from 0 to 1, in `f64`. Those that rounding can hide may be missing.
    pub fn has_roots(&self, got: &[f64]) -> bool {
        let is_zero = |x: f64| value(&self.terms, x).abs() <= self.noise(f64::EPSILON);
        let same = |a: f64, b: f64| {
            (a - b).abs() <= NEAR_ENOUGH
                || (0..=8).all(|i| is_zero(a + (b - a) * f64::from(i) / 8.0))
        };
        let is_near = |x: f64, places: &[f64]| places.iter().any(|&place| same(x, place));
        got.iter().all(|&x| is_zero(x) || is_near(x, &self.roots))
            && self.roots.iter().all(|&root| is_near(root, got) || is_near(root, &self.turns))
    }

    /// Whether rounding to `f32` cannot change how many roots it has.
    pub fn is_well_conditioned(&self) -> bool {
        self.turns.iter().all(|&x| value(&self.terms, x).abs() > self.noise(f32::EPSILON.into()))
    }

    /// Whether this is its first root, to within the noise of `f32`.
    pub fn has_first_root(&self, got: Option<f32>) -> bool {
        match (got.map(f64::from), self.roots.first()) {
            (Some(got), Some(&root)) => {
                let turns_between =
                    self.turns.iter().any(|&turn| (turn - got) * (turn - root) < 0.0);
                !turns_between && value(&self.terms, got).abs() <= self.noise(f32::EPSILON.into())
            }
            (got, root) => got.is_none() && root.is_none(),
        }
    }
}

fn turns(terms: &[f64]) -> Vec<f64> {
    let slope: Vec<_> = (1..terms.len()).map(|k| k as f64 * terms[k]).collect();
    let inner = if slope.len() > 1 { crossings(&slope, &turns(&slope)) } else { vec![] };
    [&[0.0], &inner[..], &[1.0]].concat()
}

fn crossings(terms: &[f64], turns: &[f64]) -> Vec<f64> {
    let is_above = |x: f64| value(terms, x) > 0.0;
    let bisect = |ends: &[f64]| {
        let (mut low, mut high, from_above) = (ends[0], ends[1], is_above(ends[0]));
        for _ in 0..60 {
            let middle = low.midpoint(high);
            *(if is_above(middle) == from_above { &mut low } else { &mut high }) = middle;
        }
        high
    };
    turns.windows(2).filter(|ends| is_above(ends[0]) != is_above(ends[1])).map(bisect).collect()
}

/// Horner's rule, with each rounding carried along beside it.
fn value(terms: &[f64], x: f64) -> f64 {
    let (sum, lost) = terms.iter().rev().fold((0.0, 0.0), |(sum, lost): (f64, f64), &term| {
        let (product, next) = (sum * x, sum * x + term);
        let kept = next - product;
        let of_sum = (product - (next - kept)) + (term - kept);
        (next, lost * x + sum.mul_add(x, -product) + of_sum)
    });
    sum + lost
}
