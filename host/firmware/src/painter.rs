//! Renders each frame on both cores.
//!
//! Core 0 works up from the first pixel and core 1 down from the last, until they meet, so neither
//! waits for the other however the work is spread. Each poses the scene on a stage of its own, and
//! each shared word has one writer, so there are no locks.

use crate::show::{Easel, MOST_LEDS, Posed, STACK_BYTES, Show, Stage};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU16, AtomicU32};
use embassy_rp::Peri;
use embassy_rp::multicore::{Stack, spawn_core1};
use embassy_rp::peripherals::CORE1;
use embassy_time::Instant;
use raystrip_core::{Frame, Led, Strip, Time};
use static_cell::{ConstStaticCell, StaticCell};

static CORE1_STACK: ConstStaticCell<Stack<STACK_BYTES>> = ConstStaticCell::new(Stack::new());
static STAGES: [StaticCell<Stage>; 2] = [StaticCell::new(), StaticCell::new()];

/// The current frame's scene, and the high and low words of its time in milliseconds. Core 1 can read
/// them half changed only for a frame that core 0 has already finished.
static CUE: [AtomicU32; 3] = [const { AtomicU32::new(0) }; _];
/// Core 0 has the pixels below this one.
static LOW: Cursor = Cursor(AtomicU32::new(0));
/// Core 1 has finished the pixels from this one up.
static HIGH: Cursor = Cursor(AtomicU32::new(0));
static HIGH_PIXELS: [[AtomicU16; 3]; MOST_LEDS] = [const { [const { AtomicU16::new(0) }; _] }; _];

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

pub struct Painter {
    show: Show,
    easel: Easel,
    frame: u8,
}

impl Painter {
    pub fn new(core1: Peri<'static, CORE1>, mut show: Show) -> Self {
        let [easel, other] = STAGES.each_ref().map(|stage| show.easel(stage.init_with(Stage::new)));
        spawn_core1(core1, CORE1_STACK.take(), || help(other));
        let mut frame = 0;
        begin_frame(&mut show, &mut frame);
        Self { show, easel, frame }
    }

    /// Renders the next frame. Taking its last pixel sets core 1 off on the frame after. No strip
    /// is longer than the buffer, so there always is one.
    pub fn paint<'a>(&'a mut self, leds: &'a mut [Led; MOST_LEDS]) -> Option<Frame<'a>> {
        let (show, frame, (strip, scene)) =
            (&mut self.show, &mut self.frame, pose(&mut self.easel));
        let pixels = HIGH_PIXELS.iter().enumerate().map(|(index, shared)| {
            let pixel = if HIGH.in_frame(*frame).is_some_and(|done| done <= index) {
                shared.each_ref().map(|level| level.load(Relaxed))
            } else {
                LOW.set(*frame, index + 1);
                scene.pixel(index)
            };
            if index + 1 == strip.count() {
                begin_frame(show, frame);
            }
            pixel
        });
        strip.show(pixels, leds).ok()
    }
}

fn begin_frame(show: &mut Show, frame: &mut u8) {
    let (scene, millis) = show.cue(Instant::now().as_millis());
    for (shared, word) in CUE.iter().zip([scene as u32, (millis >> 32) as u32, millis as u32]) {
        shared.store(word, Relaxed);
    }
    *frame = frame.wrapping_add(1);
    LOW.set(*frame, 0);
    cortex_m::asm::dsb();
    cortex_m::asm::sev();
}

fn pose(easel: &mut Easel) -> (&Strip, Posed<'_>) {
    let [scene, high, low] = CUE.each_ref().map(|word| word.load(Relaxed));
    easel.pose(scene as usize, Time::from_millis(u64::from(high) << 32 | u64::from(low)))
}

/// Core 1's whole life.
pub fn help(mut easel: Easel) -> ! {
    let mut frame = 0;
    loop {
        while LOW.get().0 == frame {
            cortex_m::asm::wfe();
        }
        frame = LOW.get().0;
        // Even if it gets no pixel done, or its last count could pass for this frame's 256 frames on.
        HIGH.set(frame, MOST_LEDS);
        let (strip, scene) = pose(&mut easel);
        for index in (0..strip.count().min(MOST_LEDS))
            .rev()
            .take_while(|&index| LOW.in_frame(frame).is_some_and(|taken| taken <= index))
        {
            for (shared, level) in HIGH_PIXELS[index].iter().zip(scene.pixel(index)) {
                shared.store(level, Relaxed);
            }
            HIGH.set(frame, index);
        }
    }
}
