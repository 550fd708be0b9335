//! The number types that the one kernel is written over.

mod arithmetic;
mod fixed;
mod float;
mod lockstep;

pub use self::fixed::Fixed;
pub use float::Float;
pub use lockstep::Lockstep;

use core::fmt::{Debug, Display};
use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// Whether `S` is `f64`. Code behind this is left out of programs in the other types.
pub const fn is_double<S: Scalar>() -> bool {
    S::BITS == u64::BITS
}

/// A single number that scenes are stored and rendered in: `f32`, `f64` or [`Fixed`].
///
/// Only this crate implements it. Generic code can count on the operators and the two conversions;
/// `Lanes` and `Precision` are the kernel's own, and may change in any release.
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
    /// The type's name in messages.
    const NAME: &'static str;
    /// Whether roundings are the same size everywhere, so that small numbers have few digits.
    const IS_FIXED: bool;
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
    /// Newton steps that take a fourfold root, the slowest kind, to a residual of a few roundings.
    /// Each leaves (3/4)⁴ of it, but the first may only cross to the right side.
    const STEPS: u32;
    /// The same for the bottom of a fourfold dip, where each step leaves (2/3)⁴.
    const DIP_STEPS: u32 = Self::STEPS * 3 / 4;
    /// Bits in a value, and so the halvings that isolate one.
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
    /// What is left over a whole number, times 2³².
    fn to_fraction(self) -> u32;
    /// `self · 255` with eight more bits, rounded down, for `self` clamped to [0, 1].
    fn to_level(self) -> u16;
    /// A number that stands for an index below 2³⁰, so that lanes can select and compare it.
    fn tag(index: u32) -> Self;
    /// The index that [`Self::tag`] stands for.
    fn untag(self) -> u32;
}

/// One truth value for each lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Whether some lane may be true, so that the work it guards cannot be skipped.
    fn any(self) -> bool;
    /// One bit for each lane, the first lane lowest.
    fn bits(self) -> u64;
}

impl Mask for bool {
    #[inline(always)]
    fn any(self) -> bool {
        self
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.into()
    }
}

/// Numbers worked on side by side. A scalar is one lane.
///
/// Code over this trait must be `#[inline(always)]` down to the last closure: a function that is
/// left out of line loses the caller's SIMD instruction set.
pub trait Lanes:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// What one lane holds.
    type Scalar: Scalar;
    /// Proof that the processor has these lanes.
    type Token: Copy;
    /// The result of a comparison.
    type Mask: Mask;

    /// The number of lanes.
    fn width() -> usize;
    /// The proof that this value carries.
    fn token(self) -> Self::Token;
    /// One value in every lane.
    fn splat(token: Self::Token, value: Self::Scalar) -> Self;
    /// A value for each lane, by its number.
    fn from_fn(token: Self::Token, value: impl FnMut(usize) -> Self::Scalar) -> Self;
    /// Every lane's value.
    fn values(&self) -> &[Self::Scalar];
    /// One truth value in every lane.
    fn mask(token: Self::Token, value: bool) -> Self::Mask;
    /// Runs `work` as a function of its own, with these lanes' instruction set. It keeps
    /// large or rare steps from being copied into every caller.
    fn outline<R>(token: Self::Token, work: impl FnOnce() -> R) -> R;

    /// The same in fixed point only, whose code is long and whose processors have few registers.
    #[inline(always)]
    fn outline_if_fixed<R>(token: Self::Token, work: impl FnOnce() -> R) -> R {
        if Self::Scalar::IS_FIXED { Self::outline(token, work) } else { work() }
    }

    /// One lane's value.
    #[inline(always)]
    fn lane(&self, index: usize) -> Self::Scalar {
        self.values()[index % Self::width()]
    }

    /// Whether these lanes take every step whatever their data, so that a short cut only adds work.
    #[inline(always)]
    fn is_uniform() -> bool {
        false
    }

    /// A part of each item of a full packet.
    #[inline(always)]
    fn gather<T>(token: Self::Token, items: &[T], part: impl Fn(&T) -> Self::Scalar) -> Self {
        let lanes = Self::from_fn(
            token,
            #[inline(always)]
            |lane| part(&items[lane]),
        );
        // A sum makes the compiler join them in a register. Through memory, the wide load stalls.
        lanes + lanes.constant(0.0)
    }

    /// `self < other`.
    fn below(self, other: Self) -> Self::Mask;
    /// `self <= other`.
    fn at_most(self, other: Self) -> Self::Mask;
    /// `self == other`.
    fn equals(self, other: Self) -> Self::Mask;
    /// `yes` where the mask is true, `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    /// The magnitude.
    fn abs(self) -> Self;
    /// The square root of a number that is not negative.
    fn sqrt(self) -> Self;

    /// The smaller one; either, if one is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::select(self.below(other), self, other)
    }

    /// The larger one; either, if one is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::select(other.below(self), self, other)
    }

    /// `self · factor + term`, fused where that is faster.
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// `self · share + term`, where `share` is at most about one and the others lie within a world.
    /// That cannot overflow, so fixed point does not check.
    #[inline(always)]
    fn share_add(self, share: Self, term: Self) -> Self {
        self.mul_add(share, term)
    }

    /// `self · share`, on the same terms.
    #[inline(always)]
    fn share(self, share: Self) -> Self {
        self * share
    }

    /// `self − other`, on the same terms.
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    /// The Euclidean length of a vector with these parts.
    #[inline(always)]
    fn norm<const N: usize>(parts: &[Self; N]) -> Self {
        let mut sum = parts[0] * parts[0];
        for i in 1..N {
            sum = parts[i].mul_add(parts[i], sum);
        }
        sum.sqrt()
    }

    /// A square root that may be a rounding off, and the same on every processor.
    #[inline(always)]
    fn near_sqrt(self) -> Self {
        self.sqrt()
    }

    /// A square root that is good enough for shading.
    #[inline(always)]
    fn rough_sqrt(self) -> Self {
        self.sqrt()
    }

    /// Each part of a vector over its length, which may be zero.
    #[inline(always)]
    fn shrink<const N: usize>(mut parts: [Self; N], length: Self) -> [Self; N] {
        let reciprocal = length.constant(1.0) / length.magnitude_to_divide_by();
        for i in 0..N {
            parts[i] = parts[i] * reciprocal;
        }
        parts
    }

    /// How far to widen boxes that are within `self` of a ray's origin, so that the two rough
    /// operations below lose none. None if the type has no need of them, or they would overflow.
    #[inline(always)]
    fn rough_margin(self) -> Option<Self> {
        None
    }

    /// The reciprocal of a part of a unit vector, in the form that [`Self::rough_time`] takes.
    #[inline(always)]
    fn rough_reciprocal(self) -> Self {
        self.constant(1.0) / self.nonzero()
    }

    /// `(self − origin) · reciprocal`.
    #[inline(always)]
    fn rough_time(self, origin: Self, reciprocal: Self) -> Self {
        (self - origin) * reciprocal
    }

    /// `self / divisor` to twelve bits, which is enough for a colour. Neither is negative, and the
    /// divisor is at least one.
    #[inline(always)]
    fn rough_quotient(self, divisor: Self) -> Self {
        self / divisor
    }

    /// A scalar in lanes like these.
    #[inline(always)]
    fn with(self, value: Self::Scalar) -> Self {
        Self::splat(self.token(), value)
    }

    /// A literal in lanes like these. The conversion happens at compile time.
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        self.with(Self::Scalar::from_f64(value))
    }

    /// `self > 0`.
    #[inline(always)]
    fn positive(self) -> Self::Mask {
        self.constant(0.0).below(self)
    }

    /// `self < 0`.
    #[inline(always)]
    fn negative(self) -> Self::Mask {
        self.below(self.constant(0.0))
    }

    /// `-self` where the mask is true.
    #[inline(always)]
    fn negate_where(self, mask: Self::Mask) -> Self {
        Self::select(mask, -self, self)
    }

    /// The nearest value from `low` to `high`.
    #[inline(always)]
    fn within(self, low: Self, high: Self) -> Self {
        self.max(low).min(high)
    }

    /// The value a share of the way to `other`.
    #[inline(always)]
    fn lerp(self, other: Self, share: Self) -> Self {
        (other - self).mul_add(share, self)
    }

    /// The magnitude, but never zero. In floats, a sum is cheaper than a choice.
    #[inline(always)]
    fn magnitude_to_divide_by(self) -> Self {
        let tiny = self.constant(Self::Scalar::TINY);
        if Self::Scalar::IS_FIXED { self.abs().max(tiny) } else { self.abs() + tiny }
    }

    /// `self`, moved far enough from zero to divide by.
    #[inline(always)]
    fn nonzero(self) -> Self {
        let tiny = self.constant(Self::Scalar::TINY);
        Self::select(self.abs().below(tiny), tiny, self)
    }
}

/// The most lanes of any type.
const WIDEST: usize = 16;

/// Gives `work` each packet of items, and the places for their results. Every packet is full, since
/// the last item is repeated as needed.
#[inline(always)]
pub fn in_packets<L: Lanes, T: Copy, R: Copy>(
    items: &[T],
    results: &mut [R],
    mut work: impl FnMut(&[T], &mut [R]),
) {
    let width = L::width();
    for (items, results) in items.chunks(width).zip(results.chunks_mut(width)) {
        // One call serves both cases, since it is the whole kernel.
        let mut spare = None;
        let (items, places) = if items.len() == width && results.len() == width {
            (items, &mut *results)
        } else {
            let (padded, places) =
                spare.insert(([items[items.len() - 1]; WIDEST], [results[0]; WIDEST]));
            padded[..items.len()].copy_from_slice(items);
            (&padded[..], &mut places[..])
        };
        work(&items[..width], &mut places[..width]);
        if let Some((_, places)) = &spare {
            results.copy_from_slice(&places[..results.len()]);
        }
    }
}

/// The part of [`Lanes`] that is the same for every scalar.
macro_rules! one_lane {
    () => {
        type Scalar = Self;
        type Token = ();
        type Mask = bool;

        #[inline(always)]
        fn width() -> usize {
            1
        }
        #[inline(always)]
        fn token(self) {}
        #[inline(always)]
        fn splat((): (), value: Self) -> Self {
            value
        }
        #[inline(always)]
        fn from_fn((): (), mut value: impl FnMut(usize) -> Self) -> Self {
            value(0)
        }
        #[inline(always)]
        fn values(&self) -> &[Self] {
            core::slice::from_ref(self)
        }
        #[inline(always)]
        fn mask((): (), value: bool) -> bool {
            value
        }
        #[inline(never)]
        fn outline<R>((): (), work: impl FnOnce() -> R) -> R {
            work()
        }
        #[inline(always)]
        fn below(self, other: Self) -> bool {
            self < other
        }
        #[inline(always)]
        fn at_most(self, other: Self) -> bool {
            self <= other
        }
        #[inline(always)]
        fn equals(self, other: Self) -> bool {
            self == other
        }
        #[inline(always)]
        fn select(mask: bool, yes: Self, no: Self) -> Self {
            if mask { yes } else { no }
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
