//! Q16.16 arithmetic over the whole range, with no branch on data and no 64-bit product or quotient.
//!
//! The uniform solver takes these for every number, and the rest of the kernel for the few that have
//! no short way.

use super::arithmetic::square;
use core::hint::black_box;

/// All ones if a number is negative, and otherwise zero. A Cortex-M0 has no conditional move, so any
/// choice that the compiler can see becomes a branch.
#[inline(always)]
pub fn sign_mask(number: i32) -> i32 {
    black_box(number >> 31)
}

/// All ones if `a < b`.
#[inline(always)]
pub fn below_mask(a: i32, b: i32) -> i32 {
    // The difference has the right sign unless it overflowed.
    let difference = a.wrapping_sub(b);
    sign_mask(difference ^ ((a ^ b) & (difference ^ a)))
}

#[inline(always)]
pub fn select(mask: i32, yes: i32, no: i32) -> i32 {
    no ^ (mask & (yes ^ no))
}

#[inline(always)]
pub fn negate_where(mask: i32, number: i32) -> i32 {
    (number ^ mask).wrapping_sub(mask)
}

/// All ones if a number is zero.
#[inline(always)]
pub fn zero_mask(number: u32) -> i32 {
    !sign_mask((number | black_box(number.wrapping_neg())) as i32)
}

#[inline(always)]
pub fn add(a: i32, b: i32) -> i32 {
    let sum = a.wrapping_add(b);
    select(sign_mask((sum ^ a) & (sum ^ b)), i32::MAX ^ sign_mask(a), sum)
}

#[inline(always)]
pub fn subtract(a: i32, b: i32) -> i32 {
    let difference = a.wrapping_sub(b);
    select(sign_mask((a ^ b) & (difference ^ a)), i32::MAX ^ sign_mask(a), difference)
}

#[cold]
#[inline(never)]
pub fn multiply(a: i32, b: i32) -> i32 {
    let (a_fraction, b_fraction) = (a & 0xffff, b & 0xffff);
    let least = (a_fraction as u32 * b_fraction as u32 + 0x8000) >> 16;
    let wide = (i64::from((a >> 16) * (b >> 16)) << 16)
        + i64::from((a >> 16) * b_fraction)
        + i64::from(a_fraction * (b >> 16))
        + i64::from(least);
    let (high, low) = ((wide >> 32) as i32, wide as i32);
    select(zero_mask((high ^ (low >> 31)) as u32), low, i32::MAX ^ sign_mask(high))
}

/// The quotient and the remainder. No caller divides by zero, but the compiler cannot see that.
#[inline(always)]
fn divide_words(dividend: u32, divisor: u32) -> (u32, u32) {
    let quotient = dividend.checked_div(divisor).unwrap_or(0);
    (quotient, dividend.wrapping_sub(quotient.wrapping_mul(divisor)))
}

/// As [`divide`](super::arithmetic::divide).
#[inline(never)]
pub fn divide(a: i32, b: i32) -> i32 {
    let (a_sign, b_sign) = (sign_mask(a), sign_mask(b));
    let (dividend, divisor) = (negate_where(a_sign, a) as u32, negate_where(b_sign, b) as u32);
    let fits = sign_mask((dividend >> 15).wrapping_sub(divisor) as i32);
    let divisor = select(fits, divisor as i32, 1) as u32;
    let magnitude = long_quotient(dividend, divisor, !zero_mask(divisor >> 24) as u32 & 7);
    let sign = a_sign ^ b_sign;
    select(fits, negate_where(sign, magnitude as i32), (i32::MAX ^ sign) & !zero_mask(dividend))
}

/// A quotient of magnitudes that is in range, with sixteen bits of fraction that are found eight at a
/// time. To make room for them, a divisor of more than 24 bits has to have seven `cut` off.
#[inline(always)]
pub fn long_quotient(dividend: u32, divisor: u32, cut: u32) -> u32 {
    let (whole, rest) = divide_words(dividend, divisor);
    let (high, left) = divide_words(rest >> cut << 8, divisor >> cut);
    let fraction = (high << 8).wrapping_add(divide_words(left << 8, divisor >> cut).0);
    // That is the nearest or one below it. This is within a divisor of zero, so it may wrap on the way.
    let beyond_next = (rest << 16)
        .wrapping_add(divisor / 2)
        .wrapping_sub(fraction.wrapping_add(1).wrapping_mul(divisor));
    (whole << 16).wrapping_add(fraction).wrapping_add((!sign_mask(beyond_next as i32) & 1) as u32)
}

/// As [`root`](super::arithmetic::root).
#[inline(never)]
pub fn root(number: u64) -> i32 {
    // Shifted up to fill 64 bits, so that its root has 32.
    let is_short = zero_mask((number >> 32) as u32);
    let mut leading = select(is_short, number as i32, (number >> 32) as i32) as u32;
    let (mut trailing, mut extra_bits) = (number as u32 & !is_short as u32, is_short as u32 & 16);
    let mut fill = |bits: u32| {
        let shift = zero_mask(leading >> (32 - bits)) as u32 & bits;
        (leading, trailing) = (leading << shift | trailing >> 1 >> (31 - shift), trailing << shift);
        extra_bits += shift / 2;
    };
    fill(16);
    fill(8);
    fill(4);
    fill(2);

    // Three of Heron's steps from a tangent leave the root of the leading word at most one too high.
    let improve = |guess: u32| guess.wrapping_add(divide_words(leading, guess).0) / 2;
    let upper = improve(improve(improve((leading >> 17) + 0x8000)));
    let rest = |upper: u32| leading.wrapping_sub(upper.wrapping_mul(upper));
    let upper = upper.wrapping_add_signed(sign_mask(rest(upper) as i32));
    let lower = divide_words(rest(upper) << 15 | trailing >> 17, upper).0;

    // This is the nearest root, or up to two below it.
    let low = ((upper << 16).wrapping_add(lower).wrapping_sub(1) >> extra_bits) as i32;
    let (short, step) = (number.wrapping_sub(square(low)) as i64, i64::from(low));
    let is_above = |limit: i64| sign_mask((limit.wrapping_sub(short) >> 32) as i32);
    let root = low.wrapping_sub(is_above(step)).wrapping_sub(is_above((step << 1) + step + 2));
    select(zero_mask((number >> 62) as u32) & !sign_mask(root), root, i32::MAX)
}
