//! The Pico player's speed and size, from emulated cycles at 200 MHz with 144 LEDs, and how well the
//! forecast foresees that speed.
//!
//! With a scene as its argument, it prints where that scene's cycles go instead. With `--fit`, it
//! prints the forecast's costs.

mod fit;
#[path = "../common/pipe.rs"]
mod pipe;
mod profile;
mod rate;

use rate::{Figures, PIN, SAMPLES, measure, playing};
use rayon::prelude::*;
use raystrip::SceneFile;
use raystrip::board::Tuning;
use raystrip::board::forecast::Forecast;
use raystrip_boards::pico::Pico;
use raystrip_boards::{build, build_player, qemu};
use raystrip_uf2::{Firmware, player::Built};
use std::collections::BTreeMap;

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
    let player = &build_player();
    // Building keeps only one core busy.
    let ((scenes, others), (baked, [exact, rough])) = rayon::join(
        || (of_strips(player), of_others(player)),
        || (["flatland", "orbit"].map(of_baked), ["", "micromath"].map(on_m4f)),
    );
    let most = |figure: fn(&Figures) -> f64| scenes.values().map(figure).fold(f64::MIN, f64::max);
    scenes.iter().for_each(|(name, figures)| println!("{name}_fps = {:.1}", figures.fps));
    println!("slowest_strip_scene_fps = {:.1}", -most(|figures| -figures.fps));
    println!("flash_kb = {:.1}", player.program.len() as f64 / 1024.0);
    println!("ram_kb = {:.1}", most(|figures| figures.ram_kb));
    println!("ram_code_kb = {:.1}", most(|figures| figures.ram_code_kb));
    println!("hot_flash_kb = {:.1}", most(|figures| figures.hot_flash_kb));
    for (name, fixed, soft) in baked {
        println!("{name}_player_vs_baked = {:.3}", scenes[name].fps / fixed);
        println!("{name}_fixed_vs_soft_f32 = {:.2}", fixed / soft);
    }
    let instructions =
        |frames: &[qemu::Frame]| frames.iter().map(|frame| frame.instructions).sum::<f64>();
    println!("micromath_speed_m4f = {:.2}", instructions(&exact) / instructions(&rough));
    println!(
        "micromath_error_levels = {:.3}",
        rough.iter().map(qemu::Frame::worst_error).fold(0.0, f64::max)
    );

    let strips =
        scenes.iter().map(|(name, it)| (name.to_string(), open(name), Tuning::default(), it.fps));
    let mut worst = 0.0_f64;
    for (label, scene, tuning, fps) in strips.chain(others) {
        let foreseen = Forecast::of(&scene, tuning).unwrap().fps;
        println!("prediction_{label} = {foreseen:.1} against {fps:.1}");
        worst = worst.max((foreseen / fps - 1.0).abs());
    }
    println!("prediction_error = {worst:.3}");
}

fn of_strips(player: &Built) -> BTreeMap<&'static str, Figures> {
    let strips = Vec::from_iter(SceneFile::bundled().filter(|name| open(name).size() == [144]));
    let figures =
        |name| measure(&open(name), playing(player, &open(name), Tuning::default()), SAMPLES);
    strips.into_par_iter().map(|name| (name, figures(name))).collect()
}

/// The rates of the other bundled scenes, and of other LEDs, clocks and solvers.
fn of_others(player: &Built) -> Vec<(String, SceneFile, Tuning, f64)> {
    let usual = Tuning::default();
    let cases: [(_, &[u32], _, _); _] = [
        ("ball", &[16, 16], "", usual),
        ("bracket", &[12, 12], "", usual),
        ("jar", &[12, 16], "", usual),
        ("mug", &[16, 8], "", usual),
        ("tesseract", &[4, 4], "", usual),
        ("top", &[8, 8], "", usual),
        ("robot", &[400], "", usual),
        ("orbit", &[144], "_at_125", Tuning { megahertz: 125, ..usual }),
        ("orbit", &[144], "_uniform", Tuning { is_uniform: true, ..usual }),
    ];
    let run = |(name, size, suffix, tuning): (&str, &[u32], &str, Tuning)| {
        let scene = open(name).with_size(size);
        let fps = measure(&scene, playing(player, &scene, tuning), SAMPLES / 3).fps;
        let lengths = Vec::from_iter(size.iter().map(u32::to_string)).join("x");
        (format!("{name}_{lengths}{suffix}"), scene, tuning, fps)
    };
    cases.into_par_iter().map(run).collect()
}

/// The rates of firmware with the scene baked in: in fixed point, and in software floats.
fn of_baked(name: &str) -> (&str, f64, f64) {
    let fps = |features: &str, samples| {
        let firmware = Firmware { features: vec![features.into()], ..Firmware::of(name) };
        let image = build(&firmware).unwrap_or_else(|error| panic!("{error}"));
        measure(&open(name), Pico::boot(&image.uf2, PIN).with_symbols(&image.elf), samples).fps
    };
    (name, fps("", SAMPLES), fps("soft-float", SAMPLES / 4))
}

fn on_m4f(features: &str) -> Vec<qemu::Frame> {
    qemu::M4F.run(features).into_iter().filter(|frame| frame.in_floats).collect()
}
