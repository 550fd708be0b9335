//! Q16.16 fixed point that rounds to nearest and saturates.

use super::arithmetic;
use super::fixed_lockstep::FixedLockstep;
use super::{Lanes, Packet, Precision, Scalar, one_lane};
use core::fmt;
use fixed::types::I16F16;
use musli_zerocopy::ZeroCopy;

/// A Q16.16 number, for processors with no floating-point unit.
///
/// Every operation rounds to nearest and saturates, and none panics: dividing by zero gives the
/// end of the range. Results are the same on every processor, bit for bit.
///
/// Scenes in this type lie within ±2,000 on each axis, and objects have a radius of at least 0.01.
///
/// ```
/// use raystrip_core::{Fixed, Scalar};
///
/// let third = Fixed::from_f64(1.0) / Fixed::from_f64(3.0);
/// assert_eq!(third.to_bits(), 21845);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Hash, ZeroCopy)]
#[repr(transparent)]
pub struct Fixed(i32);

const FRACTION_BITS: u32 = I16F16::FRAC_NBITS;
const ONE: i32 = 1 << FRACTION_BITS;

impl Fixed {
    /// The number `bits / 65536`.
    #[inline(always)]
    pub const fn from_bits(bits: i32) -> Self {
        Self(bits)
    }

    /// The number times 65536.
    #[inline(always)]
    pub const fn to_bits(self) -> i32 {
        self.0
    }

    #[inline(always)]
    fn saturate(bits: i64) -> Self {
        Self::from_bits(bits.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }
}

operators! {
    impl[] for Fixed {
        Add::add(a, b) = Self(arithmetic::add(a.0, b.0));
        Sub::sub(a, b) = Self(arithmetic::subtract(a.0, b.0));
        Mul::mul(a, b) = Self(arithmetic::multiply(a.0, b.0));
        Div::div(a, b) = Self(arithmetic::divide(a.0, b.0));
        Neg::neg(a) = Self(0) - a;
    }
}

one_lane!(Fixed, {
    inlined! {
        fn abs(self) -> Self { self.negate_where(self.negative()) }
        fn unchecked_add(self, other: Self) -> Self { Self(self.0.wrapping_add(other.0)) }
        fn rough_div(self, divisor: Self) -> Self { Self(arithmetic::rough_divide(self.0, divisor.0)) }
        fn reciprocal(self) -> Self { Self(arithmetic::reciprocal(self.0)) }
        fn unchecked_mul(self, factor: Self) -> Self { Self(arithmetic::unchecked_multiply(self.0, factor.0)) }
        fn unchecked_sub(self, other: Self) -> Self { Self(self.0.wrapping_sub(other.0)) }
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self::from_bits(arithmetic::root((self.to_bits().max(0) as u64) << FRACTION_BITS))
    }

    #[inline(always)]
    fn shrink<const N: usize>(parts: [Self; N], length: Self) -> [Self; N] {
        match arithmetic::fine_reciprocal(length.0) {
            Some(reciprocal) => {
                parts.map(|part| Self(arithmetic::unchecked_shrink(part.0, reciprocal)))
            }
            None => parts.map(|part| part / length),
        }
    }

    #[inline(always)]
    fn unchecked_mul_add(self, factor: Self, term: Self) -> Self {
        self.unchecked_mul(factor).unchecked_add(term)
    }

    // Squares overflow from 182 up and vanish below 0.003, so they are summed at full width.
    #[inline]
    fn norm<const N: usize>(parts: &[Self; N]) -> Self {
        let squares = parts.iter().map(|part| arithmetic::square(part.to_bits()));
        Self::from_bits(arithmetic::root(squares.reduce(u64::saturating_add).unwrap_or(0)))
    }
});

impl Scalar for Fixed {
    // Plain casts, so that a literal is converted at compile time. NaN becomes zero.
    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        Self::from_bits((value * ONE as f64 + 0.5_f64.copysign(value)) as i32)
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        f64::from(self.to_bits()) / f64::from(ONE)
    }
}

#[doc(hidden)]
impl Precision for Fixed {
    type Lockstep = FixedLockstep;

    const NAME: &'static str = "fixed point";
    const IS_FIXED: bool = true;
    const EPSILON: f64 = 1.0 / ONE as f64;
    const SETTLED: f64 = 1.0 / 256.0;
    const TINY: f64 = Self::EPSILON;
    const MAX: f64 = i32::MAX as f64 / ONE as f64;
    const WORLD: f64 = 2000.0;
    const SMALLEST: f64 = 0.01;
    const STEPS: u32 = 10;
    const BITS: u32 = i32::BITS;

    inlined! {
        fn rounding(self) -> Self { Self::from_bits(1) }
        fn from_int(value: i32) -> Self { Self::from_bits(value.clamp(-0x8000, 0x7fff) << FRACTION_BITS) }
        fn to_fraction(self) -> u32 { (self.to_bits() as u32) << FRACTION_BITS }
        fn to_q16(self) -> i32 { self.to_bits() }
        fn to_level(self) -> u16 { ((self.to_bits().clamp(0, ONE) * 255) >> 8) as u16 }
        fn tag(index: u32) -> Self { Self::from_bits(index as i32) }
        fn untag(self) -> u32 { self.to_bits() as u32 }
    }

    #[inline]
    fn midway(self, other: Self) -> Self {
        Self::from_bits(self.to_bits().midpoint(other.to_bits()))
    }

    #[inline]
    fn power_of_two_above(self) -> Self {
        Self::saturate(self.to_bits().unsigned_abs().next_power_of_two().into())
    }

    #[inline(always)]
    fn from_fraction(bits: u32) -> Self {
        Self::from_bits((bits >> (31 - FRACTION_BITS)).div_ceil(2) as i32)
    }
}

impl From<I16F16> for Fixed {
    fn from(number: I16F16) -> Self {
        Self(number.to_bits())
    }
}

impl From<Fixed> for I16F16 {
    fn from(number: Fixed) -> Self {
        Self::from_bits(number.0)
    }
}

impl fmt::Debug for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&I16F16::from(*self), f)
    }
}

impl fmt::Display for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&I16F16::from(*self), f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_gives_the_nearest_number_in_range() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut any = || Fixed::from_bits(rng.i32(..) >> rng.u32(0..32));
        for _ in 0..200_000 {
            let (a, b) = (any(), any());
            let (x, y) = (a.to_f64(), b.to_f64());
            let quotient = if x == 0.0 { 0.0 } else { x / y };
            for (got, exact) in [
                (a + b, x + y),
                (a - b, x - y),
                (a * b, x * y),
                (a / b, quotient),
                (-a, -x),
                (a.abs().sqrt(), x.abs().sqrt()),
                (Fixed::norm(&[a, b]), x.hypot(y)),
            ] {
                let error = got.to_f64() - exact.clamp(-32768.0, Fixed::MAX);
                assert!(error.abs() <= 0.500_001 * Fixed::EPSILON, "{a}, {b}: {got} for {exact}");
            }
        }
    }

    #[test]
    fn the_ends_of_the_range_do_not_wrap() {
        let (least, most) = (Fixed::from_bits(i32::MIN), Fixed::from_bits(i32::MAX));
        assert_eq!([-least, least.abs(), least * least, most + most], [most; 4]);
        assert_eq!(least / Fixed::from_bits(0), least);
        assert_eq!(Fixed::norm(&[least; 6]), most);
        assert_eq!(Fixed::from_f64(f64::INFINITY), most);
    }
}
