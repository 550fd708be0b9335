//! The firmware as it builds now, from the UF2 down to the data pin. The shipped player has its own tests.

use super::expected::{Host, busy_scene, scene_file, shaded_scene};
use super::memory::assert_stacks_have_room;
use raystrip::board::{BYTES_PER_LED, BoardKind, boot_loader};
use raystrip::{Board, ScalarKind, SceneFile, SolverKind};
use raystrip_boards::pico::Pico;
use raystrip_boards::program::{Symbols, Uf2};
use raystrip_boards::pulses::Pulses;
use raystrip_boards::qemu::output_of;
use raystrip_boards::{build, models::ring};
use raystrip_uf2::{Firmware, Image};
use std::process::Command;
use tempfile::NamedTempFile;

fn boot(firmware: &Firmware) -> (Pico, Host, Image) {
    let image = build(firmware).unwrap_or_else(|error| panic!("{error}"));
    let pico = Pico::boot(&image.uf2, firmware.pin).with_symbols(&image.elf, &[]);
    (pico, Host::new(&[SceneFile::open(&firmware.scene).unwrap()]), image)
}

/// Runs one-wire firmware, and checks some frames and the memory that they take.
fn check_frames(firmware: &Firmware) -> Vec<Pulses> {
    let (mut pico, mut host, image) = boot(firmware);
    let mut frames = vec![host.follow(&mut pico)];
    let at_start = [pico.flash.fetches, pico.flash.loads];
    frames.extend(host.follow_a_while(&mut pico));
    println!("{} bytes of RAM", pico.ram_bytes());
    assert_eq!(pico.flash.fetches, at_start[0], "a frame has run code from flash");
    // Those of the vector table, for interrupts.
    assert!(pico.flash.loads - at_start[1] < 100 && image.program.starts_with(&boot_loader(false)));
    assert_stacks_have_room(pico.stack_use(), 0);
    let has_paints =
        Board::PICO.bake(&SceneFile::open(&firmware.scene).unwrap()).unwrap().has_paints;
    assert!(pico.ram_bytes() <= if has_paints { 156 << 10 } else { 140 << 10 });
    assert!(image.program.len() <= 148 << 10, "{} bytes", image.program.len());
    assert!(
        !pico
            .symbols
            .0
            .iter()
            .any(|(_, name)| name.contains("__rust_alloc") || name.starts_with("alloc::"))
    );
    frames
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn patches_reach_the_pin_bit_for_bit() {
    check_frames(&Firmware::of("orbit"));
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn so_do_they_with_shading_normals() {
    check_frames(&Firmware::of(shaded_scene().path()));
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn so_do_they_by_the_uniform_solver_at_the_slow_clock_from_fast_flash() {
    // The mesh makes it too large for RAM, and the balls make its stage large.
    let model = NamedTempFile::with_suffix(".obj").unwrap();
    std::fs::write(&model, ring(40)).unwrap();
    let file = scene_file(&format!(
        "screen.size = 20\nobject = [{{ type = 'shell', spin = {{ xy = 90 }} }}, {{ type = 'model', file = {:?}, scale = 2 }}, {}]",
        model.path(),
        "{ type = 'ball', center = [0, 0, 9] }, ".repeat(60)
    ));
    let (clock, solver) = (Some("125".into()), "uniform".into());
    let (mut pico, _, image) =
        boot(&Firmware { clock, solver, fast_flash: true, ..Firmware::of(file.path()) });
    let scene = SceneFile::open(file.path()).unwrap();
    Host::with(&[scene], ScalarKind::Fixed, SolverKind::Uniform).follow(&mut pico);
    assert!(image.program.starts_with(&boot_loader(true)) && pico.flash.loads > 1000);
    assert_eq!(pico.nanos_per_cycle(), 8);
    assert!(pico.symbols.0.iter().any(|(_, name)| name.contains("FixedLockstep")));
    assert_stacks_have_room(pico.stack_use(), 0);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn a_six_dimensional_rgbw_matrix_reaches_another_pin() {
    let scene = busy_scene(
        6,
        "5, 3",
        "chip = 'sk6812-rgbw', order = 'wbgr', serpentine = true, reversed = true, current_limit = 60",
    );
    check_frames(&Firmware { pin: 2, ..Firmware::of(scene.path()) });
}

#[test]
#[ignore = "needs the thumbv6m target and sigrok-cli; tests/run runs it"]
fn sigrok_reads_the_same_colours() {
    let frames = check_frames(&Firmware::of("flatland"));
    let level = |level: u8, nanos: u64| std::iter::repeat_n(level, nanos as usize / 5);
    let pulses = frames[..2]
        .iter()
        .flat_map(|frame| &frame.widths)
        .flat_map(|&[high, low]| level(1, high).chain(level(0, low)));
    let capture = NamedTempFile::new().unwrap();
    std::fs::write(&capture, level(0, 300_000).chain(pulses).collect::<Vec<_>>()).unwrap();

    let mut sigrok = Command::new("sigrok-cli");
    sigrok.args([
        "-I",
        "binary:numchannels=1:samplerate=200000000",
        "-P",
        "rgb_led_ws281x:din=0",
        "-A",
        "rgb_led_ws281x=rgb",
        "-i",
    ]);
    let decoded = output_of(sigrok.arg(capture.path()));
    let ours: Vec<_> = frames[0]
        .bytes()
        .chunks(3)
        .map(|grb| format!("#{:02x}{:02x}{:02x}", grb[1], grb[0], grb[2]))
        .collect();
    // It times a bit by the next one's start, so it cannot finish a frame's last LED.
    let theirs: Vec<_> =
        decoded.lines().map(|line| line.rsplit(' ').next().unwrap()).take(143).collect();
    assert_eq!(theirs, ours[..143]);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn an_apa102_gets_its_bytes_through_spi() {
    let scene = busy_scene(3, "21", "chip = 'apa102', dither = true");
    let (mut pico, mut host, _) = boot(&Firmware::of(scene.path()));
    host.follow_spi(&mut pico, 15);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn the_watchdog_is_fed_through_a_slow_pixel_but_not_after_a_panic_or_a_fault_on_core_1() {
    // Each pixel takes 16,384 rays, which is many seconds.
    let scene = scene_file(
        "screen = { size = 2, collapse = 'mean', samples = 256, antialias = 64, aperture = 5 }
         strip.current_limit = 3\nobject = [{ type = 'shell' }]",
    );
    let (mut pico, _, image) = boot(&Firmware::of(scene.path()));
    assert!(
        matches!(&image.warnings[..], [only] if only.starts_with("2 LEDs draw 2 mA")),
        "{:?}",
        image.warnings
    );
    let eighth_of_a_second = 25_000_000;
    pico.watchdog_feeds(1_000_000);
    for _ in 0..2 {
        assert!(!pico.watchdog_feeds(eighth_of_a_second).is_empty());
    }
    for failure in ["panicking::panic_fmt", "HardFault"] {
        let mut pico = Pico::boot(&image.uf2, 15).with_symbols(&image.elf, &[]);
        assert!(!pico.watchdog_feeds(4_000_000).is_empty());
        pico.divert(1, failure);
        pico.watchdog_feeds(1000);
        // Five ticks.
        assert_eq!(pico.watchdog_feeds(4_000_000), [0; 0], "{failure}");
    }
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn the_first_frame_survives_a_state_machine_that_starts_full() {
    const SM0_CLKDIV: u32 = 0x5020_00c8;
    const SM0_INSTR: u32 = 0x5020_00d8;
    const PULL_NOBLOCK: u32 = 0x8080;
    let (mut pico, mut host, _) = boot(&Firmware::of("flatland"));
    // Up to where the firmware has taken the PIO out of reset, and sets its clock.
    assert!((0..10_000_000).any(|_| {
        pico.step();
        pico.chip.mmio_read32(SM0_CLKDIV) > 1 << 16
    }));
    pico.chip.mmio_write32(SM0_INSTR, PULL_NOBLOCK);
    host.follow(&mut pico);
}

#[test]
#[ignore = "needs the thumbv8m target; tests/run runs it"]
fn the_pico_2_image_has_its_family_and_its_description() {
    let firmware = Firmware {
        board: BoardKind::PICO_2,
        features: vec!["micromath".into()],
        size: Some("10 × 6".into()),
        ..Firmware::of("orbit")
    };
    let image = build(&firmware).unwrap_or_else(|error| panic!("{error}"));
    let uf2 = Uf2::parse(&image.uf2);
    assert!(uf2.family == 0xe48b_ff59 && uf2.wakes_the_flash);
    assert!(uf2.flash[..4096].chunks(4).any(|word| word == 0xffff_ded3_u32.to_le_bytes()));
    assert_eq!(Symbols::of(&image.elf, &[]).find("pool::WORDS").len() / BYTES_PER_LED, 60 + 1);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn what_does_not_fit_stops_the_build() {
    let scene = scene_file("screen.size = [9]\n[[object]]\ntype = 'ball'\nradius = 0.001");
    let error = build(&Firmware::of(scene.path())).err().unwrap();
    assert!(error.contains("scène.toml:2:1: object[1]: the object's radius is 0.001, and fixed point takes at least 0.01"), "{error}");
    assert!(
        build(&Firmware { pin: 25, ..Firmware::of("flatland") })
            .err()
            .unwrap()
            .contains("the pin is 25")
    );
}
