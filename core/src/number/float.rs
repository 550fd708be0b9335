//! `f32` and `f64` as scalars.

use super::{Lanes, Lockstep, Packet, Precision, Scalar, one_lane};
use core::hint::{black_box, select_unpredictable};
use libm::Libm;

/// A scalar with an exponent, `f32` or `f64`: what solving by radicals and the polygon pipeline need.
///
/// As with [`Scalar`], only this crate implements it. `FloatFunctions` may change in any release.
pub trait Float: Scalar + FloatFunctions {}

/// The functions behind [`Float`].
pub trait FloatFunctions: Sized {
    /// Bits in the significand.
    const DIGITS: i32;

    /// `⌊log₂ |self|⌋`, for a finite number other than zero.
    fn exponent(self) -> i32;
    /// `self · 2ⁿ`.
    fn times_two_to(self, n: i32) -> Self;
    /// The square root to a rounding or two, with no branch. Zero's is tiny rather than zero.
    fn uniform_sqrt(self) -> Self;
    /// `if condition { yes } else { no }`, with no branch.
    fn uniform_select(condition: bool, yes: Self, no: Self) -> Self;
    /// The nearest value from 0 to 1, by whole numbers.
    fn within_unit_by_bits(self) -> Self;
    /// −1 or 1, with no branch.
    fn sign_by(is_minus: bool) -> Self;
    /// The cube root of a number that is not negative, to five digits. Zero's is tiny rather than zero.
    fn rough_cube_root(self) -> Self;
    /// The same magnitude, with another number's sign.
    fn with_sign_of(self, other: Self) -> Self;

    /// The whole number towards zero, or the nearest that fits.
    fn to_int(self) -> i32;

    /// The nearest `f32`.
    fn to_single(self) -> f32;

    /// The nearest value to a whole number.
    fn from_long(value: i64) -> Self;
}

/// The square root to five digits.
#[cfg(feature = "micromath")]
#[inline(always)]
fn rough_sqrt(square: f32) -> f32 {
    let improve = |inverse: f32| inverse * (1.5 - 0.5 * square * inverse * inverse);
    square * improve(improve(micromath::F32(square).invsqrt().0))
}

/// The correctly rounded square root, for a 32-bit Arm with floating point. Safe `no_std` code cannot
/// reach that processor's own instruction, and this takes half as many instructions as `libm` does.
#[inline]
fn sqrt_by_division(square: f32) -> f32 {
    const HIDDEN_BIT: u32 = 1 << 23;
    let bits = square.to_bits();
    if !(HIDDEN_BIT..f32::INFINITY.to_bits()).contains(&bits) {
        return libm::sqrtf(square);
    }
    // Start one float below the estimate, but within the right exponent, so that it only has to rise.
    let exponent = ((bits >> 23) + 127) / 2;
    let low = (square.uniform_sqrt().to_bits() - 1).max(exponent << 23);
    let significand = |bits: u32| bits & (HIDDEN_BIT - 1) | HIDDEN_BIT;
    let (root, shift) = (significand(low), (bits >> 23) + 150 - 2 * exponent);
    // How far its square falls short. That is small, so the bits that wrap away do not matter.
    let short = significand(bits).wrapping_shl(shift).wrapping_sub(root.wrapping_mul(root)) as i32;
    f32::from_bits(low + u32::from(short > root as i32) + u32::from(short > 3 * root as i32 + 2))
}

macro_rules! float {
    ($float:ident, $bits:ident, $signed:ident, { $($constants:item)* }) => {
        one_lane!($float, {
            #[inline(always)]
            fn abs(self) -> Self {
                $float::abs(self)
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                match cfg!(target_abi = "eabihf") && $bits::BITS == 32 {
                    true => sqrt_by_division(self as f32).into(),
                    false => Libm::<$float>::sqrt(self),
                }
            }
            #[inline(always)]
            fn near_sqrt(self) -> Self {
                if $bits::BITS == 32 { self.uniform_sqrt() } else { Lanes::sqrt(self) }
            }
            #[cfg(feature = "micromath")]
            #[inline(always)]
            fn rough_sqrt(self) -> Self {
                if $bits::BITS == 32 { rough_sqrt(self as f32).into() } else { Lanes::sqrt(self) }
            }
        });

        impl Scalar for $float {
            inlined! {
                fn from_f64(value: f64) -> Self { value as $float }
                fn to_f64(self) -> f64 { self.into() }
            }
        }

        impl Precision for $float {
            type Lockstep = Lockstep<$float>;

            const NAME: &'static str = stringify!($float);
            const IS_FIXED: bool = false;
            const EPSILON: f64 = $float::EPSILON as f64;
            const MAX: f64 = $float::MAX as f64;
            const BITS: u32 = $bits::BITS;
            $($constants)*

            inlined! {
                fn rounding(self) -> Self { self.abs() * $float::EPSILON }
                fn from_int(value: i32) -> Self { value as $float }
                fn from_fraction(bits: u32) -> Self { bits as $float / 4_294_967_296.0 }
                fn to_fraction(self) -> u32 { (self * 4_294_967_296.0) as i64 as u32 }
                fn to_q16(self) -> i32 { (self * 65_536.0) as i64 as i32 }
                fn to_level(self) -> u16 { (self.within(0.0, 1.0) * (255.0 * 256.0)) as u16 }
                fn untag(self) -> u32 { self.to_bits().wrapping_sub($float::MIN_POSITIVE.to_bits()) as u32 }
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
            fn tag(index: u32) -> Self {
                // Counted from the first normal number: some processors flush the rest to zero.
                $float::from_bits($float::MIN_POSITIVE.to_bits().wrapping_add(index.into()))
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
                if ($float::MIN_EXP..$float::MAX_EXP).contains(&n) {
                    let exponent = (n + $float::MAX_EXP - 1) as $bits;
                    return self * $float::from_bits(exponent << ($float::MANTISSA_DIGITS - 1));
                }
                Libm::<$float>::scalbn(self, n)
            }
            #[inline(always)]
            fn uniform_sqrt(self) -> Self {
                // Halving the bits halves the exponent, for a first guess within about 6%. Each of
                // Heron's steps squares that error.
                let halved = (self.to_bits() >> 1) + ($float::to_bits(1.0) >> 1);
                let mut root = $float::from_bits(halved);
                for _ in 0..$bits::BITS.ilog2() - 2 {
                    root = 0.5 * (root + self / root);
                }
                root
            }
            #[inline(always)]
            fn uniform_select(condition: bool, yes: Self, no: Self) -> Self {
                if cfg!(any(target_arch = "arm", target_arch = "aarch64")) {
                    return select_unpredictable(condition, yes, no);
                }
                // x86 has no conditional move for floats, so any choice that the compiler sees becomes a branch.
                let mask = black_box($bits::from(condition).wrapping_neg());
                $float::from_bits(yes.to_bits() & mask | no.to_bits() & !mask)
            }
            #[inline(always)]
            fn within_unit_by_bits(self) -> Self {
                // From zero up, floats sort like their bits.
                let one = $float::to_bits(1.0) as $signed;
                $float::from_bits((self.to_bits() as $signed).clamp(0, one) as $bits)
            }
            #[inline(always)]
            fn sign_by(is_minus: bool) -> Self {
                $float::from_bits($float::to_bits(1.0) | $bits::from(is_minus) << ($bits::BITS - 1))
            }
            #[inline]
            fn rough_cube_root(self) -> Self {
                // Dividing the bits by three does the same to the exponent, for a first guess within 4%.
                // Halley's step cubes that error.
                let guess = $float::from_bits(self.to_bits() / 3 + $float::to_bits(0.975) / 3 * 2);
                let cube = guess * guess * guess;
                guess * ((cube + self + self) / (cube + cube + self))
            }
            #[inline(always)]
            fn with_sign_of(self, other: Self) -> Self {
                self.copysign(other)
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

// `WORLD` is small enough that a distance stays finite when it is squared, or divided by `TINY`.
float!(f32, u32, i32, {
    const SETTLED: f64 = 3.4e-4;
    const TINY: f64 = 1e-20;
    const WORLD: f64 = 1e12;
    const SMALLEST: f64 = 1e-12;
    const STEPS: u32 = 14;
});

float!(f64, u64, i64, {
    const SETTLED: f64 = 1.5e-8;
    const TINY: f64 = 1e-150;
    const WORLD: f64 = 1e30;
    const SMALLEST: f64 = 1e-30;
    const STEPS: u32 = 32;
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_by_division_is_the_nearest() {
        // Other exponents only scale these.
        let every_significand = 1_f32.to_bits()..=4_f32.to_bits();
        for square in every_significand.chain((0..=u32::MAX).step_by(4099)).map(f32::from_bits) {
            let (got, nearest) = (sqrt_by_division(square), f32::sqrt(square));
            assert!(got == nearest || (got.is_nan() && nearest.is_nan()), "{square:e}: {got:e}");
        }
    }

    #[test]
    fn the_uniform_root_is_within_a_rounding() {
        for square in (-4000..4000).map(|step| 1.02_f64.powi(step)) {
            let single = square as f32;
            assert!((square.uniform_sqrt() / f64::sqrt(square) - 1.0).abs() <= f64::EPSILON);
            assert!((single.uniform_sqrt() / f32::sqrt(single) - 1.0).abs() <= f32::EPSILON);
        }
        assert!((0.0..1e-19).contains(&0_f32.uniform_sqrt()));
    }
}
