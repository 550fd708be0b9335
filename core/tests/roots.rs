//! The root solvers against polynomials with known roots.

use fastrand::Rng;
use raystrip_core::roots::Quartic;
use raystrip_core::{Fixed, Float, Scalar};

/// A polynomial, highest degree first, with the real roots that it was made from.
#[derive(Debug)]
struct Known {
    terms: [f64; 5],
    roots: Vec<f64>,
}

impl Known {
    fn new(roots: &[f64], complex_pairs: &[(f64, f64)]) -> Self {
        let linear = roots.iter().map(|root| [0.0, 1.0, -root]);
        let quadratic = complex_pairs.iter().map(|(re, im)| [1.0, -2.0 * re, re * re + im * im]);
        let terms = linear.chain(quadratic).fold([0.0, 0.0, 0.0, 0.0, 1.0], |terms, factor| {
            let term = |k: usize| terms.get(k).copied().unwrap_or(0.0);
            std::array::from_fn(|k| {
                factor[0] * term(k + 2) + factor[1] * term(k + 1) + factor[2] * term(k)
            })
        });
        let mut roots = roots.to_vec();
        roots.sort_by(f64::total_cmp);
        Self { terms, roots }
    }

    /// One to four roots from `draw`, some of them repeated, mirrored or complex.
    fn random(rng: &mut Rng, draw: impl Fn(&mut Rng) -> f64) -> Self {
        let [a, b, c, d] = [(); 4].map(|()| draw(rng));
        match rng.u8(0..14) {
            0 => Self::new(&[a], &[]),
            1 => Self::new(&[a, b], &[]),
            2 => Self::new(&[a, b, c], &[]),
            3 => Self::new(&[a], &[(b, c)]),
            4 => Self::new(&[a, b], &[(c, d)]),
            5 => Self::new(&[], &[(a, b), (c, d)]),
            6 => Self::new(&[a, a, b, c], &[]),
            7 => Self::new(&[a, a], &[(b, c)]),
            8 => Self::new(&[a, a, b, b], &[]),
            9 => Self::new(&[a, a, a, b], &[]),
            10 => Self::new(&[a, a, a, a], &[]),
            11 => Self::new(&[a, -a, b, -b], &[]),
            _ => Self::new(&[a, b, c, d], &[]),
        }
    }

    fn quartic<S: Scalar>(&self) -> Quartic<S> {
        Quartic::new(self.terms.map(S::from_f64))
    }

    /// The value at `x` over the sum of its terms' sizes there, or at 1 if `absolute`.
    fn residual(&self, x: f64, absolute: bool) -> f64 {
        let horner = |x: f64, terms: [f64; 5]| terms.iter().fold(0.0, |sum, term| sum * x + term);
        let size = horner(if absolute { 1.0 } else { x.abs() }, self.terms.map(f64::abs));
        horner(x, self.terms).abs() / size.max(f64::MIN_POSITIVE)
    }

    /// Whether the polynomial stays within `noise` of zero all the way between two points, so that
    /// rounding cannot tell them apart as roots.
    fn same_root(&self, a: f64, b: f64, noise: f64, absolute: bool) -> bool {
        (0..=8).all(|i| self.residual(a + (b - a) * f64::from(i) / 8.0, absolute) <= noise)
    }

    fn check_first(&self, got: Option<f64>, (start, end): (f64, f64), noise: f64, absolute: bool) {
        let first = self.roots.iter().copied().find(|root| (start..=end).contains(root));
        let right = match (got, first) {
            (Some(got), Some(first)) if got > first => self.same_root(got, first, noise, absolute),
            (Some(got), _) => (start..=end).contains(&got) && self.residual(got, absolute) <= noise,
            (None, first) => first.is_none(),
        };
        assert!(right, "{self:?}: got {got:?}");
    }
}

fn signed_power(rng: &mut Rng, decades: f64) -> f64 {
    10_f64.powf(decades * (2.0 * rng.f64() - 1.0)) * if rng.bool() { 1.0 } else { -1.0 }
}

fn all_roots<S: Float>(epsilon: f64, decades: f64) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100_000 {
        let known = Known::random(&mut rng, |rng| signed_power(rng, decades));
        let got: Vec<f64> = known.quartic::<S>().roots().iter().map(|root| root.to_f64()).collect();
        let noise = 32.0 * epsilon;
        let real = got.iter().all(|&x| known.residual(x, false) <= noise);
        let complete = known
            .roots
            .iter()
            .all(|&root| got.iter().any(|&x| known.same_root(x, root, noise, false)));
        assert!(real && complete && got.is_sorted(), "{known:?}: got {got:?}");
    }
}

#[test]
fn the_closed_form_finds_every_root_and_no_other() {
    for decades in [0.3, 3.0, 20.0, 70.0] {
        all_roots::<f64>(f64::EPSILON, decades);
    }
    for decades in [0.3, 3.0, 8.0] {
        all_roots::<f32>(f32::EPSILON.into(), decades);
    }
}

#[test]
fn the_stepped_solver_finds_the_first_root_in_the_unit_interval() {
    fn check<S: Scalar>(epsilon: f64) {
        let mut rng = Rng::with_seed(4);
        for _ in 0..200_000 {
            let far = |rng: &mut Rng| rng.u8(0..8) == 0;
            let mut known = Known::random(&mut rng, |rng| {
                if far(rng) { signed_power(rng, 9.0) } else { 1.6 * rng.f64() - 0.3 }
            });
            let size = known.terms.iter().fold(0.0, |most, term| term.abs().max(most));
            known.terms = known.terms.map(|term| term / size);
            let got = known.quartic::<S>().first_root_in_unit().map(S::to_f64);
            known.check_first(got, (0.0, 1.0), 16.0 * epsilon, true);
        }
    }
    check::<f64>(f64::EPSILON);
    check::<f32>(f32::EPSILON.into());
    check::<Fixed>(1.0 / 65536.0);
}

#[test]
fn a_leading_term_of_one_rounding_does_not_hide_a_dip_in_fixed_point() {
    for leading in [-3, -2, -1, 1, 2, 3].map(|bits| Fixed::from_bits(bits).to_f64()) {
        let quartic = Quartic::new([leading, -0.0072, -1.0, 0.3157, -0.0029].map(Fixed::from_f64));
        assert!((quartic.first_root_in_unit().unwrap().to_f64() - 0.00947).abs() < 1e-4);
    }
}

#[test]
fn bisection_finds_the_first_root_in_a_huge_interval() {
    fn check<S: Scalar>(epsilon: f64, decades: f64) {
        let mut rng = Rng::with_seed(5);
        for _ in 0..50_000 {
            let known = Known::random(&mut rng, |rng| signed_power(rng, decades));
            let start = S::from_f64(if rng.bool() {
                f64::NEG_INFINITY
            } else {
                signed_power(&mut rng, decades)
            });
            let got = known.quartic().first_root(start..=S::from_f64(f64::INFINITY)).map(S::to_f64);
            known.check_first(got, (start.to_f64(), f64::INFINITY), 16.0 * epsilon, false);
        }
    }
    check::<f64>(f64::EPSILON, 1.0);
    check::<f64>(f64::EPSILON, 30.0);
    check::<f32>(f32::EPSILON.into(), 4.0);
}

#[test]
fn bisection_works_in_fixed_point() {
    let n = Fixed::from_f64;
    let quartic = Known::new(&[-3.0, 0.5, 2.0, 100.0], &[]).quartic();
    for (start, root) in
        [(-30000.0, Some(-3.0)), (0.0, Some(0.5)), (3.0, Some(100.0)), (101.0, None)]
    {
        assert_eq!(quartic.first_root(n(start)..=n(30000.0)), root.map(n));
    }
}

#[test]
fn zero_terms_lower_the_degree_or_give_an_exact_zero() {
    assert_eq!(*Quartic::new([0.0, 0.0, 0.0, 2.0, -1.0]).roots(), [0.5]);
    assert_eq!(*Quartic::new([1.0, 0.0, -4.0, 0.0, 0.0]).roots(), [-2.0, 0.0, 2.0]);
    assert_eq!(*Quartic::new([1.0, 0.0, 0.0, 0.0, -16.0]).roots(), [-2.0, 2.0]);
    assert_eq!(*Quartic::new([0.0, 1.0, 0.0, 0.0, 8.0]).roots(), [-2.0]);
    assert_eq!(*Quartic::new([1e-320, 1e300, 0.0, -1e300, 0.0]).roots(), [-1.0, 0.0, 1.0]);
    for terms in
        [[0.0; 5], [0.0, 0.0, 0.0, 0.0, 3.0], [1.0, f64::NAN, 0.0, -1.0, 0.0], [f64::INFINITY; 5]]
    {
        let quartic = Quartic::new(terms);
        assert!(quartic.roots().is_empty());
        assert_eq!((quartic.first_root(0.0..=1.0), quartic.first_root_in_unit()), (None, None));
    }
}

#[test]
fn small_whole_coefficients_give_the_roots_that_bisection_does() {
    for code in 0..9_u32.pow(5) {
        let terms: [f64; 5] =
            std::array::from_fn(|k| f64::from(code / 9_u32.pow(k as u32) % 9) - 4.0);
        let (quartic, mut roots) = (Quartic::new(terms), vec![]);
        while let Some(root) =
            quartic.first_root(roots.last().map_or(-9.0, |last| last + 1e-3)..=9.0)
        {
            roots.push(root);
        }
        let near = |these: &[f64], those: &[f64]| {
            these.iter().all(|a| those.iter().any(|b| (a - b).abs() < 1e-3))
        };
        let got = quartic.roots();
        assert!(near(&got, &roots) && near(&roots, &got), "{terms:?}: {got:?} against {roots:?}");
    }
}

#[test]
fn any_bits_at_all_give_finite_roots() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..200_000 {
        let bits = [(); 7].map(|()| rng.u32(..));
        let [start, end, terms @ ..] = bits.map(f32::from_bits);
        let quartic = Quartic::new(terms);
        let firsts = [quartic.first_root(start..=end), quartic.first_root_in_unit()];
        assert!(
            quartic.roots().iter().chain(firsts.iter().flatten()).all(|root| root.is_finite()),
            "{terms:?}"
        );

        let [start, end, terms @ ..] = bits.map(|bits| Fixed::from_bits(bits as i32));
        assert!(
            Quartic::new(terms)
                .first_root(start..=end)
                .is_none_or(|root| start <= root && root <= end)
        );
    }
}
