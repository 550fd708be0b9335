//! `f32` and `f64` as scalars.

use super::{Lanes, Precision, Scalar, one_lane};
use libm::Libm;

/// A scalar with an exponent, `f32` or `f64`: what solving by radicals and the polygon pipeline need.
pub trait Float: Scalar + FloatFunctions {}

/// The functions behind [`Float`].
pub trait FloatFunctions: Sized {
    /// Bits in the significand.
    const DIGITS: i32;

    /// `⌊log₂ |self|⌋`, for a finite number other than zero.
    fn exponent(self) -> i32;
    /// `self · 2ⁿ`.
    fn times_two_to(self, n: i32) -> Self;
    /// The real cube root.
    fn cube_root(self) -> Self;
    /// `cos(acos(self) / 3)`.
    fn trisect(self) -> Self;

    /// The whole number towards zero, or the nearest that fits.
    fn to_int(self) -> i32;

    /// The nearest `f32`.
    fn to_single(self) -> f32;

    /// The nearest value to a whole number.
    fn from_long(value: i64) -> Self;
}

/// To five digits. Without the standard library, the exact root is some sixty integer instructions.
#[cfg(feature = "micromath")]
#[inline(always)]
fn rough_sqrt(square: f32) -> f32 {
    let improve = |inverse: f32| inverse * (1.5 - 0.5 * square * inverse * inverse);
    square * improve(improve(micromath::F32(square).invsqrt().0))
}

macro_rules! float {
    ($float:ident, $bits:ident, $signed:ident, { $($constants:item)* }) => {
        impl Lanes for $float {
            one_lane!();

            #[inline(always)]
            fn abs(self) -> Self {
                $float::abs(self)
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                Libm::<$float>::sqrt(self)
            }
            #[cfg(feature = "micromath")]
            #[inline(always)]
            fn rough_sqrt(self) -> Self {
                if $bits::BITS == 32 { rough_sqrt(self as f32).into() } else { Lanes::sqrt(self) }
            }
        }

        impl Scalar for $float {
            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as $float
            }
            #[inline(always)]
            fn to_f64(self) -> f64 {
                self.into()
            }
        }

        impl Precision for $float {
            const NAME: &'static str = stringify!($float);
            const IS_FIXED: bool = false;
            const EPSILON: f64 = $float::EPSILON as f64;
            const MAX: f64 = $float::MAX as f64;
            const BITS: u32 = $bits::BITS;
            $($constants)*

            #[inline(always)]
            fn rounding(self) -> Self {
                self.abs() * $float::EPSILON
            }
            #[inline]
            fn midway(self, other: Self) -> Self {
                // Flipping a negative number's other bits sorts floats like integers, and back.
                let flip = |bits: $signed| bits ^ ((bits >> ($bits::BITS - 1)) & $signed::MAX);
                let rank = |value: $float| flip(value.to_bits() as $signed);
                $float::from_bits(flip(rank(self).midpoint(rank(other))) as $bits)
            }
            #[inline]
            fn power_of_two_above(self) -> Self {
                let fraction = (1 << ($float::MANTISSA_DIGITS - 1)) - 1;
                $float::from_bits(self.to_bits().saturating_add(fraction) & !fraction)
            }
            #[inline(always)]
            fn from_int(value: i32) -> Self {
                value as $float
            }
            #[inline(always)]
            fn from_fraction(bits: u32) -> Self {
                bits as $float / 4_294_967_296.0
            }
            #[inline(always)]
            fn to_fraction(self) -> u32 {
                (self * 4_294_967_296.0) as i64 as u32
            }
            #[inline(always)]
            fn to_level(self) -> u16 {
                (self.within(0.0, 1.0) * (255.0 * 256.0)) as u16
            }
            #[inline(always)]
            fn tag(index: u32) -> Self {
                // Counted from the first normal number: some processors flush the rest to zero.
                $float::from_bits($float::MIN_POSITIVE.to_bits().wrapping_add(index.into()))
            }
            #[inline(always)]
            fn untag(self) -> u32 {
                self.to_bits().wrapping_sub($float::MIN_POSITIVE.to_bits()) as u32
            }
        }

        impl Float for $float {}

        impl FloatFunctions for $float {
            const DIGITS: i32 = $float::MANTISSA_DIGITS as i32;

            #[inline]
            fn exponent(self) -> i32 {
                Libm::<$float>::ilogb(self)
            }
            #[inline]
            fn times_two_to(self, n: i32) -> Self {
                Libm::<$float>::scalbn(self, n)
            }
            #[inline]
            fn cube_root(self) -> Self {
                Libm::<$float>::cbrt(self)
            }
            #[inline]
            fn trisect(self) -> Self {
                Libm::<$float>::cos(Libm::<$float>::acos(self) / 3.0)
            }

            #[inline]
            fn to_int(self) -> i32 {
                self as i32
            }

            #[inline]
            fn to_single(self) -> f32 {
                self as f32
            }

            #[inline]
            fn from_long(value: i64) -> Self {
                // A 32-bit processor converts the short ones in one instruction.
                i32::try_from(value).map_or_else(|_| value as $float, |short| short as $float)
            }
        }
    };
}

// The worlds are small enough that a distance over `TINY`, or squared, stays finite.
float!(f32, u32, i32, {
    const SETTLED: f64 = 3.4e-4;
    const TINY: f64 = 1e-20;
    const WORLD: f64 = 1e12;
    const SMALLEST: f64 = 1e-12;
    const STEPS: u32 = 8;
});

float!(f64, u64, i64, {
    const SETTLED: f64 = 1.5e-8;
    const TINY: f64 = 1e-150;
    const WORLD: f64 = 1e30;
    const SMALLEST: f64 = 1e-30;
    const STEPS: u32 = 22;
});
