//! The few steps of the kernel that fixed point and floats take differently.
//!
//! Fixed point has a narrow range, so some steps rescale or clamp its numbers. Its processors
//! multiply and divide slowly, so others spare it that work. Floats take the plain way in each.

use super::lanes::sum_of_squares;
use super::{Lanes, Mask, Precision, Scalar, Unchecked};
use musli_zerocopy::ZeroCopy;

/// What [`Precision::EPSILON`] is multiplied by to give the rounding of a number of this magnitude.
#[inline(always)]
pub fn rounding_scale<L: Lanes>(magnitude: L) -> L {
    if L::Scalar::IS_FIXED { magnitude.constant(1.0) } else { magnitude }
}

/// The [`rounding_scale`] of a point's place along a unit vector.
#[inline(always)]
pub fn rounding_along<L: Lanes, const N: usize>(unit: [L; N], point: &[L::Scalar; N]) -> L {
    let mut sum = unit[0].constant(0.0);
    if !L::Scalar::IS_FIXED {
        for i in 0..N {
            sum = unit[i].abs().mul_add(sum.with(point[i].abs()), sum);
        }
    }
    rounding_scale(sum)
}

/// Three numbers divided by the largest of their magnitudes, unless all are zero.
#[inline(always)]
pub fn over_largest<L: Lanes>([a, b, c]: [L; 3]) -> [L; 3] {
    let largest = a.abs().max(b.abs()).max(c.abs());
    let largest = L::select(largest.positive(), largest, largest.constant(1.0));
    [a / largest, b / largest, c / largest]
}

/// Three numbers in the same ratios, scaled so that their products neither overflow nor vanish.
#[inline(always)]
pub fn scaled_for_products<L: Lanes>([a, b, c]: [L; 3]) -> [L; 3] {
    if !L::Scalar::IS_FIXED {
        return [a, b, c];
    }
    let scale = a.abs().max(b.abs()).max(c.abs()).reciprocal();
    [a * scale, b * scale, c * scale]
}

/// What to multiply coordinates of up to this magnitude by, if the area between them would otherwise
/// round to nothing. It is a power of two, so the products are exact.
#[inline(always)]
pub fn zoom_for_areas<L: Lanes>(magnitude: L) -> Option<L> {
    let is_small = magnitude.below(magnitude.constant(0.25));
    let zoom = L::select(is_small, magnitude.constant(256.0), magnitude.constant(16.0));
    L::Scalar::IS_FIXED.then_some(zoom)
}

/// A length over `unit`, where a quotient beyond ±`most` may be cut to that. Fixed point then does
/// not saturate, and seldom has to divide.
#[inline(always)]
pub fn in_units<L: Lanes>(length: L, unit: L, most: f64) -> L {
    if !L::Scalar::IS_FIXED {
        return length / unit;
    }
    let most = unit.constant(most);
    let (is_short, cut) =
        (is_near([length], unit.unchecked_mul(most)), most.negate_where(length.negative()));
    if is_short.any() { L::select(is_short, length / unit, cut) } else { cut }
}

/// `sum + factor · dividend / divisor`, given that quotient, which is at most the world's width. In
/// fixed point a large factor would magnify its rounding, so it then divides again.
#[inline(always)]
pub fn add_quotients<L: Lanes>(sum: L, factor: L, [dividend, divisor, quotient]: [L; 3]) -> L {
    let is_small = is_near([factor], factor.constant(4.0));
    if L::Scalar::IS_FIXED && !is_small.any() {
        return (factor / divisor).mul_add(dividend, sum);
    }
    factor.unchecked_mul_add(quotient, sum)
}

/// The lanes in which an offset from an object's centre can be carried into its unit space. In fixed
/// point that is up to eight times its scale, which no object reaches: even stretched 1,024 times,
/// the most that is allowed, such an offset stays in range.
#[inline(always)]
pub fn in_range_of_unit_space<L: Lanes, const N: usize>(offset: [L; N], scale: L) -> L::Mask {
    if !L::Scalar::IS_FIXED {
        return L::mask(scale.token(), true);
    }
    is_near(offset, scale.unchecked_mul(scale.constant(8.0)))
}

/// The lanes in which no part is further from zero than `reach`.
#[inline(always)]
pub fn is_near<L: Lanes, const N: usize>(parts: [L; N], reach: L) -> L::Mask {
    let mut most = Unchecked(parts[0]).abs();
    for i in 1..N {
        most = most.max(Unchecked(parts[i]).abs());
    }
    most.0.at_most(reach)
}

/// One over a size, as two factors: in fixed point, one over a large number keeps few digits.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Reciprocal<S> {
    /// The factor that has the digits.
    pub fine: S,
    /// A power of two, which is one for a small size.
    pub coarse: S,
}

impl<S: Scalar> Reciprocal<S> {
    pub(crate) fn of(size: S) -> Self {
        let one = S::from_f64(1.0);
        let unit = if S::IS_FIXED && size > one + one { size.power_of_two_above() } else { one };
        Self { fine: unit / size, coarse: one / unit }
    }

    /// The second factor, unless it can be left out for being one. In floats it always is.
    #[inline(always)]
    pub(crate) fn coarse<L: Lanes>(&self) -> Option<S> {
        (S::IS_FIXED && (L::IS_UNIFORM || self.coarse != S::from_f64(1.0))).then_some(self.coarse)
    }
}

/// `sum + strength · channel`, for a channel from 0 to 1. Fixed point skips the multiply at 0 and at 1.
#[inline(always)]
pub fn add_channel<L: Lanes>(sum: L, strength: L, channel: L::Scalar) -> L {
    match channel {
        _ if !L::Scalar::IS_FIXED => strength.mul_add(strength.with(channel), sum),
        _ if channel == L::Scalar::default() => sum,
        _ if channel == L::Scalar::from_f64(1.0) => sum + strength,
        _ => sum + strength.unchecked_mul(strength.with(channel)),
    }
}

/// A row's dot products with two vectors, which are known to be in range. Most objects turn about one
/// axis at most, so their matrices are full of zeros, which fixed point skips.
#[inline(always)]
pub fn sparse_dots<L: Lanes, const N: usize>(row: &[L::Scalar; N], [a, b]: [&[L; N]; 2]) -> [L; 2] {
    let mut sums = [a[0].constant(0.0); 2];
    for i in 0..N {
        let entry = a[0].with(row[i]);
        if !L::Scalar::IS_FIXED && i == 0 {
            sums = [a[0] * entry, b[0] * entry];
        } else if !L::Scalar::IS_FIXED || row[i] != L::Scalar::default() {
            sums = [a[i].unchecked_mul_add(entry, sums[0]), b[i].unchecked_mul_add(entry, sums[1])];
        }
    }
    sums
}

/// `sum + whole · share`, for a share from −1 to 1. Fixed point skips the zeros of a level camera's axes.
#[inline(always)]
pub fn add_share<L: Lanes>(sum: L, whole: L, share: L) -> L {
    match L::Scalar::IS_FIXED {
        true if bits_of(share) == 0 => sum,
        true => sum + whole.unchecked_mul(share),
        false => share.mul_add(whole, sum),
    }
}

/// `gap / cosine`, or more. For a small gap and a cosine of ¼ or more, fixed point takes four times
/// the gap and saves the division.
#[inline(always)]
pub fn quotient_or_more<L: Lanes>(gap: L, cosine: L) -> L {
    let must_divide = cosine.below(cosine.constant(0.25)) | gap.constant(1.0 / 256.0).below(gap);
    if L::Scalar::IS_FIXED && !must_divide.any() {
        return gap.unchecked_mul(gap.constant(4.0));
    }
    gap / cosine.nonzero()
}

/// `dividend / divisor` to twelve bits, which is enough for a colour. The dividend is not negative,
/// and the divisor is at least one.
#[inline(always)]
pub fn rough_quotient<L: Lanes>(dividend: L, divisor: L) -> L {
    let (above, below) = (bits_of(dividend) as u32, bits_of(divisor) as u32);
    if L::Scalar::IS_FIXED && above >> 20 == 0 {
        return from_bits(dividend, ((above << 12) / (below >> 4).max(1)) as i32);
    }
    dividend / divisor
}

/// A vector's length, good enough for shading.
#[inline(always)]
pub fn rough_norm<L: Lanes, const N: usize>(parts: &[L; N]) -> L {
    if L::Scalar::IS_FIXED { L::norm(parts) } else { sum_of_squares(parts).rough_sqrt() }
}

/// A curve from 0 to 1 as Q16.16 bits: at every 256th of its first sixteenth, and then of the whole.
pub type Curve = [[u32; 257]; 2];

/// A curve's value, for fixed point, where reading a table is cheaper than a root.
#[inline(always)]
pub fn look_up<L: Lanes>(curve: &Curve, x: L) -> Option<L> {
    L::Scalar::IS_FIXED.then(|| {
        let bits = bits_of(x).clamp(0, 1 << 16) as u32;
        let (table, place) = if bits < 1 << 12 { (0, bits << 4) } else { (1, bits) };
        let index = (place >> 8).min(255);
        let (low, high) = (curve[table][index as usize], curve[table][index as usize + 1]);
        from_bits(x, (low + (((high - low) * (place - (index << 8)) + 128) >> 8)) as i32)
    })
}

/// Runs a closure out of line in fixed point, whose code is long and whose processors have few registers.
macro_rules! outline_if_fixed {
    ($token:expr, $($closure:tt)+) => {
        $crate::number::fixed_or_float::call_by_kind::<L, _>($token, #[inline(always)] $($closure)+)
    };
}
pub(crate) use outline_if_fixed;

#[inline(always)]
pub fn call_by_kind<L: Lanes, R>(token: L::Token, work: impl FnOnce() -> R) -> R {
    if L::Scalar::IS_FIXED { L::outline(token, work) } else { work() }
}

/// The raw bits of a [`Fixed`](super::Fixed), for generic code. For a float the result means nothing.
#[inline(always)]
pub fn bits_of<L: Lanes>(fixed: L) -> i32 {
    fixed.lane(0).untag() as i32
}

/// The way back from [`bits_of`].
#[inline(always)]
pub fn from_bits<L: Lanes>(like: L, bits: i32) -> L {
    like.with(L::Scalar::tag(bits as u32))
}
