//! Prints a line for each frame of some strips: the scene, the number type, the time in milliseconds,
//! the ticks that rendering took, and each channel of each fine pixel.

use core::fmt::Write;
use cortex_m_semihosting::hio;
use raystrip_core::{Scalar, Scene, Stage, Storage, Time};

/// The last is sixty days on.
const MILLIS: [u64; 4] = [0, 2_710, 7_430, 5_184_001_234];

include!(concat!(env!("OUT_DIR"), "/strips.rs"));

fn print_frames<S: Scalar, const N: usize, K: Storage>(
    name: &str,
    scene: &Scene<'_, S, N>,
    stage: &mut Stage<S, N, K>,
) {
    let mut out = hio::hstdout().unwrap();
    for millis in MILLIS {
        let (posed, mut pixels) =
            (scene.at(Time::from_millis(millis), stage).unwrap(), [[0; 3]; 144]);
        let ticks = crate::ticks_of(|| {
            for (pixel, column) in pixels.iter_mut().zip(0..) {
                *pixel = posed.fine_pixel([column, 0, 0]);
            }
        });
        write!(out, "{name} {millis} {ticks}").unwrap();
        pixels.as_flattened().iter().for_each(|level| write!(out, " {level}").unwrap());
        writeln!(out).unwrap();
    }
}
