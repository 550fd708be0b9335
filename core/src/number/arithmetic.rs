//! Q16.16 arithmetic that rounds to nearest and saturates.
//!
//! The `fixed` crate's product rounds down, and its quotient takes a 64-bit division. A Cortex-M0
//! has neither that nor a 64-bit product, so each operation here has a short way in 32-bit steps for
//! ordinary numbers, and a long way for the rest. The two give the same bits.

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
        multiply_rarely(a, b)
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

#[cold]
#[inline(never)]
fn multiply_rarely(a: i32, b: i32) -> i32 {
    multiply_wide(a, b)
}

/// Below this, a remainder has room for eight more bits and for rounding.
const SHORT_DIVISOR: u32 = 0xff_0000;

/// Dividing by zero gives the end of the range, or zero for zero.
#[inline(never)]
pub fn divide(a: i32, b: i32) -> i32 {
    let (dividend, divisor) = (a.unsigned_abs(), b.unsigned_abs());
    if divisor >= SHORT_DIVISOR || dividend >> 24 != 0 || dividend >> 14 >= divisor {
        return divide_rarely(a, b);
    }
    let magnitude = if dividend >> 15 == 0 {
        ((dividend << 16) + divisor / 2) / divisor
    } else {
        long_division(dividend << 8, divisor)
    };
    if a ^ b < 0 { -(magnitude as i32) } else { magnitude as i32 }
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

#[cold]
#[inline(never)]
fn divide_rarely(a: i32, b: i32) -> i32 {
    let (dividend, divisor) = (u64::from(a.unsigned_abs()) << 16, u64::from(b.unsigned_abs()));
    let magnitude = (dividend + divisor / 2).checked_div(divisor).unwrap_or(dividend << 15) as i64;
    if a ^ b < 0 { -magnitude } else { magnitude }.clamp(i32::MIN.into(), i32::MAX.into()) as i32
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
        return root_rarely(square);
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

#[cold]
#[inline(never)]
fn root_rarely(square: u64) -> i32 {
    if square == 0 {
        return 0;
    }
    let floor = square.isqrt();
    (floor + u64::from(square - floor * floor > floor)).min(i32::MAX as u64) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_ways_give_the_same_bits_as_the_long() {
        let mut rng = fastrand::Rng::with_seed(8);
        let edges: Vec<i32> = (0..32)
            .flat_map(|bit| [-2, -1, 0, 1].map(|near| (1_i32 << bit).wrapping_add(near)))
            .flat_map(|edge| [edge, edge.wrapping_neg()])
            .collect();
        let random = std::iter::repeat_with(|| [(); 2].map(|()| rng.i32(..) >> rng.u32(0..32)))
            .take(3_000_000);
        for [a, b] in edges.iter().flat_map(|&a| edges.iter().map(move |&b| [a, b])).chain(random) {
            assert_eq!(multiply_by_halves(a, b), multiply_wide(a, b), "{a} * {b}");
            assert_eq!(divide(a, b), divide_rarely(a, b), "{a} / {b}");
            assert_eq!(square(a), i64::from(a).pow(2) as u64);
            for square in [
                square(a) + square(b),
                square(a).saturating_sub(1),
                square(a) + u64::from(a.unsigned_abs()),
            ] {
                assert_eq!(root(square), root_rarely(square), "root of {square}");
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
