//! Where a quartic changes the way it bends.

use super::Quartic;
use crate::number::{Lanes, Precision};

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
    /// For terms whose squares do not overflow, and which do not matter if their squares vanish.
    #[inline(always)]
    pub(super) fn bends(&self) -> Bends<L> {
        let [_, _, c2, c3, c4] = if L::Scalar::IS_FIXED { self.with_unit_bend() } else { *self }.0;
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

    /// A quartic with the same inflections, whose largest term is one.
    #[inline(always)]
    pub(super) fn with_unit_bend(&self) -> Self {
        let [_, _, c2, c3, c4] = self.0;
        let size = c2.abs().max(c3.abs()).max(c4.abs());
        let (zero, size) =
            (size.constant(0.0), L::select(size.positive(), size, size.constant(1.0)));
        Self([zero, zero, c2 / size, c3 / size, c4 / size])
    }
}
