//! Plays the image in memory through the player's own loader. It prints lines as `frames.rs` does, with
//! each scene's index for its name, and then the most bytes of stack that were used.

#[path = "../../../host/firmware/src/player/easel.rs"]
mod easel;
#[expect(dead_code, reason = "the firmware uses the rest of these generated constants")]
mod room {
    include!(concat!(env!("OUT_DIR"), "/room.rs"));
}

use core::fmt::Write;
use cortex_m_semihosting::hio;
use easel::{Easel, Stage};
use raystrip_core::{SceneImage, Solver, Time};
use static_cell::StaticCell;

static STAGE: StaticCell<Stage> = StaticCell::new();

pub fn run() {
    // SAFETY: the board has memory at these addresses, and nothing writes there.
    let flash = unsafe { core::slice::from_raw_parts(room::IMAGE.start as _, room::IMAGE.len()) };
    let image = SceneImage::load(flash, room::IDENTITY).unwrap();
    let strip = image.entries().next().unwrap().strip();
    let mut easel = Easel::new(Some(image), strip, Solver::stepped(), STAGE.init_with(Stage::new));
    let mut out = hio::hstdout().unwrap();
    for scene in 0..image.entries().count() {
        for millis in [0, 2_710] {
            let (_, posed) = easel.pose(scene, Time::from_millis(millis));
            let mut pixels = [[0; 3]; 144];
            let ticks =
                crate::ticks_of(|| pixels = core::array::from_fn(|index| posed.pixel(index)));
            write!(out, "{scene} f32 {millis} {ticks}").unwrap();
            pixels.as_flattened().iter().for_each(|level| write!(out, " {level}").unwrap());
            writeln!(out).unwrap();
        }
    }
    writeln!(out, "{}", stack_used()).unwrap();
}

/// The start-up code fills the stack with one word, and this finds the lowest that has changed.
fn stack_used() -> usize {
    const PAINT: u32 = 0xcccc_cccc;
    unsafe extern "C" {
        static _stack_start: u32;
        static _stack_end: u32;
    }
    let (top, bottom) = (&raw const _stack_start as usize, &raw const _stack_end as usize);
    // SAFETY: every word from the bottom to the top is RAM that has been written.
    let is_changed = |&at: &usize| unsafe { (at as *const u32).read_volatile() } != PAINT;
    top - (bottom..top).step_by(4).find(is_changed).unwrap()
}
