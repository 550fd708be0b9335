//! Finds a scene's slowest frame on the emulator.

use raystrip::SceneFile;
use raystrip::board::Tuning;
use raystrip_boards::flash_tuned;
use raystrip_boards::pico::Pico;
use raystrip_boards::program::FLASH;
use raystrip_uf2::player::Built;
use std::collections::HashSet;

/// Moments spread over a loop, and as many again around the slowest of them.
pub const SAMPLES: u64 = 48;

/// Frames from a jump of the timer to the first frame whose period shows it.
const PIPELINE: usize = 2;

pub const PIN: u8 = 15;

/// The flash cache's line, in bytes.
const LINE: u32 = 8;

pub struct Figures {
    pub fps: f64,
    pub ram_kb: f64,
    pub ram_code_kb: f64,
    /// The code that one frame runs from flash, which the emulator takes to be in the cache.
    pub hot_flash_kb: f64,
}

pub fn playing(player: &Built, scene: &SceneFile, tuning: Tuning) -> Pico {
    let uf2 = flash_tuned(player, std::slice::from_ref(scene), tuning);
    Pico::boot(&uf2, PIN).with_symbols(&player.elf)
}

pub fn measure(scene: &SceneFile, pico: Pico, samples: u64) -> Figures {
    let (length, mut pico) = (scene.duration().as_micros() as u64, pico.in_a_hurry());
    pico.frame();

    // The slowest frame of a run that starts at `from` in the loop, with its period and about when it is.
    let mut slowest = |from: u64, stride: u64, count: u64| {
        let frame = |index: u64| {
            let (moment, now) = ((from + index * stride) % length, pico.millis() * 1000 % length);
            pico.skip((moment + length - now) % length);
            (pico.frame().period(), (moment + length - stride) % length)
        };
        (0..count + PIPELINE as u64).map(frame).skip(PIPELINE).max().unwrap()
    };
    let stride = length / samples;
    let coarse = slowest(0, stride, samples);
    let fine = slowest(coarse.1 + length - 2 * stride, 4 * stride / samples, samples);

    let mut hot_lines = HashSet::new();
    for _ in 0..PIPELINE {
        pico.frame_watched(|_, address, _| {
            hot_lines.extend((address >> 28 == FLASH >> 28).then_some(address / LINE));
        });
    }
    Figures {
        fps: 1e9 / coarse.max(fine).0 as f64,
        ram_kb: f64::from(pico.ram_bytes()) / 1024.0,
        ram_code_kb: f64::from(pico.ram_code_bytes()) / 1024.0,
        hot_flash_kb: (hot_lines.len() as u32 * LINE) as f64 / 1024.0,
    }
}
