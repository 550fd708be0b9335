//! Q16.16 arithmetic that rounds to nearest and saturates.
//!
//! The `fixed` crate's product rounds down, and its quotient takes a 64-bit division. A Cortex-M0
//! has neither that nor a 64-bit product, so each operation here has a short way in 32-bit steps for
//! ordinary numbers, and a long way for the rest. The two give the same bits.

use super::branchless;

#[inline(always)]
pub fn add(a: i32, b: i32) -> i32 {
    a.checked_add(b).unwrap_or_else(|| range_end(b >= 0))
}

#[inline(always)]
pub fn subtract(a: i32, b: i32) -> i32 {
    a.checked_sub(b).unwrap_or_else(|| range_end(b < 0))
}

#[cold]
#[inline(always)]
fn range_end(is_upper: bool) -> i32 {
    if is_upper { i32::MAX } else { i32::MIN }
}

/// Whether the processor lacks a multiply with a 64-bit result. Rust has no `cfg` for that, but the
/// Arm processors that lack one are the same that lack compare-and-swap.
const NARROW_MULTIPLY: bool = cfg!(all(target_arch = "arm", not(target_has_atomic = "32")));

#[inline(always)]
pub fn multiply(a: i32, b: i32) -> i32 {
    if NARROW_MULTIPLY { multiply_by_halves(a, b) } else { multiply_wide(a, b) }
}

#[inline]
fn multiply_wide(a: i32, b: i32) -> i32 {
    ((i64::from(a) * i64::from(b) + 0x8000) >> 16).clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

// Inlined, since a call would double its cost.
#[inline(always)]
fn multiply_by_halves(a: i32, b: i32) -> i32 {
    // If the whole parts' product is within ±2¹³, the fractions cannot carry it out of range.
    if ((a >> 16) * (b >> 16) + 0x2000) as u32 >> 14 == 0 {
        halves(a, b)
    } else {
        branchless::multiply(a, b)
    }
}

/// It wraps if the product does not fit.
#[inline(always)]
pub fn unchecked_multiply(a: i32, b: i32) -> i32 {
    if NARROW_MULTIPLY {
        halves(a, b)
    } else {
        ((i64::from(a) * i64::from(b) + 0x8000) >> 16) as i32
    }
}

#[inline(always)]
fn halves(a: i32, b: i32) -> i32 {
    let (a_fraction, b_fraction) = (u32::from(a as u16), u32::from(b as u16));
    let least = (((a_fraction * b_fraction) >> 15) + 1) >> 1;
    (a >> 16)
        .wrapping_mul(b)
        .wrapping_add((a_fraction as i32).wrapping_mul(b >> 16))
        .wrapping_add(least as i32)
}

/// It takes two multiplies, and wraps unless `a` and the product are within ±128.
#[inline(always)]
pub fn small_multiply(a: i32, b: i32) -> i32 {
    a.wrapping_mul(b >> 8).wrapping_add(a.wrapping_mul(b & 0xff) >> 8).wrapping_add(0x80) >> 8
}

/// Below this, a remainder has room for eight more bits and for rounding.
const SHORT_DIVISOR: u32 = 0xff_0000;

/// Dividing by zero gives the end of the range, or zero for zero.
#[inline(never)]
pub fn divide(a: i32, b: i32) -> i32 {
    let (dividend, divisor) = (a.unsigned_abs(), b.unsigned_abs());
    let magnitude = if dividend >> 15 == 0 && divisor != 0 {
        ((dividend << 16) + divisor / 2) / divisor
    } else if let (whole @ 2.., 0) = (divisor >> 16, divisor & 0xffff) {
        // A count, as of pixels or rays.
        (dividend + whole / 2).checked_div(whole).unwrap_or(0)
    } else if divisor < SHORT_DIVISOR && dividend >> 24 == 0 && dividend >> 14 < divisor {
        long_division(dividend << 8, divisor)
    } else if dividend >> 15 < divisor {
        branchless::long_quotient(dividend, divisor, if divisor >> 24 == 0 { 0 } else { 7 })
    } else {
        return if a == 0 { 0 } else { range_end(a ^ b >= 0) };
    };
    if a ^ b < 0 { -(magnitude as i32) } else { magnitude as i32 }
}

/// A quotient in a single division. It stops at ±16,384, and for `a` within ±256 it falls short by a
/// 64th at most.
#[inline(never)]
pub fn rough_divide(a: i32, b: i32) -> i32 {
    let (dividend, divisor) = (a.unsigned_abs(), b.unsigned_abs().max(1));
    let magnitude = match (dividend >> 14, divisor >> 16) {
        (0, _) => ((dividend << 16) + divisor / 2) / divisor,
        (_, 0) => ((dividend.min(0xff_ffff) << 8) / divisor).min(1 << 22) << 8,
        _ => (dividend.min(0xff_ffff) << 8) / ((divisor >> 8) + 1),
    };
    if a ^ b < 0 { -(magnitude as i32) } else { magnitude as i32 }
}

/// One over a number, in a single division.
#[inline(always)]
pub fn reciprocal(a: i32) -> i32 {
    let divisor = a.unsigned_abs();
    if divisor <= 2 {
        return range_end(a >= 0);
    }
    // 2³² does not fit in a word, so one divisor is taken off it.
    let magnitude = ((divisor / 2).wrapping_sub(divisor) / divisor + 1) as i32;
    if a < 0 { -magnitude } else { magnitude }
}

/// The nearest whole number to `dividend · 256 / divisor`, for a short divisor.
#[inline(always)]
fn long_division(dividend: u32, divisor: u32) -> u32 {
    let (first, rest) = (dividend / divisor, dividend % divisor);
    (first << 8) + ((rest << 8) + divisor / 2) / divisor
}

/// One over a length, with 24 bits of fraction, if the length is from 1/64 up to 64.
#[inline(always)]
pub fn fine_reciprocal(length: i32) -> Option<i32> {
    (0x400..0x40_0000).contains(&length).then(|| long_division(u32::MAX, length as u32) as i32)
}

/// A part of a vector times the [`fine_reciprocal`] of that vector's length, to within one rounding.
#[inline(always)]
pub fn unchecked_shrink(part: i32, fine_reciprocal: i32) -> i32 {
    unchecked_multiply(part, fine_reciprocal).wrapping_add(0x80) >> 8
}

/// The square, in Q32.32.
#[inline]
pub fn square(a: i32) -> u64 {
    let (whole, fraction) = (a.unsigned_abs() >> 16, a.unsigned_abs() & 0xffff);
    (u64::from(whole * whole) << 32 | u64::from(fraction * fraction))
        + (u64::from(whole * fraction) << 17)
}

/// The root of a Q32.32 number.
#[inline(never)]
pub fn root(square: u64) -> i32 {
    if square >> 46 != 0 || (square >> 16) as u32 == 0 {
        return if square == 0 { 0 } else { branchless::root(square) };
    }
    // Shifted up to fill 48 bits, so that its root has 24.
    let (mut leading, mut trailing, mut extra_bits) =
        ((square >> 16) as u32, (square as u32) << 16, 0);
    let mut fill = |bits: u32| {
        if leading >> (32 - bits) == 0 {
            (leading, trailing) = (leading << bits | trailing >> (32 - bits), trailing << bits);
            extra_bits += bits / 2;
        }
    };
    fill(16);
    fill(8);
    fill(4);
    fill(2);

    // Zimmermann's step: the root of the leading bits gives the next eight by one division.
    let (upper, rest) = root_of_full_word(leading);
    let dividend = rest << 8 | trailing >> 24;
    // Bit 16 is set already. Setting it again shows the compiler that the divisor is not zero.
    let lower = dividend / ((2 * upper) | 1 << 16);
    let is_over = ((dividend - lower * 2 * upper) << 8 | trailing >> 16 & 0xff) < lower * lower;
    let floor = (upper << 8) + lower - u32::from(is_over);
    ((floor >> (extra_bits - 1)).wrapping_add(1) >> 1) as i32
}

/// The square root of a number from 2³⁰ up, rounded down, and the remainder.
#[inline(always)]
fn root_of_full_word(square: u32) -> (u32, u32) {
    // Roots by the top eight bits. One Newton step from there is at most one too high.
    const GUESSES: [u16; 256] = {
        let (mut roots, mut i) = ([0; 256], 0);
        while i < 256 {
            roots[i] = ((i as u32) << 24 | 1 << 23).isqrt() as u16;
            i += 1;
        }
        roots
    };
    let guess = u32::from(GUESSES[(square >> 24) as usize]) | 1;
    let mut floor = ((guess + square / guess) / 2).min(0xffff);
    if floor * floor > square {
        floor -= 1;
    }
    (floor, square - floor * floor)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn divide_wide(a: i32, b: i32) -> i32 {
        let (dividend, divisor) = (i64::from(a).abs() << 16, i64::from(b).abs());
        let magnitude = (dividend + divisor / 2).checked_div(divisor).unwrap_or(dividend << 15);
        if a ^ b < 0 { -magnitude } else { magnitude }.clamp(i32::MIN.into(), i32::MAX.into())
            as i32
    }

    fn root_wide(square: u64) -> i32 {
        let floor = square.isqrt();
        (floor + u64::from(square - floor * floor > floor)).min(i32::MAX as u64) as i32
    }

    #[test]
    fn every_way_gives_the_same_bits_as_wide_numbers_do() {
        let mut rng = fastrand::Rng::with_seed(8);
        let edges: Vec<i32> = (0..32)
            .flat_map(|bit| [-2, -1, 0, 1].map(|near| (1_i32 << bit).wrapping_add(near)))
            .flat_map(|edge| [edge, edge.wrapping_neg()])
            .collect();
        let random = std::iter::repeat_with(|| [(); 2].map(|()| rng.i32(..) >> rng.u32(0..32)))
            .take(3_000_000);
        for [a, b] in edges.iter().flat_map(|&a| edges.iter().map(move |&b| [a, b])).chain(random) {
            assert_eq!(branchless::add(a, b), a.saturating_add(b), "{a} + {b}");
            assert_eq!(branchless::subtract(a, b), a.saturating_sub(b), "{a} - {b}");
            let products = [multiply_by_halves(a, b), branchless::multiply(a, b)];
            assert_eq!(products, [multiply_wide(a, b); 2], "{a} * {b}");
            if i64::from(a).abs().max(i64::from(multiply_wide(a, b)).abs()) < 128 << 16 {
                assert_eq!(small_multiply(a, b), multiply_wide(a, b), "{a} * {b}");
            }
            let quotients = [divide(a, b), branchless::divide(a, b)];
            assert_eq!(quotients, [divide_wide(a, b); 2], "{a} / {b}");
            if a.unsigned_abs() >> 24 == 0 && b != 0 {
                let (rough, exact) =
                    (rough_divide(a, b), divide_wide(a, b).clamp(-1 << 30, 1 << 30));
                let short = (exact - rough) * exact.signum();
                assert!((0..=exact.abs() / 64 + 1).contains(&short), "{a} / {b}");
            }
            assert_eq!(reciprocal(a), divide_wide(1 << 16, a), "1 / {a}");
            assert_eq!(branchless::below_mask(a, b), -i32::from(a < b), "{a} < {b}");
            assert_eq!(square(a), i64::from(a).pow(2) as u64);
            for square in [
                square(a) + square(b),
                square(a).saturating_sub(1),
                square(a) + u64::from(a.unsigned_abs()),
                square(a) + u64::from(a.unsigned_abs()) + 1,
                (a as u64) << 32 | u64::from(b as u32),
            ] {
                let roots = [root(square), branchless::root(square)];
                assert_eq!(roots, [root_wide(square); 2], "root of {square}");
            }
        }
    }

    #[test]
    fn a_full_words_root_is_right_on_both_sides_of_every_square() {
        for floor in 0x8000..=0xffff_u32 {
            assert_eq!(
                [0, 2 * floor].map(|rest| root_of_full_word(floor * floor + rest)),
                [(floor, 0), (floor, 2 * floor)]
            );
        }
    }

    #[test]
    fn shrinking_is_within_a_rounding_of_dividing() {
        let mut rng = fastrand::Rng::with_seed(9);
        for length in (0x400..0x40_0000).step_by(7) {
            let part = rng.i32(-length..=length);
            let exact = f64::from(part) / f64::from(length) * 65536.0;
            assert!(
                (f64::from(unchecked_shrink(part, fine_reciprocal(length).unwrap())) - exact).abs()
                    < 0.65,
                "{part} / {length}"
            );
        }
    }
}
