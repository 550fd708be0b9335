//! The very file that `raystrip flash` writes, on emulated boards, against the host.

#[path = "../boards/tests/emulated/expected.rs"]
pub mod expected;

use crate::shapes::Polygons;
use crate::support::*;
use expected::{Host, busy_scene, scene_file, shaded_scene};
use raystrip::board::{BoardKind, FLASH, SETUP};
use raystrip::{ScalarKind, SceneFile, SolverKind};
use raystrip_boards::pico::Pico;
use raystrip_boards::pico2::Pico2;
use raystrip_boards::program::Uf2;
use raystrip_boards::pulses::{LONG_TIMINGS, TIMINGS};
use std::path::Path;
use tempfile::NamedTempFile;

pub fn uf2(scenes: &[&Path], flags: &str) -> Vec<u8> {
    let desk = Desk::new();
    let output = desk.command(&format!("flash -o it.uf2 {flags}")).args(scenes).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    desk.read("it.uf2")
}

fn start<P: AsRef<Path>>(scenes: &[P], size: &[u32], pin: u8, flags: &str) -> (Pico, Host) {
    let paths = Vec::from_iter(scenes.iter().map(P::as_ref));
    let lengths = Vec::from_iter(size.iter().map(u32::to_string)).join("x");
    let fade = if paths.len() > 1 { "--fade 0" } else { "" };
    let file = uf2(&paths, &format!("--size {lengths} --pin {pin} {fade} {flags}"));
    let open = |path: &&Path| SceneFile::open(path).unwrap().with_size(size);
    (Pico::boot(&file, pin), Host::new(&Vec::from_iter(paths.iter().map(open))))
}

fn plays(scene: impl AsRef<Path>, size: &[u32], pin: u8) {
    let (mut pico, mut host) = start(&[scene], size, pin, "");
    host.follow_a_while(&mut pico);
}

#[test]
fn orbit_reaches_the_pin_bit_for_bit() {
    plays("orbit", &[144], 15);
}

#[test]
fn so_does_the_lens() {
    plays("lens", &[144], 15);
}

#[test]
fn so_does_the_kaleidoscope() {
    plays("kaleidoscope", &[144], 15);
}

#[test]
fn so_does_each_of_the_calm_scenes_on_300_leds() {
    for name in raystrip_boards::models::CALM {
        // A sunrise starts so dim and so slowly that it needs more current and more time to change a byte.
        let (limit, millis) =
            if name == "sunrise" { ("strip.current_limit = 9000\n", 1000) } else { ("", 200) };
        let file = scene_file(&(limit.to_owned() + &Desk::new().run(&format!("scenes {name}"))));
        let (mut pico, mut host) = start(&[file.path()], &[300], 15, "");
        let first = host.follow(&mut pico).bytes();
        pico.skip(1000 * millis);
        // Three frames are on their way by then.
        let [.., later] = [(); 4].map(|()| host.follow(&mut pico).bytes());
        assert!(later != first && host.cue.1 >= 150, "{name}");
    }
}

#[test]
fn so_do_glass_patches_before_a_mirrored_mesh() {
    let shells = scene_file(
        "bounces = 3\ncamera.position = [-4, 0, 0]
         object = [{ type = 'shell', cuts = 2, mirror = 0.2, transparency = 0.7, shadows = false, center = [0, 0.6, 0], spin = { xy = 150 } },
                   { type = 'mesh', vertices = [[2, -3, -1], [3, 3, -1], [2, 0, 3]], faces = [[0, 1, 2]], mirror = 0.5 }]",
    );
    plays(shells.path(), &[60], 15);
}

#[test]
fn so_do_shading_normals() {
    plays(shaded_scene().path(), &[18, 6], 15);
}

#[test]
fn so_does_it_at_either_clock_and_by_either_solver() {
    let scene = [SceneFile::open("orbit").unwrap().with_size(&[30])];
    for (flags, nanos, solver) in [
        ("--clock 125", 8, SolverKind::Stepped),
        ("--clock 200 --solver uniform", 5, SolverKind::Uniform),
    ] {
        let (mut pico, _) = start(&["orbit"], &[30], 15, flags);
        Host::with(&scene, ScalarKind::Fixed, solver).follow_a_while(&mut pico);
        assert_eq!(pico.nanos_per_cycle(), nanos);
    }
}

#[test]
fn so_does_a_scene_of_each_dimension() {
    for dimensions in 2..=6 {
        plays(busy_scene(dimensions, "9", "dither = true").path(), &[9], 15);
    }
}

#[test]
fn so_does_a_mesh_among_many_objects() {
    let desk = Desk::new();
    desk.write("brick.obj", Polygons::brick().obj());
    let ball = |i| format!("[[object]]\ntype = 'ball'\nradius = 0.2\ncenter = [2, {}, 0]\n", i - 5);
    let model = "[[object]]\ntype = 'model'\nfile = 'brick.obj'\nspin = { xy = 40 }\n";
    desk.write(
        "s.toml",
        format!("screen.size = 24\n{model}{}", String::from_iter((0..10).map(ball))),
    );
    plays(desk.path("s.toml"), &[24], 15);
}

#[test]
fn so_does_an_rgbw_matrix_on_another_pin() {
    let strip = "chip = 'sk6812-rgbw', order = 'wbgr', serpentine = true, reversed = true, current_limit = 60";
    plays(busy_scene(4, "5, 3", strip).path(), &[5, 3], 2);
}

/// A scene's text, with `examples/tree.csv` as its map.
fn on_tree(text: &str) -> NamedTempFile {
    let map = format!("strip.map = {:?}\nversion", root().join("examples/tree.csv"));
    scene_file(&text.replacen("version", &map, 1))
}

#[test]
fn so_does_a_tree_in_each_view() {
    let text = include_str!("../../host/scenes/planet.toml").replace("= 11 }", "= 300 }");
    // A shell is held by another test than a ball is.
    let text =
        text.replacen("\"ball\"", "\"shell\"\ncuts = 1", 1).replace("strip.dither = true", "");
    for view in ["wire", "front", "inside"] {
        let file = on_tree(&text.replace("inside", view));
        let (mut pico, mut host) = start(&[file.path()], &[500], 15, "");
        let frames = [(); 3].map(|()| host.follow(&mut pico).bytes());
        assert!(frames[0] != frames[2], "{view}");
    }
}

#[test]
fn so_does_each_of_the_scenes_for_trees_and_matrices() {
    for name in raystrip_boards::models::FOR_TREES.into_iter().chain(["plasma", "lava"]) {
        let file = on_tree(&Desk::new().run(&format!("scenes {name}")));
        let (mut pico, mut host) = start(&[file.path()], &[500], 15, "");
        let frames = [(); 3].map(|()| host.follow(&mut pico).bytes());
        assert!(frames[0] != frames[2], "{name}");
    }
}

#[test]
fn so_does_a_panorama_and_a_world_of_each_dimension_from_inside() {
    for dimensions in 2..=6 {
        let text = std::fs::read_to_string(busy_scene(dimensions, "3, 3", "")).unwrap();
        let text = text.replace("antialias = 2", "view = 'inside', dust = 0.3, antialias = 2");
        plays(scene_file(&text).path(), &[3, 3], 15);
    }
    let text = include_str!("../../host/scenes/mirrors.toml");
    plays(scene_file(&text.replace("fov = 70", "projection = 'panorama'")).path(), &[24], 15);
}

#[test]
fn so_do_tiled_panels_with_a_warm_white() {
    let wiring =
        "panels = [2, 2], first = 'bottom-right', runs = 'columns', serpentine = true, skip = 3";
    let strip = format!("{wiring}, chip = 'sk6812-rgbw', white = '#fda', balance = '#fbe'");
    plays(busy_scene(3, "6, 4", &strip).path(), &[6, 4], 15);
}

#[test]
fn so_does_each_further_chip_within_its_timing() {
    for (chip, timings) in [
        ("ws2811", &TIMINGS[..]),
        ("sk6812", &TIMINGS),
        ("ws2813", &LONG_TIMINGS),
        ("ws2815", &LONG_TIMINGS),
    ] {
        let scene = busy_scene(2, "9", &format!("chip = '{chip}', current_limit = 40"));
        for clock in ["--clock 125", "--clock 200"] {
            let (mut pico, mut host) = start(&[scene.path()], &[9], 15, clock);
            let pulses = pico.frame();
            assert_eq!(timings.iter().find_map(|timing| pulses.fault(timing)), None);
            host.expect(&pulses.bytes(), pico.millis());
        }
    }
}

#[test]
fn so_do_a_thousand_leds() {
    plays("flatland", &[1000], 28);
}

#[test]
fn every_pin_can_carry_the_data() {
    for pin in (0..=22).chain(26..=28) {
        let (mut pico, mut host) = start(&["flatland"], &[2], pin, "");
        host.follow(&mut pico);
    }
    let scene = busy_scene(2, "21", "chip = 'apa102', dither = true");
    for pin in [3, 7, 11, 15, 19, 27] {
        let (mut pico, mut host) = start(&[scene.path()], &[21], pin, "");
        host.follow_spi(&mut pico, pin.into());
    }
}

/// Follows frames for so long, and returns each change of scene with the timer's reading.
fn changes(pico: &mut Pico, host: &mut Host, millis: u64) -> Vec<(usize, u64)> {
    let (end, mut found) = (pico.millis() + millis, Vec::new());
    while pico.millis() < end {
        let before = host.cue.0;
        host.follow(pico);
        found.extend((host.cue.0 != before).then(|| (host.cue.0, pico.millis())));
    }
    found
}

/// Three that cannot be taken for each other, and that last 60, 30 and 90 ms.
fn short_scenes() -> [NamedTempFile; 3] {
    [(2, 0.06), (5, 0.03), (3, 0.09)].map(|(dimensions, seconds)| {
        scene_file(&format!(
            "dimensions = {dimensions}\nduration = {seconds}\nscreen.size = 4
             background = '#{dimensions}20'\nobject = [{{ type = 'ball', scale = 0.5 }}]"
        ))
    })
}

#[test]
fn a_playlist_moves_on_after_each_or_after_its_scenes_durations() {
    let scenes = short_scenes();
    for (flags, due) in [("", [60, 90, 180]), ("--each 0.07", [70, 140, 210])] {
        let (mut pico, mut host) = start(&scenes, &[4], 15, flags);
        let seen = changes(&mut pico, &mut host, 230);
        assert_eq!(Vec::from_iter(seen.iter().map(|change| change.0)), [1, 2, 0]);
        // Each change waits for a frame, and shows a frame or two later.
        assert!(seen.iter().zip(due).all(|(it, due)| (due..due + 12).contains(&it.1)), "{seen:?}");
    }
}

#[test]
fn a_change_of_dimension_holds_the_last_frame_while_the_code_is_copied_from_slow_flash() {
    let (pico, mut host) = start(&["flatland", "orbit"], &[30], 15, "--each 0.005");
    let (mut pico, mut longest) = (pico.with_slow_flash(), 0);
    while host.cue.0 == 0 {
        longest = host.follow(&mut pico).period().max(longest);
    }
    assert!((25_000_000..35_000_000).contains(&longest), "{longest} ns");
}

#[test]
fn a_button_moves_it_on_once_for_each_press_however_it_bounces() {
    const BUTTON: u8 = 14;
    let (mut pico, mut host) = start(&short_scenes(), &[4], 15, "--button 14 --each 1000");
    let mut hold = |is_high: bool, millis: u64| {
        pico.hold(BUTTON, is_high);
        Vec::from_iter(changes(&mut pico, &mut host, millis).iter().map(|change| change.0))
    };
    let held_from_the_start = [hold(false, 40), hold(true, 30)];
    let glitch = [hold(false, 8), hold(true, 30)];
    assert_eq!([held_from_the_start, glitch].concat().concat(), [0; 0]);
    for next in [1, 2, 0] {
        let levels = [(false, 4), (true, 4), (false, 50), (true, 4), (false, 4), (true, 30)];
        assert_eq!(levels.map(|(is_high, millis)| hold(is_high, millis)).concat(), [next]);
    }
    const PULL_UP: u32 = 0b1000;
    assert_eq!(pico.chip.mmio_read32(0x4001_c004 + 4 * u32::from(BUTTON)) & 0b1100, PULL_UP);
}

#[test]
fn the_pico_2s_player_sends_what_the_host_does_in_f32() {
    let files = Vec::from_iter((2..=6).map(|dimensions| busy_scene(dimensions, "12", "")));
    let paths =
        Vec::from_iter([Path::new("orbit")].into_iter().chain(files.iter().map(|it| it.path())));
    let scenes =
        Vec::from_iter(paths.iter().map(|path| SceneFile::open(path).unwrap().with_size(&[12])));
    let mut pico =
        Pico2::boot(&uf2(&paths, "--board pico2 --size 12 --pin 6 --each 0.1 --fade 0"), 6);
    let mut host = Host::in_scalar(&scenes, ScalarKind::F32);
    let mut cues = Vec::new();
    while host.cue < (scenes.len() - 1, 1) && cues.len() < 1000 {
        let pulses = pico.frame();
        assert_eq!(TIMINGS.iter().find_map(|timing| pulses.fault(timing)), None);
        host.expect(&pulses.bytes(), pico.millis());
        cues.push(host.cue);
    }
    let has_moved = |scene| cues.iter().any(|&(index, millis)| index == scene && millis > 0);
    assert!((0..scenes.len()).all(has_moved), "{cues:?}");
}

#[test]
fn a_scene_is_read_from_flash_only_if_ram_has_no_room_for_it() {
    for (cuts, leds, fits) in [(5, 144, true), (5, 1000, false), (7, 144, false)] {
        let file = scene_file(&format!(
            "object = [{{ type = 'shell', cuts = {cuts} }}]\ncamera.position = [-30, 0, 0]"
        ));
        let (mut pico, mut host) = start(&[file.path()], &[leds], 15, "");
        let loads = [(); 2].map(|()| (host.follow(&mut pico), pico.flash.loads).1);
        // An interrupt reads its vector there.
        assert_eq!(loads[1] - loads[0] < 20, fits, "{cuts} cuts on {leds} LEDs: {loads:?}");
    }
}

/// The different frames that a board sends over a second.
fn blinks(flash: &[u8], pin: u8) -> Vec<Vec<u8>> {
    let mut pico = Pico::boot_from(flash, pin);
    let frame = |_| {
        pico.skip(140_000);
        pico.frame().bytes()
    };
    let mut frames = Vec::from_iter((0..7).map(frame));
    frames.sort();
    frames.dedup();
    frames
}

#[test]
fn a_missing_or_damaged_image_blinks_the_first_led_within_the_limit() {
    let dark_and_lit =
        |bytes: usize, red: u8| [vec![0; bytes], [vec![0, red], vec![0; bytes - 2]].concat()];
    let flashed =
        |strip: &str| Uf2::parse(&uf2(&[busy_scene(2, "5", strip).path()], "--pin 4")).flash;
    let (good, image) =
        (flashed("chip = 'sk6812-rgbw', reversed = true, brightness = 0.01"), SETUP.end - FLASH);
    let (magic, length, checksum, identity, record) = (0, 5, 8, 12, 600);
    for place in [magic, length, checksum, identity, record] {
        let mut flash = good.clone();
        flash[image + place] ^= 1;
        assert_eq!(blinks(&flash, 4), dark_and_lit(5 * 4, 30), "byte {place}");
    }
    assert_eq!(blinks(&good[..image], 4), dark_and_lit(5 * 4, 30));
    // A step of red takes 16/255 mA, and this limit leaves 1 mA.
    assert_eq!(blinks(&flashed("current_limit = 6")[..image], 4), dark_and_lit(5 * 3, 15));
    // With no setup either, it takes the usual pin and chip.
    assert_eq!(
        blinks(&good[..SETUP.start - FLASH], 15),
        dark_and_lit(BoardKind::PICO.room.leds * 3, 30)
    );
}
