//! Where a quartic changes the way it bends.

use super::Quartic;
use crate::number::Lanes;
use crate::number::fixed_or_float::scaled_for_products;

/// The two inflections cut the line into three stretches, convex and concave in turn.
pub struct Bends<L: Lanes> {
    pub first: L,
    pub second: L,
    /// Halfway between them. Where there are none, all three are where the quartic bends least.
    pub middle: L,
    /// Whether the two outer stretches are the convex ones.
    pub are_convex_outside: L::Mask,
}

impl<L: Lanes> Quartic<L> {
    /// In floats, the caller keeps the terms near one, so that their squares stay in range.
    #[inline(always)]
    pub(super) fn bends(&self) -> Bends<L> {
        let [c2, c3, c4] = scaled_for_products([self.0[2], self.0[3], self.0[4]]);
        // Half the second derivative is `ax² − 2bx + c`.
        let (a, b, c) = ((c4 * c4.constant(6.0)).nonzero(), c3 * c3.constant(-1.5), c2);
        let (discriminant, middle) = (b * b - a * c, b / a);
        let far = b + discriminant.abs().near_sqrt().negate_where(b.negative());
        let (one, other, are_real) = (far / a, c / far, discriminant.positive());
        Bends {
            first: L::select(are_real, one.min(other), middle),
            second: L::select(are_real, one.max(other), middle),
            middle,
            are_convex_outside: a.positive(),
        }
    }
}
