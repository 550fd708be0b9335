//! One scene, which the build script has baked in.

include!(concat!(env!("OUT_DIR"), "/show.rs"));

use crate::pixel::pixel_at;
use raystrip_core::{Chip, Scene, Strip, Time};

pub use baked::{LEDS as MOST_LEDS, Stage};

/// Vectors and matrices grow with the dimension. The tests measure how much of this is used.
pub const STACK_BYTES: usize = 4096 + 1024 * DIMENSIONS;

pub struct Show;

impl Show {
    pub fn megahertz() -> u8 {
        MEGAHERTZ
    }

    pub fn load() -> Self {
        Self
    }

    pub fn chip(&self) -> Chip {
        CHIP
    }

    pub fn pin(&self) -> u8 {
        PIN
    }

    pub fn cue(&mut self, millis: u64) -> (usize, u64) {
        (0, millis)
    }

    pub fn easel(&self, stage: &'static mut Stage) -> Easel {
        Easel(stage)
    }
}

/// What one core needs to render.
pub struct Easel(&'static mut Stage);

impl Easel {
    #[inline(never)]
    pub fn pose(&mut self, _scene: usize, time: Time) -> (&Strip, Posed<'_>) {
        (&STRIP, Posed(SCENE.with_solver(SOLVER).at(time, self.0).ok()))
    }
}

/// The stage is sized by the scene, so there always is one.
pub struct Posed<'a>(Option<Scene<'a, Number, DIMENSIONS>>);

impl Posed<'_> {
    pub fn pixel(&self, index: usize) -> [u16; 3] {
        self.0.as_ref().map_or([0; 3], |scene| pixel_at(scene, index))
    }
}
