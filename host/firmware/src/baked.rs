//! One scene, which the build script has baked in.

include!(concat!(env!("OUT_DIR"), "/show.rs"));

use crate::painter::Painter;
use crate::pool::Pool;
use embassy_time::Instant;
use raystrip_core::{Solver, Strip, Time};

/// Vectors and matrices grow with the dimension. The tests measure how much of this is used.
pub const STACK_BYTES: [usize; 2] = [7168 + 1024 * DIMENSIONS, 3072 + 1024 * DIMENSIONS];
pub const STAGE_BYTES: usize = size_of::<Stage>();
pub const FADES: bool = false;

const SOLVER: Solver<Number> =
    if IS_UNIFORM { crate::uniform::solver(IS_IN_RAM) } else { Solver::stepped() };

pub struct Show;

impl Show {
    pub fn megahertz() -> u8 {
        MEGAHERTZ
    }

    pub fn new(_: &mut Pool) -> Self {
        Self
    }

    pub fn strip(&self) -> &'static Strip {
        &STRIP
    }

    pub fn pin(&self) -> u8 {
        PIN
    }

    pub fn load_and_play(self, mut painter: Painter) -> ! {
        play(&mut painter)
    }
}

#[inline(never)]
fn play(painter: &mut Painter) -> ! {
    let mut stage = Stage::new();
    loop {
        let time = Time::from_millis(Instant::now().as_millis());
        // The stage is sized by the scene, so posing cannot fail.
        if let Ok(scene) = SCENE.with_solver(SOLVER).at(time, &mut stage) {
            painter.paint_scene(&STRIP, &scene);
        }
    }
}

pub fn is_interrupted() -> bool {
    false
}

pub fn tick() {}

pub fn level() -> u32 {
    1 << 16
}
