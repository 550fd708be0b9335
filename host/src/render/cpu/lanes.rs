//! SIMD vectors as the kernel's number type.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask};
use raystrip_core::Scalar;
use raystrip_core::internal::{Lanes, Mask, Packet};
use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// A vector or a mask `V` of the instruction set `T`.
#[derive(Clone, Copy)]
pub struct Wide<V, T>(V, PhantomData<T>);

#[inline(always)]
fn wide<V, T>(vector: V) -> Wide<V, T> {
    Wide(vector, PhantomData)
}

macro_rules! operators {
    ($($trait:ident $method:ident $($other:ident)?;)*) => {$(
        impl<V: $trait<Output = V>, T> $trait for Wide<V, T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $other: Self)?) -> Self {
                wide(self.0.$method($($other.0)?))
            }
        }
    )*};
}

operators! {
    Add add other;
    Sub sub other;
    Mul mul other;
    Div div other;
    Neg neg;
    BitAnd bitand other;
    BitOr bitor other;
    Not not;
}

impl<M: SimdMask<T>, T: Simd> Mask for Wide<M, T> {
    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.0.to_bitmask()
    }
}

impl<V: SimdFloat<T, Element: Scalar>, T: Simd> Packet for Wide<V, T> {
    type Scalar = V::Element;
    type Token = T;
    type Mask = Wide<V::Mask, T>;

    const WIDTH: usize = V::LEN;

    #[inline(always)]
    fn token(self) -> T {
        self.0.token()
    }
    #[inline(always)]
    fn splat(token: T, value: V::Element) -> Self {
        wide(V::splat(token, value))
    }
    #[inline(always)]
    fn from_fn(token: T, value: impl FnMut(usize) -> V::Element) -> Self {
        wide(V::from_fn(token, value))
    }
    #[inline(always)]
    fn lane(&self, index: usize) -> V::Element {
        self.0.as_slice()[index % V::LEN]
    }
    #[inline(always)]
    fn mask(token: T, value: bool) -> Self::Mask {
        wide(<V::Mask as SimdMask<T>>::splat(token, value))
    }
    // This frame has no SIMD instructions of its own, so the compiler cannot fold the work into it.
    #[inline(never)]
    fn outline<R>(token: T, work: impl FnOnce() -> R) -> R {
        token.vectorize(work)
    }
}

impl<V: SimdFloat<T, Element: Scalar>, T: Simd> Lanes for Wide<V, T> {
    #[inline(always)]
    fn below(self, other: Self) -> Self::Mask {
        wide(self.0.simd_lt(other.0))
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> Self::Mask {
        wide(self.0.simd_le(other.0))
    }
    #[inline(always)]
    fn equals(self, other: Self) -> Self::Mask {
        wide(SimdBase::simd_eq(self.0, other.0))
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        wide(mask.0.select(yes.0, no.0))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        wide(self.0.abs())
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        wide(self.0.sqrt())
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        wide(self.0.min(other.0))
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        wide(self.0.max(other.0))
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        wide(self.0.mul_add(factor.0, term.0))
    }
}
