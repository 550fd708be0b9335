//! Powers from multiplies and square roots, which every number type has.

use crate::number::{Lanes, Mask};

/// Binary digits of the exponent on each side of its point.
const DIGITS: u32 = 10;

/// `base` to an exponent from 0 to 1,023, which is cut to ten binary places.
#[inline(always)]
pub fn power<L: Lanes>(base: L, exponent: L) -> L {
    let (one, half) = (base.constant(1.0), base.constant(0.5));
    let (mut result, mut left, mut digit) = (one, exponent, base.constant(512.0));
    let mut started = false;
    for _ in 0..DIGITS {
        let set = digit.at_most(left);
        if started {
            result = result * result;
        }
        if set.any() {
            (result, left, started) =
                (L::select(set, result * base, result), L::select(set, left - digit, left), true);
        }
        digit = digit * half;
    }
    let mut root = base;
    for _ in 0..DIGITS {
        if !left.positive().any() {
            break;
        }
        let set = digit.at_most(left);
        root = root.sqrt();
        (result, left, digit) = (
            L::select(set, result * root, result),
            L::select(set, left - digit, left),
            digit * half,
        );
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Scalar, for_each_scalar};

    #[test]
    fn whole_and_fractional_powers() {
        fn check<S: Scalar>() {
            for (base, exponent) in [
                (0.0_f64, 0.0),
                (0.0, 3.0),
                (5.0, 2.0),
                (4.0, 1.5),
                (0.96875, 37.0),
                (3.0, 0.625),
                (1.0, 1000.0),
            ] {
                let (got, exact) =
                    (power(S::from_f64(base), S::from_f64(exponent)), base.powf(exponent));
                assert!(
                    (got.to_f64() - exact).abs() <= 16.0 * S::EPSILON,
                    "{base}^{exponent}: {got}"
                );
            }
        }
        for_each_scalar!(check);
    }
}
