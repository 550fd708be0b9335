//! One lane that takes every step.
//!
//! The kernel skips work only when no lane of a packet needs it. This lane always says that another
//! might, so the same source compiles to code with no branch on data.

use super::{Float, Lanes, Mask, Packet};
use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// A float, or a truth value.
#[derive(Clone, Copy)]
pub struct Lockstep<T>(pub T);

macro_rules! operators {
    ($($trait:ident $method:ident $($other:ident)?;)*) => {$(
        impl<T: $trait<Output = T>> $trait for Lockstep<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $other: Self)?) -> Self {
                Self(self.0.$method($($other.0)?))
            }
        }
    )*};
}

operators! { Add add b; Sub sub b; Mul mul b; Div div b; Neg neg; BitAnd bitand b; BitOr bitor b; Not not; }

impl Mask for Lockstep<bool> {
    inlined! {
        fn any(self) -> bool { true }
        fn bits(self) -> u64 { self.0.into() }
    }
}

impl<S: Float> Packet for Lockstep<S> {
    single_lane!(S, Lockstep<bool>, |value| Self(value), |lane| lane.0);
    const IS_UNIFORM: bool = true;

    inlined! {
        fn mask((): (), value: bool) -> Self::Mask { Lockstep(value) }
        fn outline<R>((): (), work: impl FnOnce() -> R) -> R { work() }
    }
}

impl<S: Float> Lanes for Lockstep<S> {
    inlined! {
        fn below(self, other: Self) -> Self::Mask { Lockstep(self.0 < other.0) }
        fn at_most(self, other: Self) -> Self::Mask { Lockstep(self.0 <= other.0) }
        fn equals(self, other: Self) -> Self::Mask { Lockstep(self.0 == other.0) }
        fn negate_where(self, mask: Self::Mask) -> Self { Self(self.0 * S::sign_by(mask.0)) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn sqrt(self) -> Self { Self(self.0.uniform_sqrt()) }
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(S::uniform_select(mask.0, yes.0, no.0))
    }
    #[inline(always)]
    fn within_unit(self) -> Self {
        // On x86 the compiler would make branches of the shorter way.
        match cfg!(target_arch = "arm") {
            true => Self(self.0.within_unit_by_bits()),
            false => self.within(self.constant(0.0), self.constant(1.0)),
        }
    }
}
