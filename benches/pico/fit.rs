//! Fits the forecast's costs to the emulator's cycles, over scenes that are made up at random.

use crate::rate::playing;
use fastrand::Rng;
use rayon::prelude::*;
use raystrip::SceneFile;
use raystrip::board::Tuning;
use raystrip::board::forecast::{Step, Work, work_at};
use raystrip::core::Time;
use raystrip_boards::models::ring;

const SCENES: u64 = 240;

pub fn print_costs() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ring.obj"), ring(12)).unwrap();
    let sample = |seed: u64| {
        let path = folder.path().join(format!("{seed}.toml"));
        std::fs::write(&path, made_up(&mut Rng::with_seed(seed))).unwrap();
        let scene = SceneFile::open(path).unwrap();
        let tuning = Tuning { is_uniform: seed.is_multiple_of(5), ..Tuning::default() };
        let mut pico = playing(&scene, tuning).in_a_hurry();
        // The forecast follows the flash by itself.
        pico.flash.is_fast = None;
        let worked = [(); 4].map(|()| (pico.frame(), pico.cycles_worked()).1);
        let Work(counts) = work_at(&scene, tuning, Time::ZERO).unwrap();
        // As shares of a frame's cycles, so that it is relative errors that are made small.
        counts.map(|count| count * 2.0 / (worked[3] - worked[1]) as f64)
    };
    let samples: Vec<_> = (0..SCENES).into_par_iter().map(sample).collect();

    // Least squares, one cost at a time, with none below zero.
    let (mut costs, mut errors) = (Step::COSTS.map(|_| 0.0), vec![-1.0; samples.len()]);
    for step in (0..costs.len()).cycle().take(1_000_000) {
        let shares = || samples.iter().map(|shares| shares[step]);
        let pull: f64 = shares().zip(&errors).map(|(share, error)| share * error).sum();
        let change = (-pull / shares().map(|share| share * share).sum::<f64>()).max(-costs[step]);
        costs[step] += change;
        errors.iter_mut().zip(shares()).for_each(|(error, share)| *error += change * share);
    }
    for ((step, _), cost) in Step::COSTS.iter().zip(costs) {
        println!("{step:?} = {cost:.1},");
    }
    println!("worst_error = {:.3}", errors.iter().fold(0.0, |worst, error| error.abs().max(worst)));
}

/// A scene's text. What moves in it moves so slowly that every frame takes the same work.
fn made_up(rng: &mut Rng) -> String {
    let dimensions = pick(rng, &[2, 3, 3, 3, 3, 3, 4, 5, 6]);
    let point = |rng: &mut Rng, reach: [f64; 3]| {
        let part = |axis: usize| reach[axis.min(2)] * (2.0 * rng.f64() - 1.0);
        format!("{:.2?}", Vec::from_iter((0..dimensions).map(part)))
    };
    // On fewer, the pixel that both cores take where they meet would be much of a frame.
    let (leds, lights) = (pick(rng, &[30, 60, 144, 300]), rng.u32(0..4));
    let collapse =
        if dimensions == 2 { "slice" } else { pick(rng, &["slice", "slice", "nearest", "mean"]) };
    let samples = if collapse == "slice" { "" } else { ", samples = 2, aperture = 8" };
    let mut text = format!(
        "dimensions = {dimensions}\nshading = '{}'\nambient = 0.4
         screen = {{ size = {leds}, antialias = {}, collapse = '{collapse}'{samples} }}
         strip = {{ chip = '{}', current_limit = {} }}
         camera.position = {:?}\n{}",
        pick(rng, &["phong", "phong", "falloff"]),
        if leds < 100 { rng.u32(1..4) } else { 1 },
        pick(rng, &["ws2812b", "sk6812-rgbw"]),
        leds * pick(rng, &[9, 16, 200]) / 8,
        Vec::from_iter((0..dimensions).map(|axis| if axis == 0 { -6 } else { 0 })),
        if lights == 0 { "light = []\n" } else { "" },
    );
    let is_painted = rng.u32(0..3) == 0;
    let paint = |rng: &mut Rng| {
        let noise = format!("octaves = {}, churn = 0.001", rng.u32(1..4));
        let keys = match rng.u32(0..4) {
            0 => format!("'noise', {noise}"),
            1 => format!("'radial', turbulence = {{ {noise} }}"),
            2 => "'checker'".into(),
            _ => format!(
                "'gradient', from = {}, to = {}",
                point(rng, [2.0; 3]),
                point(rng, [2.0; 3])
            ),
        };
        format!("{{ palette = 'ice', type = {keys} }}\n")
    };
    if is_painted && rng.bool() {
        text += &format!("background = {}", paint(rng));
    }
    for _ in 0..lights {
        let kind = pick(rng, &["position", "direction"]);
        text += &format!("[[light]]\n{kind} = {}\n", point(rng, [5.0; 3]));
        text += pick(rng, &["", "", "shadows = false\n"]);
        text += pick(rng, &["", DRIFTING_COLOR]);
    }
    let (count, moves) = (pick(rng, &[1, 2, 4, 8, 12, 24]), rng.u32(0..4) > 0);
    let kinds =
        ["'ball'", "'box'", "'shell'\ncuts = 1", "'shell'\ncuts = 3", "'model'\nfile = 'ring.obj'"];
    let kinds = &kinds[..if dimensions == 3 { 5 } else { 2 }];
    let usual = pick(rng, kinds);
    // The same for all, so that in some scenes posing or passing them is much of the work.
    let radius = pick(rng, &[0.02, 0.02, 0.3, 2.0]);
    let change =
        pick(rng, &["", "spin = { xy = 0.1 }\n", "keyframes = [{ time = 9, glow = 1 }]\n"]);
    for index in 0..if is_painted { pick(rng, &[0, 1, 3, 24, 24]) } else { 0 } {
        let position = point(rng, [2.0, 2.5, 0.1]);
        text += &format!("[[object]]\ntype = 'haze'\nradius = {radius}\nposition = {position}\n");
        text += change;
        if index < 3 && rng.bool() {
            text += &format!("color = {}", paint(rng));
        }
    }
    for index in 0..if is_painted { pick(rng, &[0, 1, 2]) } else { count } {
        let kind = if rng.bool() { usual } else { pick(rng, kinds) };
        let (size, is_stretched) = ((0.8 + rng.f64()) / f64::from(count).cbrt(), rng.bool());
        let stretch = |_| if is_stretched { size * (0.5 + rng.f64()) } else { size };
        let scale = Vec::from_iter((0..dimensions).map(stretch));
        let position = point(rng, [2.0, 2.5, 0.4 * size]);
        text += &format!("[[object]]\ntype = {kind}\nscale = {scale:.2?}\nposition = {position}\n");
        text += pick(rng, &["", "rotate = { xy = 25 }\n"]);
        text += pick(rng, &["", "specular = 0\n", "shininess = 90\n"]);
        if count < 8 {
            text += pick(rng, &["", "", "mirror = 0.5\n", "transparency = 0.9\n"]);
        }
        if is_painted && index == 0 {
            text += &format!("color = {}", paint(rng));
        } else if moves {
            text += pick(rng, &["", "spin = { xy = 0.1 }\n", DRIFTING_COLOR]);
        }
    }
    text
}

const DRIFTING_COLOR: &str =
    "keyframes = [{ time = 0, color = '#ffa040' }, { time = 60, color = '#40a0ff' }]\n";

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
