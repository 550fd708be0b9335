//! The first root in any interval, to the last bit.

use super::Quartic;
use crate::number::Scalar;
use crate::number::fixed_or_float::over_largest;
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
        let [low, high] = from_above.bracket(start, end)?;
        Some(bisect(low, high, |x| from_above.value(x).positive()))
    }

    /// An interval in which it first comes down to zero. Between inflections it gets there only by
    /// ending below zero or by dipping, and it dips at most once.
    fn bracket(&self, start: S, end: S) -> Option<[S; 2]> {
        // Scaled, these terms give the same inflections, and cannot overflow on the way.
        let [c2, c3, c4] = over_largest([self.0[2], self.0[3], self.0[4]]);
        let (bends, mut low) = (Self([S::default(), S::default(), c2, c3, c4]).bends(), start);
        for high in [bends.first.within(start, end), bends.second.within(start, end), end] {
            let ([low_value, low_slope, _], [high_value, high_slope, _]) =
                (self.taylor(low), self.taylor(high));
            // A value that is near zero but still falling is not taken: a better root lies just ahead.
            if !low_value.positive() || (!low_slope.negative() && self.touches(low)) {
                return Some([low, low]);
            }
            let dips = low_slope.negative() && high_slope.positive();
            let lowest =
                if dips { bisect(low, high, |x| self.taylor(x)[1].negative()) } else { high };
            if !high_value.positive() || (dips && self.touches(lowest)) {
                return Some([low, lowest]);
            }
            low = high;
        }
        self.touches(end).then_some([end, end])
    }

    fn touches(&self, x: S) -> bool {
        // Where the terms overflow, so does the bound on rounding, and only a true zero counts.
        let noise = self.noise(x);
        self.value(x) <= if noise < S::from_f64(S::MAX) { noise } else { S::default() }
    }
}

/// The first number for which `goal_is_ahead` is false. It halves the count of numbers in the
/// interval rather than its length, so the interval's size does not matter.
fn bisect<S: Scalar>(mut low: S, mut high: S, goal_is_ahead: impl Fn(S) -> bool) -> S {
    for _ in 0..S::BITS {
        let middle = low.midway(high);
        if goal_is_ahead(middle) { low = middle } else { high = middle }
    }
    high
}
