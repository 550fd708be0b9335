//! One lane of fixed point that takes every step, as [`Lockstep`] does in floats.

use super::branchless::{self, below_mask, negate_where, sign_mask};
use super::{Fixed, Lanes, Lockstep, Mask, Packet, arithmetic};

/// The bits of a [`Fixed`], whose arithmetic gives the same results with no branch.
#[derive(Clone, Copy)]
pub struct FixedLockstep(i32);

/// All ones or all zeros.
type Word = Lockstep<i32>;

operators! {
    impl[] for FixedLockstep {
        Add::add(a, b) = Self(branchless::add(a.0, b.0));
        Sub::sub(a, b) = Self(branchless::subtract(a.0, b.0));
        Mul::mul(a, b) = Self(branchless::multiply(a.0, b.0));
        Div::div(a, b) = Self(branchless::divide(a.0, b.0));
        Neg::neg(a) = Self(0) - a;
    }
}

impl Mask for Word {
    inlined! {
        fn any(self) -> bool { true }
        fn bits(self) -> u64 { (self.0 & 1) as u64 }
    }
}

impl Packet for FixedLockstep {
    single_lane!(Fixed, Word, |value| Self(value.to_bits()), |lane| Fixed::from_bits(lane.0));
    const IS_UNIFORM: bool = true;

    inlined! {
        fn mask((): (), value: bool) -> Word { Lockstep(-i32::from(value)) }
        fn outline<R>((): (), work: impl FnOnce() -> R) -> R { work() }
    }
}

impl Lanes for FixedLockstep {
    inlined! {
        fn below(self, other: Self) -> Word { Lockstep(below_mask(self.0, other.0)) }
        fn at_most(self, other: Self) -> Word { !other.below(self) }
        fn equals(self, other: Self) -> Word { Lockstep(branchless::zero_mask((self.0 ^ other.0) as u32)) }
        fn negative(self) -> Word { Lockstep(sign_mask(self.0)) }
        fn select(mask: Word, yes: Self, no: Self) -> Self { Self(branchless::select(mask.0, yes.0, no.0)) }
        fn sqrt(self) -> Self { Self(branchless::root(u64::from(self.0 as u32) << 16)) }
        fn unchecked_add(self, other: Self) -> Self { Self(self.0.wrapping_add(other.0)) }
        fn unchecked_sub(self, other: Self) -> Self { Self(self.0.wrapping_sub(other.0)) }
        fn unchecked_mul(self, factor: Self) -> Self { Self(arithmetic::unchecked_multiply(self.0, factor.0)) }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // Only the least number stays negative, and one below that is the greatest.
        let magnitude = negate_where(sign_mask(self.0), self.0);
        Self(magnitude.wrapping_add(magnitude >> 31))
    }
    #[inline(always)]
    fn norm<const N: usize>(parts: &[Self; N]) -> Self {
        // Four squares or fewer cannot wrap, and a patch has three dimensions.
        let squares = parts.iter().map(|part| arithmetic::square(part.0));
        Self(branchless::root(squares.fold(0, u64::wrapping_add)))
    }
    #[inline(always)]
    fn shrink<const N: usize>(parts: [Self; N], length: Self) -> [Self; N] {
        parts.map(|part| part / length)
    }
    #[inline(always)]
    fn unchecked_mul_add(self, factor: Self, term: Self) -> Self {
        self.unchecked_mul(factor).unchecked_add(term)
    }
}
