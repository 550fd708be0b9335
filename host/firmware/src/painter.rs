//! Renders each frame on both cores, and sends it.
//!
//! Core 1 works up from the first pixel. Core 0 sends the last frame, and then works down from the last
//! pixel until they meet, however the work is spread. Each shared word has one writer, so there are no locks.

use crate::pool::Pool;
use crate::wire::Wire;
use crate::{helper, show};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU16, AtomicUsize};
use raystrip_core::internal::Levels;
use raystrip_core::{Led, Scalar, Scene, Strip};

pub struct Painter {
    wire: Wire,
    leds: &'static mut [Led],
    pixels: &'static [[AtomicU16; 3]],
    /// The settings of the frame in `pixels`, while it is yet to be sent.
    unsent: Option<Strip>,
}

impl Painter {
    pub fn new(wire: Wire, count: usize, pool: &mut Pool) -> Self {
        Self { wire, leds: pool.new_list(count), pixels: pool.new_list(count), unsent: None }
    }

    pub fn paint_scene<S: Scalar, const N: usize>(
        &mut self,
        strip: &Strip,
        scene: &Scene<'_, S, N>,
    ) {
        self.paint(strip, &|index| {
            let ([width, height, _], index) =
                (scene.size().map(|length| length.max(1)), index as u32);
            scene.fine_pixel(if index < width {
                [index, 0, 0]
            } else {
                [index % width, index / width % height, index / width / height]
            })
        });
    }

    /// Renders a frame, which the next call sends. It is given up if the show is interrupted.
    #[inline(never)]
    pub fn paint(&mut self, strip: &Strip, pixel: &(dyn Fn(usize) -> Levels + Sync)) {
        let pixels = self.pixels;
        // Core 1 has the pixels below `low`, and core 0 those from `high` up. Both may take the one where
        // they meet, which does no harm. The last frame's are still needed from `unread` up.
        let [low, high, unread] = [0, pixels.len(), 0].map(AtomicUsize::new);
        let keep = |place: &[AtomicU16; 3], levels: Levels| {
            place.iter().zip(levels).for_each(|(shared, level)| shared.store(level, Relaxed));
        };
        let upwards = || {
            for (index, place) in
                pixels.iter().enumerate().take_while(|it| it.0 < high.load(Relaxed))
            {
                low.store(index + 1, Relaxed);
                let levels = pixel(index);
                while unread.load(Acquire) <= index {}
                keep(place, levels);
            }
        };
        helper::alongside(&upwards, || {
            if let Some(strip) = self.unsent.take() {
                let last_frame = pixels.iter().enumerate().map(|(index, place)| {
                    let levels = place.each_ref().map(|level| level.load(Relaxed));
                    unread.store(index + 1, Release);
                    levels
                });
                self.show(&strip, last_frame);
            }
            unread.store(pixels.len(), Release);
            for (index, place) in
                pixels.iter().enumerate().rev().take_while(|it| it.0 >= low.load(Relaxed))
            {
                if show::is_interrupted() {
                    return high.store(0, Relaxed);
                }
                high.store(index, Relaxed);
                keep(place, pixel(index));
            }
            self.unsent = Some(strip.clone());
        });
    }

    /// Sends pixels as soon as the wire is free, in place of any frame that is yet to be sent.
    pub fn show(&mut self, strip: &Strip, pixels: impl Iterator<Item = Levels>) {
        self.unsent = None;
        // The buffer is as long as every strip that comes here.
        if let Ok(frame) = strip.show(pixels, self.leds) {
            self.wire.send(frame);
        }
    }
}
