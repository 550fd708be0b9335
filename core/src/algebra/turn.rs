//! Angles as shares of a turn.

use crate::number::Scalar;

/// An angle in units of 2⁻³² turns. It wraps exactly, so it is as fine after a million turns as
/// after none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Turn(pub u32);

impl Turn {
    /// The sine and cosine, to 1e-11 or the number type's rounding, and exact at right angles.
    pub(crate) fn sin_cos<S: Scalar>(self) -> (S, S) {
        const EIGHTH: u32 = 1 << 29;
        let shifted = self.0.wrapping_add(EIGHTH);
        let quarter_turns = S::from_fraction(shifted << 2) - S::from_f64(0.5);
        let x = quarter_turns * S::from_f64(core::f64::consts::FRAC_PI_2);

        // Taylor series, nested so that every factor is large enough for fixed point.
        let (one, square) = (S::from_f64(1.0), x * x);
        let nest = |inner: S, factor: S| one - square * inner * factor;
        // A macro, so that each literal is converted at compile time even if `nest` is not inlined.
        macro_rules! series {
            ($($divisor:literal),*) => {
                [$(S::from_f64(1.0 / $divisor)),*].into_iter().fold(one, nest)
            };
        }
        let sin = x * series!(110.0, 72.0, 42.0, 20.0, 6.0);
        let cos = series!(132.0, 90.0, 56.0, 30.0, 12.0, 2.0);
        match shifted >> 30 {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::for_each_scalar;

    #[test]
    fn sine_and_cosine_match_the_standard_ones() {
        fn check<S: Scalar>() {
            for bits in (0..u32::MAX).step_by(1_000_003) {
                let (sin, cos) = Turn(bits).sin_cos::<S>();
                let exact = (f64::from(bits) / 2_f64.powi(32) * core::f64::consts::TAU).sin_cos();
                let error = (sin.to_f64() - exact.0).abs().max((cos.to_f64() - exact.1).abs());
                assert!(error <= 1e-11 + 3.0 * S::EPSILON, "{bits}: {error}");
            }
            assert_eq!(Turn(3 << 30).sin_cos(), (S::from_int(-1), S::from_int(0)));
        }
        for_each_scalar!(check);
    }
}
