//! Every real root: splits a polynomial by the sizes of its roots, and solves each part by radicals.
//! See "The closed form" in `docs/mathematics.md`.

use super::radicals::{cubic_roots, quadratic_roots, quartic_roots};
use super::{Quartic, Roots};
use crate::number::Float;

/// Newton steps on each root that the radicals give.
const POLISHING_STEPS: usize = 2;

/// The largest root is scaled to about two to this power. Then `f32` can hold both its sixth power,
/// which the resolvent cubic has, and the product of all four roots, however small the others are.
const LARGEST_ROOT_EXPONENT: i32 = 12;

impl<S: Float> Quartic<S> {
    /// Every real root, in closed form with a bounded number of polishing steps.
    ///
    /// Quartics are factored by the method of Orellana and De Michele, *Algorithm 1010: Boosting
    /// efficiency in solving quartic equations with no compromise in accuracy* (2020).
    ///
    /// A repeated root is listed once, or as the close neighbours that rounding makes of it. Roots
    /// too large for the number type are left out. The zero polynomial, and one that is not finite,
    /// have no roots.
    pub fn roots(&self) -> Roots<S> {
        self.roots_directly().unwrap_or_else(|| self.roots_with_care())
    }

    #[inline(never)]
    fn roots_with_care(&self) -> Roots<S> {
        let mut roots = Roots::default();
        if !self.is_proper() {
            return roots;
        }
        let exponents = self.0.map(|term| (term != S::default()).then(|| term.exponent()));
        let mut terms = (0..5).filter(|&k| exponents[k].is_some());
        let mut low = terms.next().unwrap_or(0);
        if low > 0 {
            roots.insert(S::default());
        }
        for high in terms {
            // Roots that differ in size by more than the precision can be solved for separately.
            let (smaller, larger) = root_exponents(&exponents, high);
            if larger.saturating_sub(smaller) > S::DIGITS {
                self.solve_terms(low, high, smaller, &mut roots);
                low = high;
            }
        }
        roots
    }

    /// Adds the roots of the terms from degree `low` to `high`, the largest near `2^exponent`.
    fn solve_terms(&self, low: usize, high: usize, exponent: i32, roots: &mut Roots<S>) {
        let (degree, shift) = (high - low, exponent - LARGEST_ROOT_EXPONENT);
        let leading_exponent = self.0[high].exponent();
        let mut scaled = Self([S::default(); 5]);
        for k in 0..=degree {
            scaled.0[k] =
                self.0[low + k].times_two_to(-leading_exponent - shift * (degree - k) as i32);
        }
        let monic = Self(scaled.0.map(|term| term / scaled.0[degree]));
        let mut add = |root: S| roots.insert(scaled.polish(root).times_two_to(shift));
        match degree {
            1 => add(-monic.0[0]),
            2 => quadratic_roots(&monic, [monic.0[1], monic.0[0]], &mut add),
            3 => cubic_roots(&monic, &mut add),
            _ => quartic_roots(&monic, &mut add),
        }
    }

    /// Newton's method, for as long as it helps.
    pub(super) fn polish(&self, mut root: S) -> S {
        for _ in 0..POLISHING_STEPS {
            let [value, slope, bend] = self.taylor(root);
            let step = value / slope;
            // Near a repeated root the curve bends away within the step, which is then noise.
            let straight = (step * bend).abs() < slope.abs() * S::from_f64(0.5);
            if !(straight && self.value(root - step).abs() < value.abs()) {
                break;
            }
            root = root - step;
        }
        root
    }

    /// The first root in [0, 1] by radicals, where `tolerance` counts as zero. If the value at one
    /// is below zero, it gives a root even where rounding has lost it.
    pub(crate) fn first_unit_root_by_radicals(&self, tolerance: S) -> Option<S> {
        let (zero, one) = (S::from_f64(0.0), S::from_f64(1.0));
        let [start, start_slope, _] = self.taylor(zero);
        if start <= zero || (start <= tolerance && start_slope >= zero) {
            return Some(zero);
        }
        let roots = self.roots();
        let inside = roots.iter().copied().find(|root| (zero..=one).contains(root));
        // Rounding may have carried the root past an end.
        inside.or_else(|| {
            (self.value(one) <= tolerance).then_some(if start <= tolerance { zero } else { one })
        })
    }
}

/// The Newton polygon's slopes at term k: the exponents of the largest of the k smallest roots,
/// and of the smallest of the others.
fn root_exponents(exponents: &[Option<i32>; 5], k: usize) -> (i32, i32) {
    let slope = |i: usize| Some((exponents[i]? - exponents[k]?) / (k as i32 - i as i32));
    (
        (0..k).filter_map(slope).max().unwrap_or(0),
        (k + 1..5).filter_map(slope).min().unwrap_or(i32::MAX),
    )
}
