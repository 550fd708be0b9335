//! What is proved of the shipped players.

use super::expected::{Host, scene_file};
use raystrip::board::{BOARDS, BoardKind, Tuning};
use raystrip::core::Fixed;
use raystrip::{ScalarKind, SceneFile, SolverKind};
use raystrip_boards::ceilings::{ceilings_of, patch_test};
use raystrip_boards::pico::Pico;
use raystrip_boards::program::{Symbols, overlays_for};
use raystrip_boards::{flash, link_without_panics, shipped_player};

#[test]
#[ignore = "needs the thumbv6m and thumbv8m targets; tests/run runs it"]
fn playing_can_reach_no_panic_and_on_a_pico_no_software_float() {
    for board in &BOARDS {
        let elf = link_without_panics(board, "proof").unwrap_or_else(|said| panic!("{said}"));
        let symbols = Symbols::of(&elf, &[]);
        for function in [
            "Scene::fine_pixel",
            "PatchRecord::meet_apart",
            "Loader::load",
            "Wire::send",
            "watchdog::tick",
        ] {
            assert!(!symbols.find(function).is_empty());
        }
        let floats = symbols.0.iter().filter(|(_, name)| name.contains("builtins::float::"));
        assert!(board.has_floats || floats.count() == 0);
    }
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn one_unchecked_index_spoils_that_proof() {
    let said = link_without_panics(BoardKind::PICO, "spoilt-proof").err().unwrap();
    assert!(said.contains("undefined symbol: rendering_can_panic"), "{said}");
}

#[test]
#[ignore = "needs the thumbv6m and thumbv8m targets; tests/run runs it"]
fn the_shipped_players_are_what_the_sources_give() {
    for board in &BOARDS {
        assert!(shipped_player(board).program == board.program);
        let has_path = board.program.windows(4).any(|text| text == b"src/" || text == b"src\\");
        assert!(!has_path, "the {}'s player names files on the computer that built it", board.name);
    }
}

#[test]
#[ignore = "needs objdump and the thumbv6m and thumbv8m targets; tests/run runs it"]
fn the_docs_quote_the_shipped_players_ceilings() {
    let pages =
        [include_str!("../../../../README.md"), include_str!("../../../../docs/performance.md")];
    for ceiling in BOARDS.iter().flat_map(ceilings_of) {
        let quoted = format!("{},{:03}", ceiling / 1000, ceiling % 1000);
        assert!(
            pages.iter().all(|page| page.contains(&quoted)),
            "{:?}",
            BOARDS.each_ref().map(ceilings_of)
        );
    }
}

#[test]
#[ignore = "needs objdump and the thumbv6m target; tests/run runs it"]
fn the_picos_patch_tests_keep_to_their_ceilings_with_the_flash_charged() {
    let orbit = SceneFile::open("orbit").unwrap();
    for (is_uniform, ceiling) in [false, true].into_iter().zip(ceilings_of(BoardKind::PICO)) {
        let cycles = cycles_of_calls(playing(&orbit, is_uniform), &patch_test::<Fixed>(is_uniform));
        let (fewest, most) = (*cycles.iter().min().unwrap(), *cycles.iter().max().unwrap());
        println!("{} calls, from {fewest} to {most} of {ceiling}", cycles.len());
        assert!(cycles.len() > 100 && most <= ceiling && (fewest == ceiling) == is_uniform);
    }
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn the_uniform_test_of_a_patch_in_flash_takes_one_time_while_the_other_core_leaves_the_flash_alone()
{
    // With one LED, only core 1 renders.
    let file = scene_file(
        "screen = { size = 1, antialias = 64 }\nobject = [{ type = 'shell', cuts = 8 }]",
    );
    let scene = SceneFile::open(file.path()).unwrap();
    let mut pico = playing(&scene, true);
    Host::with(std::slice::from_ref(&scene), ScalarKind::Fixed, SolverKind::Uniform)
        .follow(&mut pico);
    let cycles = cycles_of_calls(pico, "uniform::meet_in_flash");
    println!("{} calls of {} cycles", cycles.len(), cycles[0]);
    assert!(cycles.len() > 30 && cycles.iter().all(|&it| it == cycles[0]), "{cycles:?}");
    assert!(cycles[0] > ceilings_of(BoardKind::PICO)[1] + 10_000);
}

fn playing(scene: &SceneFile, is_uniform: bool) -> Pico {
    let tuning = Tuning { is_uniform, ..Tuning::default() };
    let pico = Pico::boot(&flash(BoardKind::PICO, std::slice::from_ref(scene), tuning, 1000), 15);
    pico.with_symbols(&shipped_player(BoardKind::PICO).elf, &overlays_for(3, is_uniform))
        .with_slow_flash()
}

/// What each call of a function on core 1 takes during two frames. That core has no interrupts.
fn cycles_of_calls(mut pico: Pico, function: &str) -> Vec<u64> {
    let (entry, mut cycles, mut caller) = (pico.symbols.find(function).start, Vec::new(), None);
    for _ in 0..2 {
        pico.frame_watched(|core, _, taken| match caller {
            _ if core.id() == 0 => {}
            None if core.reg(15) == entry => caller = Some((core.reg(14) & !1, 0)),
            Some((address, so_far)) if core.reg(15) == address => {
                cycles.push(so_far + u64::from(taken));
                caller = None;
            }
            Some((address, so_far)) => caller = Some((address, so_far + u64::from(taken))),
            None => {}
        });
    }
    cycles
}
