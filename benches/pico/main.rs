//! The Pico player's speed and size, from emulated cycles at 200 MHz with 144 to 500 LEDs, and how
//! well the forecast foresees that speed.
//!
//! With a scene as its argument, it prints where that scene's cycles go instead. With `--fit`, it
//! prints the forecast's costs.

mod fit;
#[path = "../common/pipe.rs"]
mod pipe;
mod profile;
mod rate;

use rate::{PIN, SAMPLES, leds_per_second, measure, playing};
use rayon::prelude::*;
use raystrip::SceneFile;
use raystrip::board::forecast::Forecast;
use raystrip::board::{BoardKind, Tuning};
use raystrip_boards::models::{CALM, FOR_TREES, ring, tree};
use raystrip_boards::pico::Pico;
use raystrip_boards::program::{RAM, Symbols};
use raystrip_boards::{build, qemu, shipped_player};
use raystrip_uf2::Firmware;

/// A scene on the player, with its name in the report.
type Case = (String, SceneFile, Tuning);

fn main() {
    pipe::end_when_closed();
    match std::env::args().nth(1).as_deref() {
        Some("--fit") => fit::print_costs(),
        Some(scene) => profile::print(scene),
        None => report(),
    }
}

fn open(name: &str) -> SceneFile {
    SceneFile::open(name).unwrap()
}

fn report() {
    let player = shipped_player(BoardKind::PICO);
    let (strips, others) = (strips(), others());
    let rates = |cases: &[Case], samples| -> Vec<f64> {
        let rate = |(_, scene, tuning): &Case| measure(scene, playing(scene, *tuning), samples);
        cases.par_iter().map(rate).collect()
    };
    // Building keeps only one core busy.
    let ((of_strips, of_others), (baked, [exact, rough])) = rayon::join(
        || (rates(&strips, SAMPLES), rates(&others, SAMPLES / 3)),
        || (["flatland", "orbit"].map(of_baked), ["", "micromath"].map(on_m4f)),
    );
    let all = Vec::from_iter(strips.iter().zip(&of_strips).chain(others.iter().zip(&of_others)));
    all.iter().for_each(|((name, ..), fps)| println!("{name}_fps = {fps:.1}"));
    let on_144 = strips.iter().zip(&of_strips).filter(|((_, scene, _), _)| scene.size() == [144]);
    println!("slowest_strip_scene_fps = {:.1}", on_144.map(|it| *it.1).fold(f64::MAX, f64::min));
    println!("leds_per_second = {:.0}", leds_per_second(&open("fire").with_size(&[300])));
    println!("flash_kb = {:.1}", player.program.len() as f64 / 1024.0);
    let ram = Symbols::of(&player.elf, &[]).find("__ram_end").start - RAM;
    println!("ram_kb = {:.1}", f64::from(ram) / 1024.0);
    println!("free_ram_kb = {:.1}", (BoardKind::PICO.ram as f64 - f64::from(ram)) / 1024.0);
    for (name, fixed, soft) in baked {
        let played = all.iter().find(|((it, ..), _)| it == name).unwrap().1;
        println!("{name}_player_vs_baked = {:.3}", played / fixed);
        println!("{name}_fixed_vs_soft_f32 = {:.2}", fixed / soft);
    }
    let instructions =
        |frames: &[qemu::Frame]| frames.iter().map(|frame| frame.instructions).sum::<f64>();
    println!("micromath_speed_m4f = {:.2}", instructions(&exact) / instructions(&rough));
    println!(
        "micromath_error_levels = {:.3}",
        rough.iter().map(qemu::Frame::worst_error).fold(0.0, f64::max)
    );

    let mut worst = 0.0_f64;
    for ((name, scene, tuning), fps) in all {
        let foreseen = Forecast::of(scene, *tuning).unwrap().fps;
        println!("prediction_{name} = {foreseen:.1} against {fps:.1}");
        worst = worst.max((foreseen / fps - 1.0).abs());
    }
    println!("prediction_error = {worst:.3}");
}

/// The bundled scenes for strips, trees and matrices.
fn strips() -> Vec<Case> {
    let case = |name: &str| match CALM.contains(&name) {
        true => (format!("{name}_300"), open(name).with_size(&[300]), Tuning::default()),
        false => (name.to_owned(), open(name), Tuning::default()),
    };
    let on_tree =
        |name| (format!("{name}_tree"), open(name).with_strip(&tree()), Tuning::default());
    let plain = |name: &str| (name.to_owned(), open(name), Tuning::default());
    let others = FOR_TREES.map(on_tree).into_iter().chain(["plasma", "lava"].map(plain));
    SceneFile::bundled().filter(|name| open(name).size() == [144]).map(case).chain(others).collect()
}

/// Other scenes, LEDs, clocks, solvers and flash.
fn others() -> Vec<Case> {
    let own = |text: &str| {
        SceneFile::from_bytes("the benchmark", text.as_bytes(), |_| Some(ring(50).into())).unwrap()
    };
    let (usual, mesh) = (Tuning::default(), own(include_str!("mesh.toml")));
    let cases = [
        ("four_d", own(include_str!("four-d.toml")), usual),
        ("mesh_16x16", mesh.clone(), usual),
        ("mesh_16x16_fast_flash", mesh.clone(), Tuning { has_fast_flash: true, ..usual }),
        ("mesh_144", mesh.with_size(&[144]), usual),
        ("orbit_at_125", open("orbit"), Tuning { megahertz: 125, ..usual }),
        ("orbit_uniform", open("orbit"), Tuning { is_uniform: true, ..usual }),
    ];
    let resized: [(_, &[u32]); _] = [
        ("ball", &[16, 16]),
        ("bracket", &[12, 12]),
        ("jar", &[12, 16]),
        ("mug", &[16, 8]),
        ("tesseract", &[4, 4]),
        ("top", &[8, 8]),
        ("robot", &[400]),
    ];
    let resized = resized.map(|(name, size)| {
        let lengths = Vec::from_iter(size.iter().map(u32::to_string)).join("x");
        (format!("{name}_{lengths}"), open(name).with_size(size), usual)
    });
    cases
        .map(|(name, scene, tuning)| (name.to_owned(), scene, tuning))
        .into_iter()
        .chain(resized)
        .collect()
}

/// The rates of firmware with the scene baked in: in fixed point, and in software floats.
fn of_baked(name: &str) -> (&str, f64, f64) {
    let fps = |features: &str, samples| {
        let firmware = Firmware { features: vec![features.into()], ..Firmware::of(name) };
        let image = build(&firmware).unwrap_or_else(|error| panic!("{error}"));
        measure(&open(name), Pico::boot(&image.uf2, PIN), samples)
    };
    (name, fps("", SAMPLES), fps("soft-float", SAMPLES / 4))
}

fn on_m4f(features: &str) -> Vec<qemu::Frame> {
    qemu::M4F.run(features).into_iter().filter(|frame| frame.in_floats).collect()
}
