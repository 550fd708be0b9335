//! Fixed point with no test for overflow, for work whose numbers are all bounded.
//!
//! On a Cortex-M0 the tests cost as much as the arithmetic. "Range in fixed point" in
//! `docs/mathematics.md` gives the bounds.

use super::fixed_or_float::{bits_of, from_bits};
use super::{Lanes, Packet, Precision, arithmetic};

/// Lanes whose sums and products wrap in fixed point. Within range they give the same bits as `L`.
#[derive(Clone, Copy)]
pub struct Unchecked<L>(pub L);

operators! {
    impl[L: Lanes] for Unchecked<L> {
        Add::add(a, b) = Self(a.0.unchecked_add(b.0));
        Sub::sub(a, b) = Self(a.0.unchecked_sub(b.0));
        Mul::mul(a, b) = Self(a.0.unchecked_mul(b.0));
        Div::div(a, b) = Self(bounded(a.0 / b.0));
        Neg::neg(a) = a.constant(0.0) - a;
    }
}

/// A quotient is the one result that has no bound, so it is given one that leaves room to add to it.
#[inline(always)]
fn bounded<L: Lanes>(quotient: L) -> L {
    let is_huge = bits_of(quotient).wrapping_add(1 << 30) < 0;
    if L::Scalar::IS_FIXED && (L::IS_UNIFORM || is_huge) {
        return quotient.within(quotient.constant(-16384.0), quotient.constant(16384.0));
    }
    quotient
}

impl<L: Lanes> Packet for Unchecked<L> {
    type Scalar = L::Scalar;
    type Token = L::Token;
    type Mask = L::Mask;

    const WIDTH: usize = L::WIDTH;
    const IS_UNIFORM: bool = L::IS_UNIFORM;

    inlined! {
        fn token(self) -> L::Token { self.0.token() }
        fn splat(token: L::Token, value: L::Scalar) -> Self { Self(L::splat(token, value)) }
        fn lane(&self, index: usize) -> L::Scalar { self.0.lane(index) }
        fn mask(token: L::Token, value: bool) -> L::Mask { L::mask(token, value) }
        fn outline<R>(token: L::Token, work: impl FnOnce() -> R) -> R { L::outline(token, work) }
    }

    #[inline(always)]
    fn note_read<T: ?Sized>(self, record: &T) {
        self.0.note_read(record);
    }

    #[inline(always)]
    fn from_fn(token: L::Token, value: impl FnMut(usize) -> L::Scalar) -> Self {
        Self(L::from_fn(token, value))
    }
}

impl<L: Lanes> Lanes for Unchecked<L> {
    inlined! {
        fn below(self, other: Self) -> L::Mask { self.0.below(other.0) }
        fn at_most(self, other: Self) -> L::Mask { self.0.at_most(other.0) }
        fn equals(self, other: Self) -> L::Mask { self.0.equals(other.0) }
        fn negative(self) -> L::Mask { self.0.negative() }
        fn select(mask: L::Mask, yes: Self, no: Self) -> Self { Self(L::select(mask, yes.0, no.0)) }
        fn sqrt(self) -> Self { Self(self.0.sqrt()) }
        fn mul_add(self, factor: Self, term: Self) -> Self { Self(self.0.unchecked_mul_add(factor.0, term.0)) }
        fn reciprocal(self) -> Self { Self(self.0.reciprocal()) }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        if L::Scalar::IS_FIXED && !L::IS_UNIFORM {
            return from_bits(self, bits_of(self).wrapping_abs());
        }
        Self(self.0.abs())
    }
    #[inline(always)]
    fn rough_div(self, divisor: Self) -> Self {
        if L::IS_UNIFORM { self / divisor } else { Self(self.0.rough_div(divisor.0)) }
    }
    #[inline(always)]
    fn small_mul(self, factor: Self) -> Self {
        if !L::Scalar::IS_FIXED {
            return self * factor;
        }
        from_bits(self, arithmetic::small_multiply(bits_of(self), bits_of(factor)))
    }
    #[inline(always)]
    fn small_mul_add(self, factor: Self, term: Self) -> Self {
        if L::Scalar::IS_FIXED { self.small_mul(factor) + term } else { self.mul_add(factor, term) }
    }
}
