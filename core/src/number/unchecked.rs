//! Fixed point with no test for overflow, for work whose numbers are all bounded.
//!
//! On a Cortex-M0 the tests cost as much as the arithmetic. "Range in fixed point" in
//! `docs/mathematics.md` gives the bounds.

use super::fixed_or_float::{bits_of, from_bits};
use super::{Lanes, Packet, Precision, arithmetic};
use core::ops::{Add, Div, Mul, Neg, Sub};

/// Lanes whose sums and products wrap in fixed point. Within range they give the same bits as `L`.
#[derive(Clone, Copy)]
pub struct Unchecked<L>(pub L);

macro_rules! operators {
    ($($trait:ident $method:ident $inner:ident;)*) => {$(
        impl<L: Lanes> $trait for Unchecked<L> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$inner(other.0))
            }
        }
    )*};
}

operators! { Add add unchecked_add; Sub sub unchecked_sub; Mul mul unchecked_mul; }

/// A quotient is the one result that has no bound, so it is given one that leaves room to add to it.
impl<L: Lanes> Div for Unchecked<L> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let quotient = self.0 / other.0;
        let is_huge = bits_of(quotient).wrapping_add(1 << 30) < 0;
        if L::Scalar::IS_FIXED && (L::IS_UNIFORM || is_huge) {
            return Self(quotient.within(quotient.constant(-16384.0), quotient.constant(16384.0)));
        }
        Self(quotient)
    }
}

impl<L: Lanes> Neg for Unchecked<L> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.constant(0.0) - self
    }
}

impl<L: Lanes> Packet for Unchecked<L> {
    type Scalar = L::Scalar;
    type Token = L::Token;
    type Mask = L::Mask;

    const WIDTH: usize = L::WIDTH;
    const IS_UNIFORM: bool = L::IS_UNIFORM;

    #[inline(always)]
    fn token(self) -> L::Token {
        self.0.token()
    }
    #[inline(always)]
    fn splat(token: L::Token, value: L::Scalar) -> Self {
        Self(L::splat(token, value))
    }
    #[inline(always)]
    fn from_fn(token: L::Token, value: impl FnMut(usize) -> L::Scalar) -> Self {
        Self(L::from_fn(token, value))
    }
    #[inline(always)]
    fn lane(&self, index: usize) -> L::Scalar {
        self.0.lane(index)
    }
    #[inline(always)]
    fn mask(token: L::Token, value: bool) -> L::Mask {
        L::mask(token, value)
    }
    #[inline(always)]
    fn outline<R>(token: L::Token, work: impl FnOnce() -> R) -> R {
        L::outline(token, work)
    }
}

impl<L: Lanes> Lanes for Unchecked<L> {
    #[inline(always)]
    fn below(self, other: Self) -> L::Mask {
        self.0.below(other.0)
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> L::Mask {
        self.0.at_most(other.0)
    }
    #[inline(always)]
    fn equals(self, other: Self) -> L::Mask {
        self.0.equals(other.0)
    }
    #[inline(always)]
    fn negative(self) -> L::Mask {
        self.0.negative()
    }
    #[inline(always)]
    fn select(mask: L::Mask, yes: Self, no: Self) -> Self {
        Self(L::select(mask, yes.0, no.0))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        if L::Scalar::IS_FIXED && !L::IS_UNIFORM {
            return from_bits(self, bits_of(self).wrapping_abs());
        }
        Self(self.0.abs())
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.unchecked_mul_add(factor.0, term.0))
    }
    #[inline(always)]
    fn rough_div(self, divisor: Self) -> Self {
        if L::IS_UNIFORM { self / divisor } else { Self(self.0.rough_div(divisor.0)) }
    }
    #[inline(always)]
    fn reciprocal(self) -> Self {
        Self(self.0.reciprocal())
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
