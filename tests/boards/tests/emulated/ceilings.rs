//! The bounds on one ray against one patch: proved from the machine code, and held against rays whose
//! counts repeat exactly.

use raystrip_boards::costs::{Costs, Tally};
use raystrip_boards::proof::{Prover, Refusal};
use raystrip_boards::qemu::{M4F, M33};

fn assert_uniform(tally: &Tally) {
    assert_eq!(tally.fewest, tally.most, "{tally:?}");
    assert!(tally.hits > 1000 && tally.rays - tally.hits > 500, "too few of one kind: {tally:?}");
}

/// `slack` is the most that the default solver's ceiling may be, over the worst ray found.
fn assert_proved(costs: &Costs, prover: &mut Prover, slack: f64) {
    for solver in ["default", "default_in_scene", "uniform", "uniform_in_scene"] {
        let (found, proved) = (costs.of(solver, ""), prover.ceiling(&format!("entries::{solver}")));
        let proved = proved.unwrap_or_else(|refusal| panic!("{solver}: {refusal:?}"));
        println!("{proved} proved, {found:?}");
        assert!(found.most <= proved && proved as f64 <= slack * found.most as f64);
        if solver.starts_with("uniform") {
            assert_uniform(&found);
            // There is only one path, so this holds the proof's own count against the emulator's.
            assert_eq!(found.most, proved);
        }
    }
    let refusal = prover.ceiling("entries::unbounded");
    assert!(matches!(refusal, Err(Refusal::UnknownLoop(_))), "{refusal:?}");
}

#[test]
#[ignore = "needs objdump and the thumbv6m target; tests/run runs it"]
fn a_pico_keeps_to_its_proved_ceilings() {
    let (costs, mut prover) = Costs::on_a_pico();
    assert_proved(&costs, &mut prover, 2.0);
}

#[test]
#[ignore = "needs QEMU, objdump and the thumbv7em target; tests/run runs it"]
fn so_does_a_cortex_m4f() {
    let (costs, mut prover) = Costs::on(M4F);
    assert_proved(&costs, &mut prover, 1.5);
    let refusal = prover.ceiling("entries::closed_form");
    assert!(matches!(refusal, Err(Refusal::IndirectJump(_))), "{refusal:?}");

    let [hits, uniform] = [costs.of("default", "hits"), costs.of("uniform", "")];
    assert!(hits.hits == hits.rays && hits.mean() <= 700.0, "{hits:?}");
    assert!(uniform.most <= 2500 && costs.of("default", "").most <= 3000, "{uniform:?}");
    // The same rays and the same search do find a tail where there is one.
    assert!(costs.of("newton", "").most > 9000);
}

#[test]
#[ignore = "needs QEMU, objdump and the thumbv8m target; tests/run runs it"]
fn so_does_a_cortex_m33() {
    let (costs, mut prover) = Costs::on(M33);
    assert_proved(&costs, &mut prover, 2.0);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Valgrind; tests/run runs it"]
fn this_processor_can_take_the_same_steps_for_every_ray() {
    Costs::of_uniform_here().0.iter().for_each(assert_uniform);
}
