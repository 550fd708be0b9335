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
    #[inline(always)]
    fn any(self) -> bool {
        true
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.0.into()
    }
}

impl<S: Float> Packet for Lockstep<S> {
    type Scalar = S;
    type Token = ();
    type Mask = Lockstep<bool>;

    const IS_UNIFORM: bool = true;

    #[inline(always)]
    fn token(self) {}
    #[inline(always)]
    fn splat((): (), value: S) -> Self {
        Self(value)
    }
    #[inline(always)]
    fn from_fn((): (), mut value: impl FnMut(usize) -> S) -> Self {
        Self(value(0))
    }
    #[inline(always)]
    fn lane(&self, _: usize) -> S {
        self.0
    }
    #[inline(always)]
    fn mask((): (), value: bool) -> Self::Mask {
        Lockstep(value)
    }
    #[inline(always)]
    fn outline<R>((): (), work: impl FnOnce() -> R) -> R {
        work()
    }
}

impl<S: Float> Lanes for Lockstep<S> {
    #[inline(always)]
    fn below(self, other: Self) -> Self::Mask {
        Lockstep(self.0 < other.0)
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> Self::Mask {
        Lockstep(self.0 <= other.0)
    }
    #[inline(always)]
    fn equals(self, other: Self) -> Self::Mask {
        Lockstep(self.0 == other.0)
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(S::uniform_select(mask.0, yes.0, no.0))
    }
    #[inline(always)]
    fn negate_where(self, mask: Self::Mask) -> Self {
        Self(self.0 * S::sign_by(mask.0))
    }
    #[inline(always)]
    fn within_unit(self) -> Self {
        // On x86 the compiler would make branches of the shorter way.
        match cfg!(target_arch = "arm") {
            true => Self(self.0.within_unit_by_bits()),
            false => self.within(self.constant(0.0), self.constant(1.0)),
        }
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.uniform_sqrt())
    }
}
