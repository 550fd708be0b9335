//! Isolates a quartic's first root.
//!
//! The roots of the second derivative cut an interval into at most three parts, each convex or
//! concave. Coming from above, such a part reaches zero only by ending below it or by dipping, and
//! it dips at most once.

use super::Quartic;
use crate::number::{Lanes, Mask};

/// How to look inside a part.
pub trait Search<L: Lanes> {
    /// The largest value at `x` that counts as zero.
    fn tolerance(&self, quartic: &Quartic<L>, x: L) -> L;

    /// Where a convex part that falls at `low` and rises at `high` is lowest.
    fn bottom(&self, quartic: &Quartic<L>, low: L, high: L, active: L::Mask) -> L;
}

/// An interval where a quartic comes down to zero once, without changing the way it bends.
#[derive(Clone, Copy)]
pub struct Bracket<L: Lanes> {
    pub found: L::Mask,
    pub low: L,
    pub high: L,
}

impl<L: Lanes> Quartic<L> {
    /// Brackets the first point from `start` to `end` where the quartic is not above zero.
    #[inline(always)]
    pub(crate) fn bracket(
        &self,
        start: L,
        end: L,
        active: L::Mask,
        search: &impl Search<L>,
    ) -> Bracket<L> {
        let [first, second] = self.inflections();
        let mut bracket = Bracket { found: L::mask(start.token(), false), low: start, high: start };
        let (mut low, [mut low_value, mut low_slope, _]) = (start, self.taylor(start));

        for high in [first.within(start, end), second.within(start, end), end] {
            let open = active & !bracket.found;
            if !open.any() {
                break;
            }
            let [high_value, high_slope, _] = self.taylor(high);
            let falls = low_slope.negative();
            // Near zero and still falling is no root yet: a better one lies just ahead.
            let touches =
                !low_value.positive() | (!falls & low_value.at_most(search.tolerance(self, low)));
            let crosses = !high_value.positive();
            let dips = open & !touches & falls & high_slope.positive();

            let mut found = open & (touches | crosses);
            let mut stop = L::select(touches, low, high);
            if dips.any() {
                let bottom = search.bottom(self, low, high, dips);
                found = found | (dips & self.value(bottom).at_most(search.tolerance(self, bottom)));
                stop = L::select(dips, bottom, stop);
            }
            bracket.keep(found, low, stop);
            (low, low_value, low_slope) = (high, high_value, high_slope);
        }
        bracket.keep(
            active & !bracket.found & low_value.at_most(search.tolerance(self, end)),
            end,
            end,
        );
        bracket
    }

    /// The roots of the second derivative, in order. Any two points serve where it has none.
    #[inline(always)]
    fn inflections(&self) -> [L; 2] {
        let [_, _, c2, c3, c4] = self.0;
        // `ax² − 2bx + c`, scaled so that the products below neither overflow nor vanish.
        let (a, b, c) = (c4, c3 * c3.constant(-0.25), c2 * c2.constant(1.0 / 6.0));
        let size = a.abs().max(b.abs()).max(c.abs());
        let size = L::select(size.positive(), size, a.constant(1.0));
        let (a, b, c) = (a / size, b / size, c / size);
        let root = (b * b - a * c).max(a.constant(0.0)).sqrt();
        let far = b + root.negate_where(b.negative());
        let (one, other) = (far / a.nonzero(), c / far.nonzero());
        [one.min(other), one.max(other)]
    }
}

impl<L: Lanes> Bracket<L> {
    #[inline(always)]
    pub fn keep(&mut self, found: L::Mask, low: L, high: L) {
        self.low = L::select(found, low, self.low);
        self.high = L::select(found, high, self.high);
        self.found = self.found | found;
    }
}
