//! The bounds on one ray against one patch, in instructions, which repeat exactly.

use raystrip_boards::costs::{Costs, Tally};
use raystrip_boards::qemu::M4F;

const CEILING: u64 = 3000;
const MEAN_HIT: f64 = 700.0;

fn assert_uniform(tally: &Tally) {
    assert_eq!(tally.fewest, tally.most, "{tally:?}");
    assert!(tally.hits > 1000 && tally.rays - tally.hits > 500, "too few of one kind: {tally:?}");
}

#[test]
#[ignore = "needs QEMU and the thumbv7em target; tests/run runs it"]
fn a_cortex_m4f_stays_under_the_ceiling_and_can_take_the_same_steps_for_every_ray() {
    let costs = Costs::on(M4F);
    let [default, uniform] = ["default", "uniform"].map(|solver| costs.of(solver, ""));
    assert_uniform(&uniform);
    assert!(default.most <= CEILING && uniform.most <= CEILING, "{default:?}, {uniform:?}");

    let hits = costs.of("default", "hits");
    assert!(hits.hits == hits.rays && hits.mean() <= MEAN_HIT, "{hits:?}");
    // The same rays and the same search do find a tail where there is one.
    assert!(costs.of("newton", "").most > 3 * CEILING);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Valgrind; tests/run runs it"]
fn this_processor_can_take_the_same_steps_for_every_ray() {
    assert_uniform(&Costs::of_uniform_here().of("uniform", ""));
}
