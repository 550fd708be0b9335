//! Curves on [0, 1] and surfaces on the unit square, from values and slopes at their ends.
//!
//! [`Hermite`] is the usual cubic. [`PiecewiseQuadratic`] meets the same four conditions with two
//! parabolas that join smoothly at ½. Its lower degree is why a ray meets a patch in a quartic.
//!
//! ```
//! use raystrip_core::interpolation::PiecewiseQuadratic;
//!
//! let ease = PiecewiseQuadratic::new([0.0, 1.0], [0.0, 0.0]);
//! assert_eq!(ease.value(0.25), 0.125);
//! assert_eq!(ease.slope(0.5), 2.0);
//! ```

use crate::number::{Lanes, Mask, Operand, Scalar};
use musli_zerocopy::ZeroCopy;

/// The cubic with given values and slopes at 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hermite<S>([S; 4]);

impl<S: Scalar> Hermite<S> {
    /// The curve with these values, and these slopes, at 0 and 1.
    pub fn new([start, end]: [S; 2], [start_slope, end_slope]: [S; 2]) -> Self {
        let rise = end - start;
        let cubic = start_slope + end_slope - rise - rise;
        Self([start, start_slope, rise - start_slope - cubic, cubic])
    }

    /// The value at `x`.
    pub fn value(&self, x: S) -> S {
        let [c0, c1, c2, c3] = self.0;
        c3.mul_add(x, c2).mul_add(x, c1).mul_add(x, c0)
    }

    /// The derivative at `x`.
    pub fn slope(&self, x: S) -> S {
        let [_, c1, c2, c3] = self.0;
        (c3 + c3 + c3).mul_add(x, c2 + c2).mul_add(x, c1)
    }
}

/// Two parabolas, joined smoothly at ½, with given values and slopes at 0 and 1.
// In terms of `2x − 1`: the value and slope in the middle, and each half's square term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PiecewiseQuadratic<S>(pub(crate) [S; 4]);

impl<S: Scalar> PiecewiseQuadratic<S> {
    /// The curve with these values, and these slopes, at 0 and 1.
    pub fn new([start, end]: [S; 2], [start_slope, end_slope]: [S; 2]) -> Self {
        let quarter = S::from_f64(0.25);
        Self::from_controls([start, start + start_slope * quarter, end - end_slope * quarter, end])
    }

    /// The B-spline with these control values and the knots `0 0 0 ½ 1 1 1`.
    pub fn from_controls([p0, p1, p2, p3]: [S; 4]) -> Self {
        let (middle, slope) = ((p1 + p2) * S::from_f64(0.5), p2 - p1);
        Self([middle, slope, p0 - middle + slope, p3 - middle - slope])
    }

    /// The value at `x`.
    pub fn value(&self, x: S) -> S {
        let x = centered(x);
        parabola(self.half(x), x).0
    }

    /// The derivative at `x`.
    pub fn slope(&self, x: S) -> S {
        let x = centered(x);
        let slope = parabola(self.half(x), x).1;
        slope + slope
    }

    fn half(&self, centered: S) -> [S; 3] {
        let [middle, slope, low, high] = self.0;
        [middle, slope, if centered.negative() { low } else { high }]
    }
}

/// What is given at one corner of the unit square.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Corner<S> {
    /// The value.
    pub value: S,
    /// The derivative along u.
    pub du: S,
    /// The derivative along v.
    pub dv: S,
    /// The mixed second derivative.
    pub twist: S,
}

/// A surface's value and gradient at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample<S> {
    /// The value.
    pub value: S,
    /// The derivative along u.
    pub du: S,
    /// The derivative along v.
    pub dv: S,
}

/// The tensor product of a kind of curve with itself: `[i][j]` is term i in u and term j in v.
fn tensor<S: Scalar>(
    [a, b, c, d]: [Corner<S>; 4],
    curve: impl Fn([S; 2], [S; 2]) -> [S; 4],
) -> [[S; 4]; 4] {
    let values = |from: Corner<S>, to: Corner<S>| curve([from.value, to.value], [from.du, to.du]);
    let slopes = |from: Corner<S>, to: Corner<S>| curve([from.dv, to.dv], [from.twist, to.twist]);
    let (low, high, low_dv, high_dv) = (values(a, b), values(d, c), slopes(a, b), slopes(d, c));
    core::array::from_fn(|i| curve([low[i], high[i]], [low_dv[i], high_dv[i]]))
}

/// The bicubic Hermite surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bicubic<S>([Hermite<S>; 4]);

impl<S: Scalar> Bicubic<S> {
    /// The surface with these corners at (0, 0), (1, 0), (1, 1) and (0, 1).
    pub fn new(corners: [Corner<S>; 4]) -> Self {
        Self(tensor(corners, |values, slopes| Hermite::new(values, slopes).0).map(Hermite))
    }

    /// The value and gradient at a point.
    pub fn sample(&self, u: S, v: S) -> Sample<S> {
        let along_u = Hermite(self.0.map(|term| term.value(v)));
        let dv = Hermite(self.0.map(|term| term.slope(v))).value(u);
        Sample { value: along_u.value(u), du: along_u.slope(u), dv }
    }
}

/// The piecewise biquadratic surface: four quadrants that join smoothly.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(transparent)]
pub struct Biquadratic<S> {
    /// `[i][j]` weighs term i in `x = 2u − 1` and term j in `y = 2v − 1`. The terms are 1, the
    /// variable, its square where it is negative, and its square elsewhere.
    pub(crate) terms: [[S; 4]; 4],
}

impl<S: Scalar> Biquadratic<S> {
    /// The surface with these corners at (0, 0), (1, 0), (1, 1) and (0, 1).
    pub fn new(corners: [Corner<S>; 4]) -> Self {
        Self { terms: tensor(corners, |values, slopes| PiecewiseQuadratic::new(values, slopes).0) }
    }

    /// The B-spline surface with this control net. Each row runs along u, and the first is at v = 0.
    pub fn from_net(net: [[S; 4]; 4]) -> Self {
        let rows = net.map(|row| PiecewiseQuadratic::from_controls(row).0);
        let term = |i: usize| PiecewiseQuadratic::from_controls(rows.map(|row| row[i])).0;
        Self { terms: core::array::from_fn(term) }
    }

    /// The value and gradient at a point.
    pub fn sample(&self, u: S, v: S) -> Sample<S> {
        let Sample { value, du, dv } = self.sample_centered(centered(u), centered(v));
        Sample { value, du: du + du, dv: dv + dv }
    }
}

impl<T: Copy> Biquadratic<T> {
    /// The value and gradient in terms of x and y, which run from −1 to 1.
    #[inline(always)]
    pub(crate) fn sample_centered<L: Lanes>(&self, x: L, y: L) -> Sample<L>
    where
        T: Operand<L>,
    {
        let [c0, c1, c2] = self.quadrant(x, y);
        let (c0, c1, c2) = (parabola(c0, y), parabola(c1, y), parabola(c2, y));
        let (value, du) = parabola([c0.0, c1.0, c2.0], x);
        Sample { value, du, dv: c2.1.small_mul_add(x, c1.1).small_mul_add(x, c0.1) }
    }

    /// The polynomial of the quadrant that holds (x, y): `[i][j]` weighs `xⁱ yʲ`.
    #[inline(always)]
    pub(crate) fn quadrant<L: Lanes>(&self, x: L, y: L) -> [[L; 3]; 3]
    where
        T: Operand<L>,
    {
        if L::WIDTH == 1 {
            // One lane loads only what it needs.
            let (i, j) = (3 - x.negative().bits() as usize, 3 - y.negative().bits() as usize);
            let row = |i: usize| {
                let terms = &self.terms[i];
                [x.with(terms[0]), x.with(terms[1]), x.with(terms[j])]
            };
            return [row(0), row(1), row(i)];
        }
        let (low, high) = (self.half(2, y), self.half(3, y));
        let left = x.negative();
        let squares = [
            L::select(left, low[0], high[0]),
            L::select(left, low[1], high[1]),
            L::select(left, low[2], high[2]),
        ];
        [self.half(0, y), self.half(1, y), squares]
    }

    #[inline(always)]
    fn half<L: Lanes>(&self, term: usize, y: L) -> [L; 3]
    where
        T: Operand<L>,
    {
        let [middle, slope, low, high] = self.terms[term];
        [y.with(middle), y.with(slope), L::select(y.negative(), y.with(low), y.with(high))]
    }
}

#[inline(always)]
fn centered<S: Scalar>(x: S) -> S {
    x + x - S::from_f64(1.0)
}

/// The value and slope of `c₀ + c₁x + c₂x²`, in two multiplies.
#[inline(always)]
pub(crate) fn parabola<L: Lanes>([c0, c1, c2]: [L; 3], x: L) -> (L, L) {
    let bend = c2.small_mul(x);
    let chord = c1 + bend;
    (chord.small_mul_add(x, c0), chord + bend)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::for_each_scalar;

    /// A polynomial as its terms `(coefficient, power of u, power of v)`.
    type Terms<'a> = &'a [(f64, i32, i32)];

    fn assert_matches<S: Scalar>(got: Sample<S>, terms: Terms, u: f64, v: f64) {
        let slope = |x: f64, n: i32| f64::from(n) * x.powi((n - 1).max(0));
        let sum = |term: &dyn Fn(i32, i32) -> f64| {
            terms.iter().map(|&(c, i, j)| c * term(i, j)).sum::<f64>()
        };
        for (got, exact) in [
            (got.value, sum(&|i, j| u.powi(i) * v.powi(j))),
            (got.du, sum(&|i, j| slope(u, i) * v.powi(j))),
            (got.dv, sum(&|i, j| u.powi(i) * slope(v, j))),
        ] {
            assert!(
                (got.to_f64() - exact).abs() < 64.0 * S::EPSILON,
                "at {u}, {v}: {got} for {exact}"
            );
        }
    }

    fn eighths() -> impl Iterator<Item = f64> {
        (0..=8).map(|i| f64::from(i) / 8.0)
    }

    #[test]
    fn curves_match_their_worked_polynomials() {
        fn check<S: Scalar>() {
            let (values, slopes) = ([0.1, -0.2].map(S::from_f64), [2.0, 1.0].map(S::from_f64));
            let (cubic, halves) =
                (Hermite::new(values, slopes), PiecewiseQuadratic::new(values, slopes));
            for x in eighths() {
                let (at, dv) = (S::from_f64(x), S::default());
                let got = Sample { value: cubic.value(at), du: cubic.slope(at), dv };
                assert_matches(got, &[(3.6, 3, 0), (-5.9, 2, 0), (2.0, 1, 0), (0.1, 0, 0)], x, 0.0);
                let [a, b, c] = if x <= 0.5 { [-4.1, 2.0, 0.1] } else { [3.1, -5.2, 1.9] };
                let got = Sample { value: halves.value(at), du: halves.slope(at), dv };
                assert_matches(got, &[(a, 2, 0), (b, 1, 0), (c, 0, 0)], x, 0.0);
            }
        }
        for_each_scalar!(check);
    }

    #[test]
    fn surfaces_match_their_worked_polynomials() {
        #[rustfmt::skip]
        const HERMITE: Terms = &[
            (8.2, 3, 3), (-15.5, 3, 2), (8.8, 3, 1), (-2.1, 3, 0), (-13.0, 2, 3), (24.3, 2, 2),
            (-13.2, 2, 1), (3.1, 2, 0), (0.8, 1, 3), (-1.2, 1, 2), (0.1, 1, 0), (-1.4, 0, 2),
            (1.6, 0, 1), (-1.0, 0, 0),
        ];
        // By quadrant, u varying fastest; each from u²v² down to the constant.
        const QUADRANTS: [[f64; 9]; 4] = [
            [12.1, -8.8, 2.05, -0.8, 0.0, 0.1, -1.4, 1.6, -1.0],
            [-10.7, 8.8, -2.15, 22.0, -17.6, 4.3, -7.1, 6.0, -2.05],
            [-5.7, 9.0, -2.4, 0.8, -1.6, 0.5, -1.4, 1.6, -1.0],
            [4.3, -6.2, 1.6, -9.2, 13.6, -3.5, 1.1, -2.2, 0.0],
        ];
        fn check<S: Scalar>() {
            let corners =
                [[-1.0, 0.1, 1.6], [0.1, 0.0, -2.8], [-0.5, 0.3, -2.4], [-0.8, -0.3, -1.2]]
                    .map(|corner| corner.map(S::from_f64))
                    .map(|[value, du, dv]| Corner { value, du, dv, twist: S::default() });
            for (u, v) in eighths().flat_map(|u| eighths().map(move |v| (u, v))) {
                let (at_u, at_v) = (S::from_f64(u), S::from_f64(v));
                assert_matches(Bicubic::new(corners).sample(at_u, at_v), HERMITE, u, v);
                let quadrant = QUADRANTS[usize::from(u > 0.5) + 2 * usize::from(v > 0.5)];
                let terms: [_; 9] =
                    core::array::from_fn(|k| (quadrant[k], 2 - k as i32 / 3, 2 - k as i32 % 3));
                assert_matches(Biquadratic::new(corners).sample(at_u, at_v), &terms, u, v);
            }
        }
        for_each_scalar!(check);
    }

    #[test]
    fn twists_and_nets_reproduce_a_product() {
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(u, v)| Corner {
            value: u * u * v,
            du: 2.0 * u * v,
            dv: u * u,
            twist: 2.0 * u,
        });
        let net = [0.0, 0.25, 0.75, 1.0].map(|v| [0.0, 0.0, 0.5, 1.0].map(|square| square * v));
        assert_eq!(Biquadratic::from_net(net), Biquadratic::new(corners));
        assert_matches(Biquadratic::new(corners).sample(0.3, 0.8), &[(1.0, 2, 1)], 0.3, 0.8);
        assert_matches(Bicubic::new(corners).sample(0.3, 0.8), &[(1.0, 2, 1)], 0.3, 0.8);
    }
}
