//! SIMD vectors as the kernel's number type.

use super::shuffle::Shuffle;
use fearless_simd::{Select, Simd, SimdBase, SimdMask};
use raystrip_core::internal::{Lanes, Mask, Packet, Precision, WIDEST};
use raystrip_core::{Scalar, inlined};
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
    inlined! {
        fn any(self) -> bool { self.0.any_true() }
        fn bits(self) -> u64 { self.0.to_bitmask() }
    }
}

impl<V: Shuffle<T, Element: Scalar>, T: Simd> Packet for Wide<V, T> {
    type Scalar = V::Element;
    type Token = T;
    type Mask = Wide<V::Mask, T>;

    const WIDTH: usize = V::LEN;

    inlined! {
        fn token(self) -> T { self.0.token() }
        fn splat(token: T, value: V::Element) -> Self { wide(V::splat(token, value)) }
        fn from_fn(token: T, value: impl FnMut(usize) -> V::Element) -> Self { wide(V::from_fn(token, value)) }
        fn lane(&self, index: usize) -> V::Element { self.0.as_slice()[index % V::LEN] }
        fn mask(token: T, value: bool) -> Self::Mask { wide(<V::Mask as SimdMask<T>>::splat(token, value)) }
        fn load(token: T, values: &[V::Element]) -> Self { wide(V::from_slice(token, &values[..V::LEN])) }
        fn store(self, values: &mut [V::Element]) { self.0.store_slice(&mut values[..V::LEN]); }
        fn least(self) -> Self { self.with(self.0.reduce_min()) }
    }

    #[inline(always)]
    fn set_lane(&mut self, index: usize, value: V::Element) {
        self.0.as_mut_slice()[index % V::LEN] = value;
    }
    #[inline(always)]
    fn from_fours(token: T, four: impl Fn(usize) -> [V::Element; 4]) -> [Self; 4] {
        let [a, b, c, d] = V::from_fours(token, four);
        [wide(a), wide(b), wide(c), wide(d)]
    }
    #[inline(always)]
    fn levels(self) -> [u16; WIDEST] {
        // Adding this power of two leaves a whole number in the lowest bits, where a tag's index is.
        let whole = wide::<V, T>((self.within_unit() * self.constant(255.0 * 256.0)).0.floor());
        let (shifted, mut levels) = (whole + self.constant(1.0 / V::Element::EPSILON), [0; WIDEST]);
        for lane in 0..V::LEN {
            levels[lane] = shifted.lane(lane).untag() as u16;
        }
        levels
    }
    // This frame has no SIMD instructions of its own, so the compiler cannot fold the work into it.
    #[inline(never)]
    fn outline<R>(token: T, work: impl FnOnce() -> R) -> R {
        token.vectorize(work)
    }
}

impl<V: Shuffle<T, Element: Scalar>, T: Simd> Lanes for Wide<V, T> {
    inlined! {
        fn below(self, other: Self) -> Self::Mask { wide(self.0.simd_lt(other.0)) }
        fn at_most(self, other: Self) -> Self::Mask { wide(self.0.simd_le(other.0)) }
        fn equals(self, other: Self) -> Self::Mask { wide(SimdBase::simd_eq(self.0, other.0)) }
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self { wide(mask.0.select(yes.0, no.0)) }
        fn abs(self) -> Self { wide(self.0.abs()) }
        fn sqrt(self) -> Self { wide(self.0.sqrt()) }
        fn min(self, other: Self) -> Self { wide(self.0.min(other.0)) }
        fn max(self, other: Self) -> Self { wide(self.0.max(other.0)) }
        fn mul_add(self, factor: Self, term: Self) -> Self { wide(self.0.mul_add(factor.0, term.0)) }
    }
}
