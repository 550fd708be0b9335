//! The Pico player's speed and size, from emulated cycles at 125 MHz with 144 LEDs.
//!
//! With a scene as its argument, it prints where that scene's cycles go instead.

#[path = "common/pipe.rs"]
mod pipe;

use raystrip::SceneFile;
use raystrip_boards::pico::Pico;
use raystrip_boards::program::FLASH;
use raystrip_boards::{build, build_player, flash, qemu};
use raystrip_uf2::{Firmware, player::Built};
use std::collections::{BTreeMap, HashSet};

/// Moments spread over a loop, and as many again around the slowest of them.
const SAMPLES: u64 = 48;

/// Frames from a jump of the timer to the first frame whose period shows it.
const PIPELINE: usize = 2;

const PIN: u8 = 15;

/// The flash cache's line, in bytes.
const LINE: u32 = 8;

/// Where a profile leaves each address's cycles, for `addr2line`.
const LISTING: &str = "target/pico-profile.txt";

fn main() {
    pipe::end_when_closed();
    match std::env::args().nth(1) {
        Some(scene) => profile(&scene),
        None => report(),
    }
}

struct Figures {
    fps: f64,
    ram_kb: f64,
    ram_code_kb: f64,
    /// The code that one frame runs from flash, which the emulator takes to be in the cache.
    hot_flash_kb: f64,
}

fn report() {
    let strips = SceneFile::bundled().filter(|name| SceneFile::open(name).unwrap().size() == [144]);
    let player = &build_player();
    let scenes: BTreeMap<_, _> = std::thread::scope(|scope| {
        let start =
            |name| (name, scope.spawn(move || measure(name, playing(player, name), SAMPLES)));
        let runs: Vec<_> = strips.map(start).collect();
        runs.into_iter().map(|(name, run)| (name, run.join().unwrap())).collect()
    });
    let most = |figure: fn(&Figures) -> f64| scenes.values().map(figure).fold(f64::MIN, f64::max);
    scenes.iter().for_each(|(name, figures)| println!("{name}_fps = {:.1}", figures.fps));
    println!("slowest_strip_scene_fps = {:.1}", -most(|figures| -figures.fps));
    println!("flash_kb = {:.1}", player.program.len() as f64 / 1024.0);
    println!("ram_kb = {:.1}", most(|figures| figures.ram_kb));
    println!("ram_code_kb = {:.1}", most(|figures| figures.ram_code_kb));
    println!("hot_flash_kb = {:.1}", most(|figures| figures.hot_flash_kb));

    for name in ["flatland", "orbit"] {
        let (fixed, soft) =
            (baked_fps(name, "", SAMPLES), baked_fps(name, "soft-float", SAMPLES / 4));
        println!("{name}_player_vs_baked = {:.3}", scenes[name].fps / fixed);
        println!("{name}_fixed_vs_soft_f32 = {:.2}", fixed / soft);
    }
    let [exact, rough] = ["", "micromath"].map(|features| {
        qemu::M4F.run(features).into_iter().filter(|frame| frame.in_floats).collect::<Vec<_>>()
    });
    let instructions =
        |frames: &[qemu::Frame]| frames.iter().map(|frame| frame.instructions).sum::<f64>();
    println!("micromath_speed_m4f = {:.2}", instructions(&exact) / instructions(&rough));
    println!(
        "micromath_error_levels = {:.3}",
        rough.iter().map(qemu::Frame::worst_error).fold(0.0, f64::max)
    );
}

fn playing(player: &Built, scene: &str) -> Pico {
    Pico::boot(&flash(player, &[SceneFile::open(scene).unwrap()]), PIN).with_symbols(&player.elf)
}

fn baked_fps(scene: &str, features: &str, samples: u64) -> f64 {
    let firmware = Firmware { features: vec![features.into()], ..Firmware::of(scene) };
    let image = build(&firmware).unwrap_or_else(|error| panic!("{error}"));
    measure(scene, Pico::boot(&image.uf2, PIN).with_symbols(&image.elf), samples).fps
}

fn measure(scene: &str, mut pico: Pico, samples: u64) -> Figures {
    let length = SceneFile::open(scene).unwrap().duration().as_micros() as u64;
    let mut hot_lines = HashSet::new();
    pico.frame();

    // The slowest frame of a run that starts at `from` in the loop, with its period and about when it is.
    let slowest = |pico: &mut Pico, from: u64, stride: u64| {
        let frame = |index: u64| {
            let (moment, now) = ((from + index * stride) % length, pico.millis() * 1000 % length);
            pico.skip((moment + length - now) % length);
            (pico.frame().period(), (moment + length - stride) % length)
        };
        (0..samples + PIPELINE as u64).map(frame).skip(PIPELINE).max().unwrap()
    };
    let stride = length / samples;
    let coarse = slowest(&mut pico, 0, stride);
    let fine = slowest(&mut pico, coarse.1 + length - 2 * stride, 4 * stride / samples);
    for _ in 0..=PIPELINE {
        pico.frame_watched(|cores| {
            hot_lines.extend(
                cores
                    .iter()
                    .map(|core| core.reg(15) / LINE)
                    .filter(|line| (line * LINE) >> 28 == FLASH >> 28),
            )
        });
    }
    Figures {
        fps: 1e9 / coarse.max(fine).0 as f64,
        ram_kb: f64::from(pico.ram_bytes()) / 1024.0,
        ram_code_kb: f64::from(pico.ram_code_bytes()) / 1024.0,
        hot_flash_kb: (hot_lines.len() as u32 * LINE) as f64 / 1024.0,
    }
}

fn profile(scene: &str) {
    const FRAMES: u64 = 12;
    let player = &build_player();
    println!("fps = {:.1}", measure(scene, playing(player, scene), SAMPLES).fps);
    let mut pico = playing(player, scene);
    let (mut by_address, mut last, mut periods) =
        (BTreeMap::<u32, (u64, u64)>::new(), [(0, 0); 2], Vec::new());
    pico.frame();
    for _ in 0..FRAMES {
        pico.skip(SceneFile::open(scene).unwrap().duration().as_micros() as u64 / FRAMES);
        let frame = pico.frame_watched(|cores| {
            for (core, last) in cores.iter().zip(&mut last) {
                let (address, cycles) = std::mem::replace(last, (core.reg(15), core.cycles()));
                if address != 0 && core.cycles() > cycles {
                    let entry = by_address.entry(address).or_default();
                    *entry = (entry.0 + core.cycles() - cycles, entry.1 + 1);
                }
            }
        });
        periods.push(frame.period() / 1000);
    }
    let listing: String = by_address
        .iter()
        .map(|(address, (cycles, _))| format!("{address:#x} {}\n", cycles / FRAMES))
        .collect();
    std::fs::write(LISTING, listing).unwrap();
    let mut functions = BTreeMap::<usize, (u64, u64)>::new();
    for (address, (cycles, runs)) in by_address {
        let index = pico.symbols.index_at(address);
        let entry = functions.entry(index).or_default();
        *entry = (
            entry.0 + cycles,
            entry.1 + if address == pico.symbols.0[index].0.start { runs } else { 0 },
        );
    }
    let mut functions = Vec::from_iter(functions);
    functions.sort_by_key(|(_, (cycles, _))| std::cmp::Reverse(*cycles));
    println!(
        "frames in µs: {periods:?}\nstacks, used and size: {:?}\n{:>8} {:>6} {:>6}  each frame, on both cores",
        pico.stack_use(),
        "cycles",
        "calls",
        "bytes"
    );
    for (index, (cycles, calls)) in functions.into_iter().take(24) {
        let (range, name) = &pico.symbols.0[index];
        println!("{:>8} {:>6} {:>6}  {name}", cycles / FRAMES, calls / FRAMES, range.len());
    }
}
