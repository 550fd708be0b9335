//! The first root in any interval, to the last bit.

use super::Quartic;
use super::bracket::Search;
use crate::number::Scalar;
use core::ops::RangeInclusive;

impl<S: Scalar> Quartic<S> {
    /// The least root in an interval, which may be as wide as the number type, or infinite.
    ///
    /// The result is as accurate as rounding allows, however small or large it is. A curve that
    /// comes within rounding of zero without crossing counts as touching. The zero polynomial, and
    /// one that is not finite, have no root.
    ///
    /// It makes at most four bisections, each with as many steps as the number type has bits.
    pub fn first_root(&self, interval: RangeInclusive<S>) -> Option<S> {
        let (start, end) = interval.into_inner();
        if !(self.is_proper() && start <= end) {
            return None;
        }
        let most = S::from_f64(S::MAX);
        let (start, end) = (start.within(-most, most), end.within(-most, most));
        let from_above = self.negate_where(self.value(start).negative());
        let bracket = from_above.bracket(start, end, true, &Bisection);
        bracket.found.then(|| bisect(bracket.low, bracket.high, |x| from_above.value(x).positive()))
    }
}

struct Bisection;

impl<S: Scalar> Search<S> for Bisection {
    fn tolerance(&self, quartic: &Quartic<S>, x: S) -> S {
        // Where the terms overflow, the noise says nothing.
        let noise = quartic.noise(x);
        if noise < S::from_f64(S::MAX) { noise } else { S::default() }
    }

    fn bottom(&self, quartic: &Quartic<S>, low: S, high: S, _: bool) -> S {
        bisect(low, high, |x| quartic.taylor(x)[1].negative())
    }
}

/// The first number for which the goal is no longer ahead. It halves the count of numbers in the
/// interval rather than its length, so the interval's size does not matter.
fn bisect<S: Scalar>(mut low: S, mut high: S, goal_is_ahead: impl Fn(S) -> bool) -> S {
    for _ in 0..S::BITS {
        let middle = low.midway(high);
        if goal_is_ahead(middle) { low = middle } else { high = middle }
    }
    high
}
