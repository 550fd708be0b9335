//! Finds a scene's slowest frame on the emulator.

use raystrip::SceneFile;
use raystrip::board::{BoardKind, Tuning};
use raystrip_boards::pico::Pico;
use raystrip_boards::program::overlays_for;
use raystrip_boards::{flash, shipped_player};

/// Moments spread over a loop, and as many again around the slowest of them.
pub const SAMPLES: u64 = 48;

/// Frames from a jump of the timer to the first frame whose period shows it.
const PIPELINE: usize = 2;

pub const PIN: u8 = 15;

/// Frames in a row, for a scene that is read through the flash cache.
const RUN: usize = 6;

pub fn playing(scene: &SceneFile, tuning: Tuning) -> Pico {
    let uf2 = flash(BoardKind::PICO, std::slice::from_ref(scene), tuning, 1000);
    let overlays = overlays_for(scene.dimensions(), tuning.is_uniform);
    Pico::boot(&uf2, PIN).with_symbols(&shipped_player(BoardKind::PICO).elf, &overlays)
}

/// The LEDs a second that a scene's slowest frame would give if there were no wire to wait for.
pub fn leds_per_second(scene: &SceneFile) -> f64 {
    let mut pico = playing(scene, Tuning::default()).in_a_hurry();
    pico.frame();
    let period = |_| {
        pico.skip(scene.duration().as_micros() as u64 / SAMPLES);
        pico.period_without_wire()
    };
    let slowest = (0..SAMPLES).map(period).skip(PIPELINE).max().unwrap();
    1e9 * scene.strip().unwrap().count() as f64 / slowest as f64
}

/// The rate of its slowest frame.
pub fn measure(scene: &SceneFile, pico: Pico, samples: u64) -> f64 {
    let (length, mut pico) = (scene.duration().as_micros() as u64, pico.in_a_hurry());
    pico.frame();
    let (waits, worked) = (pico.flash.waits, pico.cycles_worked());
    let jump = |pico: &mut Pico, moment: u64| {
        let now = pico.millis() * 1000 % length;
        pico.skip((moment % length + length - now) % length);
    };

    // The slowest frame of a run that starts at `from` in the loop, with its period and about when it is.
    let mut slowest = |from: u64, stride: u64, count: u64| {
        let frame = |index: u64| {
            jump(&mut pico, from + index * stride);
            (pico.frame().period(), (from + index * stride + length - stride) % length)
        };
        (0..count + PIPELINE as u64).map(frame).skip(PIPELINE).max().unwrap()
    };
    let stride = length / samples;
    let coarse = slowest(0, stride, samples);
    let (mut period, moment) =
        coarse.max(slowest(coarse.1 + length - 2 * stride, 4 * stride / samples, samples));

    // After a jump in time, the cache holds less of what is needed than it does in play.
    if 100 * (pico.flash.waits - waits) > pico.cycles_worked() - worked {
        let lead = (PIPELINE + RUN / 2) as u64 * period / 1000;
        jump(&mut pico, moment + length - lead % length);
        period = (0..PIPELINE + 1 + RUN)
            .map(|_| pico.frame().period())
            .skip(PIPELINE + 1)
            .max()
            .unwrap();
    }
    1e9 / period as f64
}
