//! Nanoseconds and wrong answers for each family of quartics, against `kurbo`, `polycool` and `roots`.

mod families;
mod judge;

use families::{FAMILIES, Terms};
use fastrand::Rng;
use judge::Truth;
use raystrip::Simd;
use raystrip::core::roots::Quartic;
use raystrip_benches::timing::interleaved;
use std::hint::black_box;
use std::time::Duration;

const PER_FAMILY: usize = 20_000;

const NAMES: [&str; 5] = ["closed_form", "kurbo", "polycool", "roots", "lanes"];

/// Shows a caller every real root that it finds.
type Solver = fn(Terms, &mut dyn FnMut(&[f64]));

const SOLVERS: [Solver; 4] = [
    |[e, d, c, b, a], show| show(&Quartic::new([a, b, c, d, e]).roots()),
    |[e, d, c, b, a], show| show(&kurbo::common::solve_quartic(e, d, c, b, a)),
    |terms, show| show(&polycool::Poly::new(terms).roots_between(0.0, 1.0, 1e-12)),
    |[e, d, c, b, a], show| show(roots::find_roots_quartic(a, b, c, d, e).as_ref()),
];

fn main() {
    raystrip_benches::pipe::end_when_closed();
    println!("lanes = {}", Simd::best().name());
    let (mut rng, mut all) = (Rng::with_seed(2), Vec::new());
    for (name, family) in FAMILIES {
        let quartics: Vec<_> = (0..PER_FAMILY).map(|_| family(&mut rng)).collect();
        report(name, &quartics);
        all.extend(quartics);
    }
    rng.shuffle(&mut all);
    let [closed_form, kurbo, _, _, lanes] = report("mixed", &all);
    println!("closed_form_vs_kurbo = {:.2}", kurbo / closed_form);
    println!("lanes_vs_kurbo = {:.2}", kurbo / lanes);
}

/// Prints each solver's line, and returns its seconds.
fn report(family: &str, quartics: &[Terms]) -> [f64; 5] {
    let singles: Vec<_> = quartics.iter().map(|terms| terms.map(|term| term as f32)).collect();
    let for_lanes: Vec<_> =
        singles.iter().map(|&[e, d, c, b, a]| Quartic::new([a, b, c, d, e])).collect();
    let mut firsts = vec![None; quartics.len()];

    let [mut a, mut b, mut c, mut d] = SOLVERS.map(|solve| {
        move || quartics.iter().for_each(|&terms| solve(terms, &mut |roots| _ = black_box(roots)))
    });
    let mut lanes = || Simd::best().first_roots_in_unit(&for_lanes, black_box(&mut firsts));
    let seconds = interleaved(Duration::from_secs(3), [&mut a, &mut b, &mut c, &mut d, &mut lanes]);

    let truths: Vec<_> = quartics.iter().map(|&terms| Truth::of(terms)).collect();
    let mut verdicts =
        SOLVERS.map(|solve| format!("{} wrong", wrong(solve, quartics, &truths))).to_vec();
    let judged: Vec<_> = (singles.iter().map(|terms| Truth::of(terms.map(f64::from))).zip(firsts))
        .filter(|(truth, _)| truth.is_well_conditioned())
        .collect();
    let wrong = judged.iter().filter(|(truth, first)| !truth.has_first_root(*first)).count();
    verdicts.push(format!("{wrong} wrong of {} well-conditioned", judged.len()));
    for ((name, seconds), verdict) in NAMES.iter().zip(seconds).zip(verdicts) {
        println!("{family}_{name} = {:.1} ns, {verdict}", 1e9 * seconds / quartics.len() as f64);
    }
    seconds
}

fn wrong(solve: Solver, quartics: &[Terms], truths: &[Truth]) -> usize {
    let mut wrong = 0;
    for (&terms, truth) in quartics.iter().zip(truths) {
        solve(terms, &mut |roots| {
            let inside: Vec<_> =
                roots.iter().copied().filter(|x| (0.0..=1.0).contains(x)).collect();
            wrong += usize::from(!truth.has_roots(&inside));
        });
    }
    wrong
}
