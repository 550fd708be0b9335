//! Powers from multiplies and square roots, which every number type has.

use crate::number::{Lanes, Mask, Precision, outline};

/// Binary digits of the exponent on each side of its point.
const DIGITS: u32 = 10;

/// Most exponents have no more digits than this before their point.
const USUAL_DIGITS: u32 = 6;

/// `base` to an exponent from 0 to 1,023, which is cut to ten binary places.
#[inline(always)]
pub fn power<L: Lanes>(base: L, exponent: L) -> L {
    let one = base.constant(1.0);
    if !(!exponent.equals(one)).any() {
        return base;
    }
    outline!(base.token(), || by_digits(base, exponent))
}

#[inline(always)]
fn by_digits<L: Lanes>(base: L, exponent: L) -> L {
    let (mut result, mut left) = (base.constant(1.0), exponent);
    if !exponent.positive().any() {
        return result;
    }
    let mut started = false;
    let is_usual = !base.with(L::Scalar::from_int(1 << USUAL_DIGITS)).at_most(exponent).any();
    for place in (0..DIGITS).rev() {
        if is_usual && place >= USUAL_DIGITS {
            continue;
        }
        let digit = base.with(L::Scalar::from_int(1 << place));
        let set = digit.at_most(left);
        if started {
            result = result * result;
        }
        if set.any() {
            (result, left, started) =
                (L::select(set, result * base, result), L::select(set, left - digit, left), true);
        }
    }
    let (mut root, mut digit) = (base, base.constant(1.0));
    for _ in 0..DIGITS {
        if !left.positive().any() {
            break;
        }
        (root, digit) = (root.rough_sqrt(), digit * base.constant(0.5));
        let set = digit.at_most(left);
        (result, left) =
            (L::select(set, result * root, result), L::select(set, left - digit, left));
    }
    result
}

#[cfg(all(test, not(feature = "micromath")))]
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
