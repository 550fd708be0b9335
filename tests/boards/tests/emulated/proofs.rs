//! What is proved of the firmware itself.

use raystrip::SceneFile;
use raystrip::board::{BoardKind, Tuning};
use raystrip::core::Fixed;
use raystrip_boards::pico::Pico;
use raystrip_boards::program::Symbols;
use raystrip_boards::proof::{Prover, Unit, rounds_of_patch_test};
use raystrip_boards::{build_player, build_player_of, flash_tuned, link_without_panics};

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn a_picos_frames_can_reach_no_panic_and_no_software_float() {
    let elf = link_without_panics(BoardKind::PICO, "player,proof")
        .unwrap_or_else(|said| panic!("{said}"));
    let symbols = Symbols::of(&elf);
    for function in ["Scene::fine_pixel", "PatchRecord::meet_apart", "Easel::load"] {
        assert!(!symbols.find(function).is_empty());
    }
    let floats = symbols.0.iter().filter(|(_, name)| name.contains("::float::"));
    assert_eq!(Vec::from_iter(floats.map(|(_, name)| name)), [""; 0]);
}

#[test]
#[ignore = "needs objdump and the thumbv8m target; tests/run runs it"]
fn a_pico_2s_frames_can_reach_no_panic_and_their_patch_test_has_a_ceiling() {
    let elf = link_without_panics(BoardKind::PICO_2, "player,proof")
        .unwrap_or_else(|said| panic!("{said}"));
    let mut prover = Prover::new(&elf, Unit::Instructions, rounds_of_patch_test::<f32>());
    let ceiling = prover.ceiling("PatchRecord::meet_apart");
    // At most what docs/performance.md gives for a Cortex-M33.
    assert!(matches!(ceiling, Ok(1500..=3569)), "{ceiling:?}");
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn one_unchecked_index_spoils_that_proof() {
    let said = link_without_panics(BoardKind::PICO, "spoilt-proof").err().unwrap();
    assert!(said.contains("undefined symbol: rendering_can_panic"), "{said}");
}

#[test]
#[ignore = "needs objdump and the thumbv6m target; tests/run runs it"]
fn the_players_own_patch_tests_keep_to_their_ceilings() {
    let player = build_player();
    let mut prover = Prover::new(&player.elf, Unit::PicoCycles, rounds_of_patch_test::<Fixed>());
    for (is_uniform, lane) in [(false, "fixed::Fixed"), (true, "fixed_lockstep::FixedLockstep")] {
        let function = format!("meet_apart::<raystrip_core::number::{lane}>");
        let scene = SceneFile::open("orbit").unwrap();
        let uf2 = flash_tuned(player, &[scene], Tuning { is_uniform, ..Tuning::default() });
        let pico = Pico::boot(&uf2, 15).with_symbols(&player.elf);
        let (cycles, ceiling) =
            (cycles_of_calls(pico, &function), prover.ceiling(&function).unwrap());
        let (fewest, most) = (*cycles.iter().min().unwrap(), *cycles.iter().max().unwrap());
        println!("{function}: {} calls, from {fewest} to {most} of {ceiling}", cycles.len());
        assert!(cycles.len() > 100 && most <= ceiling && (fewest == ceiling) == is_uniform);
    }
}

#[test]
#[ignore = "needs the thumbv6m and thumbv8m targets; tests/run runs it"]
fn the_shipped_players_are_what_the_sources_give() {
    for (board, built) in [
        (BoardKind::PICO, build_player()),
        (BoardKind::PICO_2, &build_player_of(BoardKind::PICO_2)),
    ] {
        let is_fresh = built.program == board.program;
        assert!(
            is_fresh,
            "the {}'s player is of other sources or another Rust: run `cargo players`",
            board.name
        );
        let has_path = board.program.windows(4).any(|text| text == b"src/" || text == b"src\\");
        assert!(!has_path, "the {}'s player names files on the computer that built it", board.name);
    }
}

/// What each call of a function on core 1 takes during two frames. That core has no interrupts.
fn cycles_of_calls(mut pico: Pico, function: &str) -> Vec<u64> {
    let (entry, mut cycles, mut call) = (pico.symbols.find(function).start, Vec::new(), None);
    for _ in 0..2 {
        pico.frame_watched(|core, _, _| match call {
            _ if core.id() == 0 => {}
            None if core.reg(15) == entry => call = Some((core.reg(14) & !1, core.cycles())),
            Some((caller, start)) if core.reg(15) == caller => {
                cycles.push(core.cycles() - start);
                call = None;
            }
            _ => {}
        });
    }
    cycles
}
