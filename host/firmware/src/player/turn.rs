//! One scene's turn in the playlist. All of this runs from RAM.

use super::room::{LIGHTS, MOVING, Number, PAINTS};
use super::{adalight, button};
use crate::painter::Painter;
use embassy_time::Instant;
use raystrip_core::internal::{self, Fade, Levels, StripRecord, Wiring};
use raystrip_core::{Scene, Stage, Storage, Strip, Time};

/// The playlist returns after so many milliseconds with no frame from USB, as WLED's effects do.
const SILENCE: u64 = 2500;

/// What the first LED blinks in place of a scene that cannot be played: a red of about 2 mA.
const ALARM: Levels = [30 << 8, 0, 0];

/// It is lit while this bit of the microseconds is set, which is about twice a second.
const BLINK: u64 = 1 << 18;

/// The storage for a stage in so many dimensions.
macro_rules! room_in {
    ($n:literal) => {
        raystrip_core::room!(objects: MOVING[$n - 2], hazes: MOVING[$n - 2], paints: PAINTS[$n - 2], lights: LIGHTS)
    };
}
pub(super) use room_in;

/// The largest of any dimension's.
pub const STAGE_BYTES: usize = {
    let sizes = [
        size_of::<Stage<Number, 2, room_in!(2)>>(),
        size_of::<Stage<Number, 3, room_in!(3)>>(),
        size_of::<Stage<Number, 4, room_in!(4)>>(),
        size_of::<Stage<Number, 5, room_in!(5)>>(),
        size_of::<Stage<Number, 6, room_in!(6)>>(),
    ];
    let (mut most, mut index) = (0, 0);
    while index < sizes.len() {
        most = if sizes[index] > most { sizes[index] } else { most };
        index += 1;
    }
    most
};

pub struct Turn<'a> {
    pub painter: &'a mut Painter,
    /// The LEDs as they are wired, with no gamma.
    pub wired: &'a Strip,
    pub from_usb: adalight::Bytes,
    /// When it ends: after so many milliseconds, or when the button's count is no longer this.
    pub millis: u64,
    pub presses: Option<u32>,
    /// For how long the scene before it shows through.
    pub fade_millis: u16,
}

impl Turn<'_> {
    /// The way into a dimension's overlay.
    #[inline(never)]
    pub fn play<const N: usize, K: Storage>(
        &mut self,
        scene: &Scene<'_, Number, N>,
        strip: &Strip,
    ) {
        let (mut stage, wired) = (Stage::<Number, N, K>::new(), self.wired);
        self.repeat(&mut |painter, time| match scene.at(time, &mut stage) {
            Ok(posed) => painter.paint_scene(strip, &posed),
            Err(_) => paint_alarm(painter, wired, time),
        });
    }

    #[inline(never)]
    pub fn blink(&mut self) {
        let wired = self.wired;
        self.repeat(&mut |painter, time| paint_alarm(painter, wired, time));
    }

    #[inline(never)]
    fn repeat(&mut self, paint: &mut dyn FnMut(&mut Painter, Time)) {
        let (start, mut millis) = (now(), 0);
        while millis < self.millis && self.presses.is_none_or(|count| count == button::presses()) {
            self.painter.fade_left = Fade::new(&[], millis, self.fade_millis).left;
            paint(self.painter, Time::from_millis(millis));
            self.relay();
            millis = now() - start;
        }
    }

    /// Shows frames from USB for as long as they keep coming.
    fn relay(&mut self) {
        let mut end = None;
        loop {
            if adalight::take_frame(self.from_usb, |pixels| {
                self.painter.show((self.wired, 0), pixels)
            }) {
                end = Some(now() + SILENCE);
            } else if end.is_none_or(|end| now() >= end) {
                return;
            } else {
                cortex_m::asm::wfe();
            }
        }
    }
}

#[inline(never)]
fn paint_alarm(painter: &mut Painter, wired: &Strip, time: Time) {
    // It is the first LED on the wire, however the scenes are laid out.
    let record = internal::strip_record(wired);
    let wiring = Wiring { skip: record.wiring.skip, ..Wiring::in_rows(record.wiring.size) };
    let strip = internal::strip(StripRecord { wiring, ..*record });
    let is_lit = time.as_micros() & BLINK != 0;
    painter.paint(&strip, &|index| if is_lit && index == 0 { ALARM } else { [0; 3] });
}

#[inline(never)]
fn now() -> u64 {
    Instant::now().as_millis()
}
