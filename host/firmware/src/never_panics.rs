//! A proof that rendering never panics, whatever the scene.
//!
//! This links all that both cores do for a frame, from loading a scene to the bytes for the wire,
//! against a panic handler that does not exist. It links only if no path can reach that handler.
//! It is not meant to run.

#![no_std]
#![no_main]
#![allow(dead_code, unused_imports, reason = "it leaves out the firmware's start-up")]

#[cfg(feature = "pico")]
mod divider;
mod painter;
mod pixel;
#[cfg_attr(feature = "player", path = "player/mod.rs")]
#[cfg_attr(not(feature = "player"), path = "baked.rs")]
mod show;
mod wire;

use core::hint::black_box;
use painter::Painter;
use raystrip_core::{Led, SceneImage, Solver};
use show::{Easel, MOST_LEDS};

/// Where the linker starts. It drops whatever cannot be reached from here.
#[unsafe(no_mangle)]
fn _start(painter: &mut Painter, leds: &mut [Led; MOST_LEDS], wire: &mut wire::Wire, other: Easel) {
    if let Some(frame) = painter.paint(leds) {
        wire.load(frame);
    }
    // The painter could have been given any image, and either solver.
    black_box(SceneImage::load(black_box(&[]), black_box(0)).ok());
    #[cfg(feature = "pico")]
    black_box(Solver::<raystrip_core::Fixed>::uniform());
    #[cfg(feature = "pico2")]
    black_box(Solver::<f32>::uniform());
    if cfg!(feature = "spoilt-proof") {
        black_box(leds[black_box(0)]);
    }
    painter::help(other)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "Rust" {
        safe fn rendering_can_panic() -> !;
    }
    rendering_can_panic()
}
