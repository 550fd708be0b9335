//! A proof that playing never panics, whatever the scene and whatever comes in by USB.
//!
//! This links all that both cores do after start-up, from loading a scene to the transfer to the wire,
//! against a panic handler that does not exist. It links only if no path can reach that handler.
//! It is not meant to run.

#![no_std]
#![no_main]
#![allow(dead_code, unused_imports, reason = "it leaves out the firmware's start-up")]

#[cfg(feature = "pico")]
mod divider;
mod helper;
mod painter;
mod pool;
#[path = "player/mod.rs"]
mod show;
mod uniform;
mod watchdog;
mod wire;

use core::hint::black_box;
use painter::Painter;
use show::{Receiver, Show};

/// Where the linker starts. It drops whatever cannot be reached from here.
#[unsafe(no_mangle)]
fn _start(show: Show, painter: Painter, receiver: &mut Receiver, packet: &[u8]) {
    packet.iter().for_each(|&byte| _ = black_box(receiver.take(byte)));
    watchdog::tick();
    show::tick();
    wire::acknowledge();
    if cfg!(feature = "spoilt-proof") {
        black_box(packet[black_box(0)]);
    }
    match black_box(0) {
        0 => show.load_and_play(painter),
        1 => helper::serve(),
        _ => watchdog::fail(),
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "Rust" {
        safe fn rendering_can_panic() -> !;
    }
    rendering_can_panic()
}
