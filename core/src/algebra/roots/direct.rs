//! The short way through the radicals, for a quartic whose terms are of ordinary sizes.
//!
//! It makes each choice by a rule where `radicals` tries every candidate, and then multiplies its
//! factors back together. If they are off by more than rounding, it gives no answer.

use super::radicals::{Factor, resolvent_root, touches};
use super::{Quartic, Roots};
use crate::number::Float;

/// Roundings by which the factors may miss a term, measured against the products that make it up.
const ROUNDINGS: f64 = 4.0;

/// A difference that is at least this share of its terms cannot have got its sign from rounding.
const CLEAR: f64 = 1e-3;

/// A Newton step of more roundings than this is noise, from a root that is nearly repeated.
const LONGEST_STEP: f64 = 64.0;

impl<S: Float> Quartic<S> {
    #[inline]
    pub(super) fn roots_directly(&self) -> Option<Roots<S>> {
        let n = S::from_f64;
        let [d, c, b, a, _] = self.0.map(|term| term / self.0[4]);
        // The resolvent cubic has a root's sixth power in it, which must not overflow.
        let most = n(if S::IS_DOUBLE { 1e30 } else { 1e4 });
        let is_ordinary = |term: S| (term.abs() < most) & (n(1.0) < term.abs() * most);
        if !(is_ordinary(a) & is_ordinary(b) & is_ordinary(c) & is_ordinary(d)) {
            return None;
        }
        let monic = Self([d, c, b, a, n(1.0)]);

        // The quartic is `(x² + l₁x + l₃)² − (γx + δ)²`, and three equations hold for γ and δ.
        let (l1, l3) = (a * n(0.5), (b * n(1.0 / 3.0) + resolvent_root(&monic)) * n(0.5));
        let (gamma_2, product, delta_2) =
            (l1 * l1 + l3 + l3 - b, l1 * l3 - c * n(0.5), l3 * l3 - d);
        let (gamma_size, delta_size) = (l1 * l1 + b.abs(), l3 * l3 + d.abs());
        let gamma_is_clearer = gamma_2.abs() * delta_size > delta_2.abs() * gamma_size;
        let square = S::uniform_select(gamma_is_clearer, gamma_2, delta_2);
        if square.negative() {
            // The quartic is a sum of two squares. If that is beyond doubt, it has no real roots.
            let is_clear = -gamma_2 > gamma_size * n(CLEAR) && -delta_2 > delta_size * n(CLEAR);
            let is_square = (product * product - gamma_2 * delta_2).abs()
                <= gamma_size * delta_size * n(ROUNDINGS * S::EPSILON);
            return (is_clear && is_square).then(Roots::default);
        }
        let (one, other) = (square.sqrt(), product / square.sqrt());
        let gamma = S::uniform_select(gamma_is_clearer, one, other);
        let delta = S::uniform_select(gamma_is_clearer, other, one);

        // The larger β is a sum of like signs, so it is accurate. The other factor is derived from it.
        let sign = n(1.0).with_sign_of(l3 * delta);
        let large @ [large_alpha, large_beta] = [l1 + sign * gamma, l3 + sign * delta];
        let beta = d / large_beta;
        let is_lopsided = large_alpha * large_alpha > n(4.0) * beta.abs();
        let from_c = (c - beta * large_alpha) / large_beta;
        let alpha = S::uniform_select(is_lopsided, from_c, l1 - sign * gamma);

        let fits = |term: S, [x, y, z]: [S; 3]| {
            (term - (x + y + z)).abs() <= (x.abs() + y.abs() + z.abs()) * n(ROUNDINGS * S::EPSILON)
        };
        let is_right = fits(a, [alpha, large_alpha, n(0.0)])
            & fits(b, [beta, large_beta, alpha * large_alpha])
            & fits(c, [alpha * large_beta, beta * large_alpha, n(0.0)]);
        is_right.then(|| Roots::of_pairs(monic.pair([alpha, beta]), monic.pair(large)))
    }

    /// A factor's roots, each after a Newton step if that helps, or infinity in place of those it lacks.
    #[inline(always)]
    fn pair(&self, [alpha, beta]: Factor<S>) -> [S; 2] {
        let (vertex, none) = (alpha * S::from_f64(-0.5), S::from_f64(f64::INFINITY));
        let discriminant = vertex * vertex - beta;
        if discriminant.positive() {
            let far = vertex + discriminant.sqrt().with_sign_of(vertex);
            return [self.polish_once(far), self.polish_once(beta / far)];
        }
        // Rounding splits even a fourfold root by less than this.
        let may_touch = -discriminant < beta * S::from_f64(64.0 * S::SETTLED);
        [if may_touch && touches(self, vertex) { vertex } else { none }, none]
    }

    #[inline(always)]
    fn polish_once(&self, root: S) -> S {
        let [value, slope, _] = self.taylor(root);
        let step = value / slope;
        let helps = step.abs() < root.abs() * S::from_f64(LONGEST_STEP * S::EPSILON);
        S::uniform_select(helps, root - step, root)
    }
}
