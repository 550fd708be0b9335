//! The arithmetic that the kernel is written in.

use super::{Packet, Precision};
use core::ops::{Add, Div, Mul, Neg, Sub};

/// Arithmetic on every lane of a [`Packet`] at once.
///
/// In fixed point, results saturate, except those of the `unchecked_` methods. Those wrap, and save
/// the test for overflow. They are safe where one factor is at most about one, such as a cosine, and
/// the other numbers are a scene's coordinates or distances, which [`Precision::WORLD`] bounds.
/// `Unchecked` lanes take them for every operator.
pub trait Lanes:
    Packet
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// `self < other`.
    fn below(self, other: Self) -> Self::Mask;
    /// `self <= other`.
    fn at_most(self, other: Self) -> Self::Mask;
    /// `self == other`.
    fn equals(self, other: Self) -> Self::Mask;
    /// `yes` where the mask is true, `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    /// The magnitude.
    fn abs(self) -> Self;
    /// The square root of a number that is not negative.
    fn sqrt(self) -> Self;

    /// The smaller one; either, if one is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::select(self.below(other), self, other)
    }

    /// The larger one; either, if one is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::select(other.below(self), self, other)
    }

    /// `self · factor + term`, fused where that is faster.
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// `self · factor + term`, for a result that is known to be in range.
    #[inline(always)]
    fn unchecked_mul_add(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    /// `self · factor`, for a result that is known to be in range.
    #[inline(always)]
    fn unchecked_mul(self, factor: Self) -> Self {
        self * factor
    }

    /// `self + other`, for a result that is known to be in range.
    #[inline(always)]
    fn unchecked_add(self, other: Self) -> Self {
        self + other
    }

    /// `self − other`, for a result that is known to be in range.
    #[inline(always)]
    fn unchecked_sub(self, other: Self) -> Self {
        self - other
    }

    /// `self · factor`. Unchecked lanes count on `self` and the product being within ±128.
    #[inline(always)]
    fn small_mul(self, factor: Self) -> Self {
        self * factor
    }

    /// [`small_mul`](Self::small_mul), plus a term.
    #[inline(always)]
    fn small_mul_add(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    /// A quotient that is good enough for a step that the next will correct.
    #[inline(always)]
    fn rough_div(self, divisor: Self) -> Self {
        self / divisor
    }

    /// `1 / self`.
    #[inline(always)]
    fn reciprocal(self) -> Self {
        self.constant(1.0) / self
    }

    /// The Euclidean length of a vector with these parts.
    #[inline(always)]
    fn norm<const N: usize>(parts: &[Self; N]) -> Self {
        sum_of_squares(parts).sqrt()
    }

    /// A square root that may be a rounding off, and the same on every processor.
    #[inline(always)]
    fn near_sqrt(self) -> Self {
        self.sqrt()
    }

    /// A square root that is good enough for shading.
    #[inline(always)]
    fn rough_sqrt(self) -> Self {
        self.sqrt()
    }

    /// Divides each part of a vector by that vector's length, which may be zero.
    #[inline(always)]
    fn shrink<const N: usize>(mut parts: [Self; N], length: Self) -> [Self; N] {
        let reciprocal = length.constant(1.0) / length.magnitude_to_divide_by();
        for i in 0..N {
            parts[i] = parts[i] * reciprocal;
        }
        parts
    }

    /// `self > 0`.
    #[inline(always)]
    fn positive(self) -> Self::Mask {
        self.constant(0.0).below(self)
    }

    /// `self < 0`.
    #[inline(always)]
    fn negative(self) -> Self::Mask {
        self.below(self.constant(0.0))
    }

    /// `-self` where the mask is true.
    #[inline(always)]
    fn negate_where(self, mask: Self::Mask) -> Self {
        Self::select(mask, -self, self)
    }

    /// The nearest value from `low` to `high`.
    #[inline(always)]
    fn within(self, low: Self, high: Self) -> Self {
        self.max(low).min(high)
    }

    /// The nearest value from 0 to 1.
    #[inline(always)]
    fn within_unit(self) -> Self {
        self.within(self.constant(0.0), self.constant(1.0))
    }

    /// The value a share of the way to `other`.
    #[inline(always)]
    fn lerp(self, other: Self, share: Self) -> Self {
        (other - self).mul_add(share, self)
    }

    /// The magnitude, but never zero. Floats add a tiny number, which costs less than comparing with it.
    #[inline(always)]
    fn magnitude_to_divide_by(self) -> Self {
        let tiny = self.constant(Self::Scalar::TINY);
        if Self::Scalar::IS_FIXED { self.abs().max(tiny) } else { self.abs() + tiny }
    }

    /// `self`, moved far enough from zero to divide by.
    #[inline(always)]
    fn nonzero(self) -> Self {
        let tiny = self.constant(Self::Scalar::TINY);
        Self::select(self.abs().below(tiny), tiny, self)
    }
}

#[inline(always)]
pub(super) fn sum_of_squares<L: Lanes, const N: usize>(parts: &[L; N]) -> L {
    let mut sum = parts[0] * parts[0];
    for i in 1..N {
        sum = parts[i].mul_add(parts[i], sum);
    }
    sum
}
