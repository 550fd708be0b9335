//! The number types that the one kernel is written over.

mod arithmetic;
mod branchless;
mod fixed;
mod fixed_lockstep;
pub(crate) mod fixed_or_float;
mod float;
mod lanes;
mod lockstep;
mod operand;
mod packet;
mod unchecked;

pub use self::fixed::Fixed;
pub use float::Float;
pub use lanes::Lanes;
use lockstep::Lockstep;
pub(crate) use operand::per_lane;
pub use operand::{Operand, PerLane};
pub(crate) use packet::outline;
pub use packet::{Mask, OnBits, Packet, WIDEST, each_bit, gather, in_packets};
pub use unchecked::Unchecked;

use core::fmt::{Debug, Display};
use core::ops::{Add, Div, Mul, Neg, Sub};

/// A single number that scenes are stored and rendered in: `f32`, `f64` or [`Fixed`].
///
/// Only this crate implements it. Generic code can count on the operators and the two conversions;
/// `Lanes`, `Packet` and `Precision` are the kernel's own, and may change in any release.
///
/// ```
/// use raystrip_core::{Fixed, Scalar};
///
/// fn mean<S: Scalar>(a: S, b: S) -> f64 {
///     ((a + b) * S::from_f64(0.5)).to_f64()
/// }
/// assert_eq!(mean(1.0_f32, 2.0), mean(Fixed::from_f64(1.0), Fixed::from_f64(2.0)));
/// ```
pub trait Scalar:
    Lanes<Scalar = Self, Token = (), Mask = bool>
    + Precision
    + Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + PartialOrd
    + Default
    + Debug
    + Display
    + Send
    + Sync
    + 'static
{
    /// The nearest value of this type.
    fn from_f64(value: f64) -> Self;

    /// The same value, exactly.
    fn to_f64(self) -> f64;
}

/// What the kernel needs to know about a scalar's range and rounding.
pub trait Precision: Sized {
    /// One lane of it that takes every step.
    type Lockstep: Lanes<Scalar = Self, Token = ()>;

    /// The type's name in messages.
    const NAME: &'static str;
    /// Whether roundings are the same size everywhere, so that small numbers have few digits.
    const IS_FIXED: bool;
    /// Whether it is `f64`. Code behind this is left out of programs in the other types.
    const IS_DOUBLE: bool = Self::BITS == u64::BITS;
    /// The gap between 1 and the next number.
    const EPSILON: f64;
    /// The square root of `EPSILON`: after a Newton step this small, only rounding is left.
    const SETTLED: f64;
    /// A divisor smaller than this counts as this, so that no quotient is infinite.
    const TINY: f64;
    /// The largest finite value.
    const MAX: f64;
    /// How far a scene may reach from the origin along each axis.
    const WORLD: f64;
    /// The radius of the smallest object.
    const SMALLEST: f64;
    /// The most Newton steps in the search for a root. A fourfold root is the slowest kind: a step
    /// multiplies the value there by only (3/4)⁴. This many bring it down to a few roundings, with
    /// one to spare, since the first step may only cross to the side from which the rest close in.
    const STEPS: u32;
    /// The most in the search for the bottom of a dip, where the slowest factor is (2/3)⁴.
    const DIP_STEPS: u32 = Self::STEPS * 3 / 4;
    /// Bits in a value, and so the most steps that a bisection takes.
    const BITS: u32;

    /// The size of one rounding of a result of this magnitude.
    fn rounding(self) -> Self;
    /// The value that has as many others between it and `self` as between it and `other`.
    fn midway(self, other: Self) -> Self;
    /// The least power of two that is at least this positive value.
    fn power_of_two_above(self) -> Self;
    /// The nearest value to a whole number.
    fn from_int(value: i32) -> Self;
    /// The nearest value to `bits / 2³²`.
    fn from_fraction(bits: u32) -> Self;
    /// The fractional part, times 2³².
    fn to_fraction(self) -> u32;
    /// `self · 2¹⁶`, to within one, as a whole number that wraps.
    fn to_q16(self) -> i32;
    /// `self · 255` with eight more bits, rounded down, for `self` clamped to [0, 1].
    fn to_level(self) -> u16;
    /// A number that stands for an index below 2³⁰, so that lanes can select and compare it.
    fn tag(index: u32) -> Self;
    /// The index that [`Self::tag`] stands for.
    fn untag(self) -> u32;
}

/// Implements [`Packet`] for a scalar, and [`Lanes`] with these further methods.
macro_rules! one_lane {
    ($scalar:ty, { $($methods:item)* }) => {
        #[doc(hidden)]
        impl Packet for $scalar {
            single_lane!(Self, bool, |value| value, |lane| lane);

            #[inline(always)]
            fn mask((): (), value: bool) -> bool { value }
            #[inline(never)]
            fn outline<R>((): (), work: impl FnOnce() -> R) -> R { work() }
        }

        #[doc(hidden)]
        impl Lanes for $scalar {
            inlined! {
                fn below(self, other: Self) -> bool { self < other }
                fn at_most(self, other: Self) -> bool { self <= other }
                fn equals(self, other: Self) -> bool { self == other }
                fn select(mask: bool, yes: Self, no: Self) -> Self { if mask { yes } else { no } }
            }
            $($methods)*
        }
    };
}
use one_lane;

/// Runs a generic test function once for each scalar.
#[cfg(test)]
macro_rules! for_each_scalar {
    ($test:ident) => {
        $test::<f64>();
        $test::<f32>();
        $test::<crate::Fixed>();
    };
}
#[cfg(test)]
pub(crate) use for_each_scalar;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn helpers_mean_the_same_in_every_scalar() {
        fn check<S: Scalar>() {
            let n = S::from_f64;
            for (value, above) in [(0.1, 0.125), (1.0, 1.0), (1.01, 2.0), (100.0, 128.0)] {
                assert_eq!(n(value).power_of_two_above(), n(above));
            }
            assert_eq!(S::from_fraction(3 << 30), n(0.75));
            assert_eq!(n(-2.25).to_fraction(), 3 << 30);
            assert_eq!(n(-2.25).to_q16(), -9 << 14);
            assert_eq!(S::from_int(-7), n(-7.0));
            let levels = [-1.0, 0.0, 0.25, 1.0, 9.0].map(|x| n(x).to_level());
            assert_eq!(levels, [0, 0, 0x3fc0, 0xff00, 0xff00]);
            assert_eq!(S::norm(&[n(1200.0), n(-1600.0)]), n(2000.0));
            assert!((n(1.0) / n(-0.0).nonzero()).to_f64().is_finite());
            for index in [0, 1, (1 << 30) - 2] {
                assert_eq!(S::tag(index).untag(), index);
                assert!(S::tag(index) != S::tag(index + 1));
            }
        }
        for_each_scalar!(check);
    }

    #[test]
    fn halving_isolates_any_value_in_as_many_steps_as_it_has_bits() {
        fn check<S: Scalar>() {
            for target in [-3.0, 0.001, 1234.5].map(S::from_f64) {
                let (mut low, mut high) = (S::from_f64(-S::MAX), S::from_f64(S::MAX));
                for _ in 0..S::BITS {
                    let middle = low.midway(high);
                    *(if middle < target { &mut low } else { &mut high }) = middle;
                }
                assert_eq!(high, target);
            }
        }
        for_each_scalar!(check);
    }
}
