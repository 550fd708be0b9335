//! What the shipped players keep in RAM, and how much room that leaves.

use super::expected::{Host, busy_scene, scene_file};
use raystrip::board::{BOARDS, BoardKind, Tuning};
use raystrip::{ScalarKind, SceneFile, SolverKind};
use raystrip_boards::pico::Pico;
use raystrip_boards::pico2::Pico2;
use raystrip_boards::program::{RAM, Symbols};
use raystrip_boards::pulses::Pulses;
use raystrip_boards::usb::INTERRUPT_STACK;
use raystrip_boards::{flash, shipped_player};

/// Each has to keep 2 KB, and core 0's what an interrupt takes besides.
pub fn assert_stacks_have_room(stacks: [(u32, u32); 2], interrupt: u32) {
    println!("stacks, used and size: {stacks:?}");
    for ((used, size), more) in stacks.into_iter().zip([interrupt, 0]) {
        assert!(used > 500 && used + more + 2048 <= size, "{stacks:?}");
    }
}

/// Scenes of every dimension, which between them call all that is deep or rare.
fn playlist() -> Vec<SceneFile> {
    // The deepest calls are for the shadow of a patch that is seen in a mirror.
    let patches = scene_file(
        "screen = { size = 6, antialias = 2 }\nduration = 12\ncamera.position = [-2, 0, 0]
         object = [{ type = 'shell', mirror = 0.5 }, { type = 'shell', radius = 3, mirror = 0.5 },
                   { type = 'mesh', vertices = [[-1.5, -3, -1], [-1.2, 0, -1], [-1.4, 0, 3]], faces = [[0, 1, 2]], transparency = 0.5 }]
         light = [{ position = [0, 2, 0] }]",
    );
    let inside = scene_file(
        "screen = { size = 6, view = 'inside', dust = 0.3 }\nduration = 12\nlight = [{ position = [0, 2, 0] }]
         object = [{ type = 'shell', center = [0.5, 0, 0], spin = { xy = 99 } }, { type = 'haze', color = '#00f' }]",
    );
    let files = [patches, inside].into_iter().chain((2..=6).map(|it| busy_scene(it, "6", "")));
    files.map(|file| SceneFile::open(file.path()).unwrap()).collect()
}

/// How many milliseconds each scene plays for, and how far the timer is moved on after each frame.
const TURN: u32 = 1000;
const LEAP: u32 = 80;

/// `frame` gives a board's next frame, and its count of instructions from flash so far.
fn assert_frames_run_from_ram(mut host: Host, mut frame: impl FnMut() -> (Pulses, u64)) {
    // The scene of each frame, and the instructions from flash while it was on the wire.
    let (mut frames, mut before) = (Vec::<(usize, u64)>::new(), 0);
    while frames.iter().filter(|it| it.0 == 6).count() < 5 {
        let (pulses, count) = frame();
        host.expect(&pulses.bytes(), TURN.into());
        frames.push((host.cue.0, count - std::mem::replace(&mut before, count)));
    }
    // The next scene is loaded while the last few frames of this one go out.
    let is_steady = |run: &&[(usize, u64)]| run.iter().all(|it| it.0 == run[0].0);
    let steady = Vec::from_iter(frames[1..].windows(5).filter(is_steady).map(|run| run[0]));
    assert!((0..7).all(|scene| steady.contains(&(scene, 0))), "{frames:?}");
    assert!(steady.iter().all(|it| it.1 == 0), "a frame has run code from flash: {frames:?}");
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn a_picos_frames_run_from_ram_and_within_its_stacks_in_every_dimension_and_by_either_solver() {
    let (board, scenes) = (BoardKind::PICO, playlist());
    for solver in [SolverKind::Stepped, SolverKind::Uniform] {
        let tuning = Tuning { is_uniform: solver == SolverKind::Uniform, ..Tuning::default() };
        let mut pico = Pico::boot(&flash(board, &scenes, tuning, TURN), 15)
            .with_symbols(&shipped_player(board).elf, &[]);
        assert_frames_run_from_ram(Host::with(&scenes, ScalarKind::Fixed, solver), || {
            pico.skip(1000 * u64::from(LEAP));
            (pico.frame(), pico.flash.fetches)
        });
        assert_stacks_have_room(pico.stack_use(), INTERRUPT_STACK);
    }
}

#[test]
#[ignore = "needs the thumbv8m target; tests/run runs it"]
fn so_do_a_pico_2s() {
    let (board, scenes) = (BoardKind::PICO_2, playlist());
    let symbols = Symbols::of(&shipped_player(board).elf, &[]);
    for solver in [SolverKind::Stepped, SolverKind::Uniform] {
        let tuning = Tuning::new(board, None, solver == SolverKind::Uniform, false).unwrap();
        let mut pico = Pico2::boot(&flash(board, &scenes, tuning, TURN), 15);
        assert_frames_run_from_ram(Host::with(&scenes, ScalarKind::F32, solver), || {
            pico.skip(1000 * LEAP);
            (pico.frame(), pico.fetches_from_flash)
        });
        assert_stacks_have_room(symbols.stack_use(pico.lowest), INTERRUPT_STACK);
    }
}

#[test]
#[ignore = "needs the thumbv6m and thumbv8m targets; tests/run runs it"]
fn core_0s_stack_starts_the_ram_and_8_kb_are_left_at_its_end() {
    for board in &BOARDS {
        let symbols = Symbols::of(&shipped_player(board).elf, &[]);
        let (stack, end) = (symbols.find("CORE0_STACK"), symbols.find("__ram_end").start);
        assert_eq!(stack, RAM..symbols.find("_stack_start").start);
        assert!((end - RAM) as usize + (8 << 10) <= board.ram, "{end:#x}");
    }
}
