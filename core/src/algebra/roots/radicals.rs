//! Roots of monic polynomials by radicals. The caller has scaled them clear of overflow.

use super::Quartic;
use crate::number::Float;

/// The factor `x² + αx + β`, as `[α, β]`.
pub type Factor<S> = [S; 2];

/// The most Newton steps on a pair of factors.
const FACTOR_STEPS: usize = 4;

/// The real roots of a factor of `whole`.
pub fn quadratic_roots<S: Float>(
    whole: &Quartic<S>,
    [alpha, beta]: Factor<S>,
    add: &mut impl FnMut(S),
) {
    let vertex = alpha * S::from_f64(-0.5);
    let discriminant = vertex * vertex - beta;
    if discriminant.positive() {
        let far = vertex + discriminant.sqrt().negate_where(vertex.negative());
        add(far);
        add(beta / far);
    } else if touches(whole, vertex) {
        add(vertex);
    }
}

/// Whether `x` is a root to within rounding, which can turn a double root into a complex pair.
pub fn touches<S: Float>(whole: &Quartic<S>, x: S) -> bool {
    whole.value(x).abs() <= whole.noise(x)
}

/// Finds the root that stands furthest from the others, and divides it out.
pub fn cubic_roots<S: Float>(cubic: &Quartic<S>, add: &mut impl FnMut(S)) {
    let [c, b, a, ..] = cubic.0;
    let center = a * S::from_f64(-1.0 / 3.0);
    let [value, slope, _] = cubic.taylor(center);
    let root = cubic.polish(center + dominant_root(slope, value));
    add(root);
    // Division is stable from the top for a small root, and from the bottom for a large one.
    let beta = -c / root;
    let alpha = if root * root > beta.abs() { (beta - b) / root } else { a + root };
    quadratic_roots(cubic, [alpha, beta], add);
}

/// The real root of `x³ + px + q` that is largest in size.
#[inline]
fn dominant_root<S: Float>(p: S, q: S) -> S {
    let n = S::from_f64;
    let (third, half) = (p * n(1.0 / 3.0), q.abs() * n(0.5));
    let radius = third.abs().sqrt();
    let cube = radius * third.abs();
    let mut size = if third.negative() && half < cube {
        n(2.0) * radius * trisect(half / cube)
    } else {
        // `√(half² + third³)`, from a ratio because those powers overflow.
        let (large, small) = (half.max(cube), half.min(cube));
        let ratio = small / large.nonzero();
        let spread = large * (n(1.0) + (ratio * ratio).with_sign_of(third)).sqrt();
        let u = (half + spread).rough_cube_root();
        // Cardano's `u − third/u`, without its cancellation.
        (half + half) / (u * u + third + (third / u) * (third / u)).nonzero()
    };
    // Either branch gives four digits. This root is never close to another, so each step doubles them.
    for _ in 0..2 {
        let square = size * size;
        size = size - ((square + p) * size - q.abs()) / (n(3.0) * square + p).nonzero();
    }
    size.with_sign_of(-q)
}

/// `cos(acos(x) / 3)` to within 5e-5, for x from 0 to 1: the cubic through four Chebyshev nodes.
#[inline]
fn trisect<S: Float>(x: S) -> S {
    let n = S::from_f64;
    (n(0.866_066_3) + n(0.165_330_4) * x) + x * x * (n(-0.040_691_2) + n(0.009_319_7) * x)
}

/// Writes the quartic as `(x² + l₁x + l₃)² + d₂(x + l₂)²`, a difference of squares if d₂ < 0.
pub fn quartic_roots<S: Float>(quartic: &Quartic<S>, add: &mut impl FnMut(S)) {
    let n = S::from_f64;
    let [d, c, b, a, _] = quartic.0;
    let phi = resolvent_root(quartic);
    let mut sum_of_betas = b * n(1.0 / 3.0) + phi;
    if sum_of_betas.abs() < b.abs() * n(1.0 / 16.0) {
        // Cancellation took that sum's digits. It is a root of the unshifted resolvent, so polish it there.
        let resolvent =
            Quartic([n(4.0) * b * d - a * a * d - c * c, a * c - n(4.0) * d, -b, n(1.0), n(0.0)]);
        sum_of_betas = resolvent.polish(sum_of_betas);
    }
    let (l1, l3) = (a * n(0.5), sum_of_betas * n(0.5));

    // These are d₂, d₂l₂ and d₂l₂². Any one may have lost its digits, so each pair of them is tried.
    let (from_b, from_c, from_d) =
        (b * n(2.0 / 3.0) - phi - l1 * l1, (c - a * l3) * n(0.5), d - l3 * l3);
    let target = WeightedQuartic::new(quartic);
    let error = |(d2, l2): (S, S)| {
        target.weigh([from_d - d2 * l2 * l2, n(2.0) * (from_c - d2 * l2), from_b - d2, n(0.0)])
    };
    let (d2, l2) = best(
        [
            (from_b, from_c / from_b),
            (from_c * from_c / from_d, from_d / from_c),
            (from_b, from_d / from_c),
        ],
        error,
    );

    let gamma = (-d2).max(n(0.0)).sqrt();
    let apart = mend(&target, [[l1 + gamma, l3 + gamma * l2], [l1 - gamma, l3 - gamma * l2]]);
    // When d₂ is lost in rounding, the factors differ in their constant terms only.
    let delta = (-from_d).max(n(0.0)).sqrt();
    let alike = mend(&target, [[l1, l3 + delta], [l1, l3 - delta]]);
    let factors = best([apart, alike], |factors| target.error(factors));

    if d2.positive() && error((d2, l2)) < target.error(factors) {
        // With d₂ > 0 it is a sum of squares, and the only real root to look for is a fourfold one.
        let center = a * n(-0.25);
        if touches(quartic, center) {
            add(center);
        }
    } else {
        for factor in polish_factors(&target, factors) {
            quadratic_roots(quartic, factor, add);
        }
    }
}

/// The dominant root of the resolvent cubic.
#[inline]
pub fn resolvent_root<S: Float>(quartic: &Quartic<S>) -> S {
    let n = S::from_f64;
    let [_, _, b, a, _] = quartic.0;
    // Shifting x does not change the resolvent. A shift to an inflection loses the fewest digits.
    let discriminant = n(9.0) * a * a - n(24.0) * b;
    let shift = if discriminant.positive() {
        n(-2.0) * b / (n(3.0) * a + discriminant.sqrt().with_sign_of(a))
    } else {
        a * n(-0.25)
    };
    let ([d, c, b], a) = (quartic.taylor(shift), a + n(4.0) * shift);
    let p = a * c - n(4.0) * d - b * b * n(1.0 / 3.0);
    let q = (a * c + n(8.0) * d - b * b * n(2.0 / 9.0)) * b * n(1.0 / 3.0) - c * c - a * a * d;
    dominant_root(p, q)
}

/// Recomputes the smaller α and the smaller β, which came from differences, from the larger ones.
fn mend<S: Float>(target: &WeightedQuartic<S>, mut factors: [Factor<S>; 2]) -> [Factor<S>; 2] {
    let [d, c, b, a, _] = target.terms;
    let small = usize::from(factors[1][1].abs() < factors[0][1].abs());
    factors[small][1] = d / factors[1 - small][1];

    let small = usize::from(factors[1][0].abs() < factors[0][0].abs());
    let (beta, [large_alpha, large_beta]) = (factors[small][1], factors[1 - small]);
    let alphas = [
        factors[small][0],
        a - large_alpha,
        (b - beta - large_beta) / large_alpha,
        (c - beta * large_alpha) / large_beta,
    ];
    best(alphas.map(|alpha| [[alpha, beta], [large_alpha, large_beta]]), |factors| {
        target.error(factors)
    })
}

/// Newton's method on the four equations that make the factors multiply to the quartic.
fn polish_factors<S: Float>(
    target: &WeightedQuartic<S>,
    mut factors: [Factor<S>; 2],
) -> [Factor<S>; 2] {
    let mut error = target.error(factors);
    for _ in 0..FACTOR_STEPS {
        if error <= S::from_f64(2.0 * S::EPSILON) {
            break;
        }
        let [[a1, b1], [a2, b2]] = factors;
        let [r0, r1, r2, r3] = target.shortfall(factors);
        let (da, db, cross) = (a1 - a2, b1 - b2, a1 * b2 - a2 * b1);
        let resultant = db * db + da * cross;
        let step = |alpha: S, beta: S| {
            let along = (beta * db + alpha * cross) * r3 - cross * r2 - db * r1 + da * r0;
            let across = beta * (cross * r3 + db * r2 - da * r1) + (alpha * da - db) * r0;
            [along / resultant, across / resultant]
        };
        let ([da1, db1], [da2, db2]) = (step(a1, b1), step(a2, b2));
        let next = [[a1 + da1, b1 + db1], [a2 - da2, b2 - db2]];
        let next_error = target.error(next);
        if next_error < error {
            (factors, error) = (next, next_error);
        } else {
            break;
        }
    }
    factors
}

/// The quartic to factor, with what an error in each coefficient costs.
struct WeightedQuartic<S> {
    terms: [S; 5],
    weights: [S; 4],
}

impl<S: Float> WeightedQuartic<S> {
    /// Each error is measured against the Newton polygon's height at its term, not against the term:
    /// one that is nearly zero hardly moves the roots, however large its relative error.
    fn new(quartic: &Quartic<S>) -> Self {
        let mut hull = quartic
            .0
            .map(|term| if term == S::default() { i16::MIN.into() } else { term.exponent() });
        for (i, k, j) in [
            (0, 1, 2),
            (0, 1, 3),
            (0, 1, 4),
            (0, 2, 3),
            (0, 2, 4),
            (1, 2, 3),
            (1, 2, 4),
            (0, 3, 4),
            (1, 3, 4),
            (2, 3, 4),
        ] {
            hull[k] =
                hull[k].max((hull[i] * (j - k) as i32 + hull[j] * (k - i) as i32) / (j - i) as i32);
        }
        Self {
            terms: quartic.0,
            weights: core::array::from_fn(|k| S::from_f64(1.0).times_two_to(-hull[k])),
        }
    }

    /// What each coefficient below the leading one lacks, lowest degree first.
    fn shortfall(&self, [[a1, b1], [a2, b2]]: [Factor<S>; 2]) -> [S; 4] {
        let [d, c, b, a, _] = self.terms;
        [d - b1 * b2, c - (b1 * a2 + a1 * b2), b - (b1 + a1 * a2 + b2), a - (a1 + a2)]
    }

    fn weigh(&self, shortfall: [S; 4]) -> S {
        (0..4).fold(S::default(), |sum, k| sum + shortfall[k].abs() * self.weights[k])
    }

    fn error(&self, factors: [Factor<S>; 2]) -> S {
        self.weigh(self.shortfall(factors))
    }
}

/// The first candidate with the least error. One whose error is NaN never wins.
fn best<T: Copy, S: Float, const K: usize>(candidates: [T; K], error: impl Fn(T) -> S) -> T {
    let mut best = (candidates[0], S::from_f64(f64::INFINITY));
    for candidate in candidates {
        let error = error(candidate);
        if error < best.1 {
            best = (candidate, error);
        }
    }
    best.0
}
