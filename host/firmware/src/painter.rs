//! Renders each frame on both cores, and sends it.
//!
//! Core 1 works up from the first pixel. Core 0 sends the last frame, and then works down from the last
//! pixel until they meet, however the work is spread. Each shared word has one writer, so there are no locks.

use crate::pool::Pool;
use crate::wire::Wire;
use crate::{helper, show};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU16, AtomicUsize};
use raystrip_core::internal::{self, Fade, Levels, StripRecord};
use raystrip_core::{Led, Scalar, Scene, Strip};

pub struct Painter {
    wire: Wire,
    leds: &'static mut [Led],
    pixels: &'static [[AtomicU16; 3]],
    /// The frame that a fade starts from.
    held: &'static mut [[u8; 4]],
    /// The 65536ths of that which show in the next frame to be painted, and in the last that was sent.
    pub fade_left: u16,
    fade_sent: u16,
    /// The settings of the frame in `pixels` and its share of a fade, while it is yet to be sent.
    unsent: Option<(Strip, u16)>,
}

impl Painter {
    pub fn new(wire: Wire, count: usize, pool: &mut Pool) -> Self {
        let (leds, pixels) = (pool.new_list(count), pool.new_list(count));
        let held = pool.new_list(if show::FADES { count } else { 0 });
        Self { wire, leds, pixels, held, fade_left: 0, fade_sent: 0, unsent: None }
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
            if let Some((strip, fade_left)) = self.unsent.take() {
                let last_frame = pixels.iter().enumerate().map(|(index, place)| {
                    let levels = place.each_ref().map(|level| level.load(Relaxed));
                    unread.store(index + 1, Release);
                    levels
                });
                self.show((&strip, fade_left), last_frame);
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
            self.unsent = Some((strip.clone(), self.fade_left));
        });
    }

    /// Sends pixels as soon as the wire is free, in place of any frame that is yet to be sent.
    pub fn show(&mut self, (strip, left): (&Strip, u16), pixels: impl Iterator<Item = Levels>) {
        self.unsent = None;
        let (record, level) = (internal::strip_record(strip), show::level());
        // In two steps, since both may be 2¹⁶.
        let brightness = (record.brightness * (level / 2)) >> 15;
        let strip = internal::strip(StripRecord { brightness, ..*record });
        let left = if show::FADES && level > 0 { left } else { 0 };
        // What is left of a fade only ever rises when a new one starts.
        if left > core::mem::replace(&mut self.fade_sent, left) {
            self.held.iter_mut().zip(&*self.leds).for_each(|(held, led)| *held = led.channels());
        }
        let fade = Fade { from: self.held, left };
        // The buffer is as long as every strip that comes here.
        if let Ok(frame) = internal::show_fading(&strip, pixels, fade, self.leds) {
            self.wire.send(frame);
        }
    }
}
