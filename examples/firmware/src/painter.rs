//! Renders each frame on both cores.
//!
//! Core 0 works up from the first pixel and core 1 down from the last, until they meet, so neither
//! waits for the other however the work is spread. Each poses the scene on a stage of its own, and
//! each shared word has one writer, so there are no locks.

use crate::scene::{DIMENSIONS, LEDS, Number, SCENE, Stage};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU16, AtomicU32};
use embassy_rp::Peri;
use embassy_rp::multicore::{Stack, spawn_core1};
use embassy_rp::peripherals::CORE1;
use embassy_time::Instant;
use raystrip_core::{Clock, Scene};
use static_cell::{ConstStaticCell, StaticCell};

/// Vectors and matrices grow with the dimension. The tests measure how much of this is used.
const STACK_BYTES: usize = 3072 + 1024 * DIMENSIONS;

static CORE1_STACK: ConstStaticCell<Stack<STACK_BYTES>> = ConstStaticCell::new(Stack::new());
static STAGES: [StaticCell<Stage>; 2] = [StaticCell::new(), StaticCell::new()];

/// The millisecond counter for the current frame.
static MILLIS: AtomicU32 = AtomicU32::new(0);
/// Core 0 has the pixels below this one.
static LOW: Cursor = Cursor(AtomicU32::new(0));
/// Core 1 has finished the pixels from this one up.
static HIGH: Cursor = Cursor(AtomicU32::new(0));
static HIGH_PIXELS: [[AtomicU16; 3]; LEDS] = [const { [const { AtomicU16::new(0) }; 3] }; LEDS];

/// A pixel's index with the number of the frame that it is in, so that a late write does no harm.
struct Cursor(AtomicU32);

impl Cursor {
    fn set(&self, frame: u8, index: usize) {
        self.0.store((index as u32) << 8 | u32::from(frame), Release);
    }

    fn get(&self) -> (u8, usize) {
        let word = self.0.load(Acquire);
        (word as u8, (word >> 8) as usize)
    }

    fn in_frame(&self, frame: u8) -> Option<usize> {
        let (its_frame, index) = self.get();
        (its_frame == frame).then_some(index)
    }
}

/// What one core needs to render.
struct Easel {
    stage: &'static mut Stage,
    clock: Clock,
}

impl Easel {
    fn new(core: usize) -> Self {
        Self { stage: STAGES[core].init_with(Stage::new), clock: Clock::from_millis(0) }
    }

    #[inline(never)]
    fn pose(&mut self) -> Scene<'_, Number, DIMENSIONS> {
        SCENE
            .at(self.clock.read(MILLIS.load(Relaxed)), self.stage)
            .expect("the stage is sized by the scene")
    }
}

pub struct Painter {
    easel: Easel,
    frame: u8,
}

impl Painter {
    pub fn new(core1: Peri<'static, CORE1>) -> Self {
        spawn_core1(core1, CORE1_STACK.take(), || help(Easel::new(1)));
        let mut painter = Self { easel: Easel::new(0), frame: 0 };
        begin_frame(&mut painter.frame);
        painter
    }

    /// The next frame's pixels. Taking the last one sets core 1 off on the frame after.
    pub fn pixels(&mut self) -> impl Iterator<Item = [u16; 3]> {
        let (scene, frame) = (self.easel.pose(), &mut self.frame);
        (0..LEDS).map(move |index| {
            let pixel = if HIGH.in_frame(*frame).is_some_and(|done| done <= index) {
                [0, 1, 2].map(|channel| HIGH_PIXELS[index][channel].load(Relaxed))
            } else {
                LOW.set(*frame, index + 1);
                scene.fine_pixel(place(index))
            };
            if index + 1 == LEDS {
                begin_frame(frame);
            }
            pixel
        })
    }
}

fn begin_frame(frame: &mut u8) {
    *frame = frame.wrapping_add(1);
    MILLIS.store(Instant::now().as_millis() as u32, Relaxed);
    LOW.set(*frame, 0);
    cortex_m::asm::dsb();
    cortex_m::asm::sev();
}

/// Core 1's whole life.
fn help(mut easel: Easel) -> ! {
    let mut frame = 0;
    loop {
        while LOW.get().0 == frame {
            cortex_m::asm::wfe();
        }
        frame = LOW.get().0;
        // Even if it gets no pixel done, or its last count could pass for this frame's 256 frames on.
        HIGH.set(frame, LEDS);
        let scene = easel.pose();
        for index in (0..LEDS)
            .rev()
            .take_while(|&index| LOW.in_frame(frame).is_some_and(|taken| taken <= index))
        {
            for (shared, level) in HIGH_PIXELS[index].iter().zip(scene.fine_pixel(place(index))) {
                shared.store(level, Relaxed);
            }
            HIGH.set(frame, index);
        }
    }
}

fn place(index: usize) -> [u32; 3] {
    let ([width, height, _], index) = (SCENE.size(), index as u32);
    if width == LEDS as u32 {
        [index, 0, 0]
    } else {
        [index % width, index / width % height, index / width / height]
    }
}
