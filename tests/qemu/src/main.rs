//! Prints a line for each frame: the scene, the number type, the time in milliseconds, the SysTick
//! ticks that rendering took, and each channel of each fine pixel.

#![no_std]
#![no_main]

use core::fmt::Write;
use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, hio, hprintln};
use raystrip_core::{Scalar, Scene, Stage, Storage, Time};

/// The last is sixty days on.
const MILLIS: [u64; 4] = [0, 2_710, 7_430, 5_184_001_234];

const COUNTER_MASK: u32 = 0xff_ffff;

include!(concat!(env!("OUT_DIR"), "/scenes.rs"));

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut counter = cortex_m::Peripherals::take().unwrap().SYST;
    counter.set_clock_source(SystClkSource::Core);
    counter.set_reload(COUNTER_MASK);
    counter.enable_counter();
    print_every_scene();
    exit(debug::EXIT_SUCCESS)
}

#[inline(never)]
fn print_frames<S: Scalar, const N: usize, K: Storage>(
    name: &str,
    scene: &Scene<'_, S, N>,
    stage: &mut Stage<S, N, K>,
) {
    let mut out = hio::hstdout().unwrap();
    for millis in MILLIS {
        let posed = scene.at(Time::from_millis(millis), stage).unwrap();
        let (mut pixels, mut ticks) = ([[0; 3]; 144], 0);
        // Pixel by pixel, since the counter wraps within a frame.
        for (pixel, column) in pixels.iter_mut().zip(0..) {
            let before = SYST::get_current();
            *pixel = posed.fine_pixel([column, 0, 0]);
            ticks += before.wrapping_sub(SYST::get_current()) & COUNTER_MASK;
        }
        write!(out, "{name} {millis} {ticks}").unwrap();
        pixels.as_flattened().iter().for_each(|level| write!(out, " {level}").unwrap());
        writeln!(out).unwrap();
    }
}

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    hprintln!("{}", panic);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
