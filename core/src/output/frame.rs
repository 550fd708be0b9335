//! A finished frame, in the forms that drivers and wires take.

use super::current::draw_of;
use super::{Chip, ColorOrder, Strip};
use smart_leds_trait::{RGB8, RGBW, White};

/// One LED's place in the buffer that a [`Strip`] renders into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Led {
    /// Red, green, blue and white. In a finished frame, the high bytes are what is sent.
    pub(super) duty: [u16; 4],
    /// The fractions of a step that dithering still owes.
    pub(super) carry: [u8; 4],
}

impl Led {
    /// A dark LED, to fill a new buffer with.
    pub const OFF: Self = Self { duty: [0; 4], carry: [0; 4] };

    /// The red, green, blue and white that it was last sent.
    pub fn channels(&self) -> [u8; 4] {
        self.duty.map(|duty| (duty >> 8) as u8)
    }
}

/// An earlier frame that is giving way to the new one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fade<'a> {
    /// Its [rows](Frame::in_rows).
    pub from: &'a [[u8; 4]],
    /// The share of it that is left, in 65536ths.
    pub left: u16,
}

impl<'a> Fade<'a> {
    /// So many milliseconds into a fade of this length, which is under 2¹⁶.
    pub fn new(from: &'a [[u8; 4]], millis: u64, length: u16) -> Self {
        let to_go = u64::from(length).saturating_sub(millis) as u32;
        Self { from, left: (to_go * 0xffff).checked_div(length.into()).unwrap_or(0) as u16 }
    }

    /// Duties are blended, and not levels, so the blend draws no more than the brighter frame does.
    #[inline(never)]
    pub(super) fn apply(self, leds: &mut [Led]) {
        let (old, new) = (u32::from(self.left), (1 << 16) - u32::from(self.left));
        for (led, from) in leds.iter_mut().zip(self.from) {
            for (duty, &step) in led.duty.iter_mut().zip(from) {
                *duty = ((u32::from(*duty) * new + (u32::from(step) << 8) * old) >> 16) as u16;
            }
        }
    }
}

/// What each LED shows, after gamma, brightness, the current limit and dithering.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    pub(super) strip: &'a Strip,
    pub(super) leds: &'a [Led],
    pub(crate) was_searched: bool,
    /// What the current limit has multiplied it by, in 65536ths.
    pub(crate) dimming: u32,
}

impl<'a> Frame<'a> {
    /// The strip that it is for.
    pub fn strip(self) -> &'a Strip {
        self.strip
    }

    /// The colours along the wire, for any `smart-leds` driver of a chip with no white.
    ///
    /// A driver sends its chip's usual order. If the strip has another, these colours are swapped
    /// to make up for it.
    pub fn rgb(self) -> impl ExactSizeIterator<Item = RGB8> + 'a {
        self.rgbw().map(|RGBW { r, g, b, .. }| RGB8 { r, g, b })
    }

    /// The same for a driver of a chip with white.
    pub fn rgbw(self) -> impl ExactSizeIterator<Item = RGBW<u8>> + 'a {
        self.along_wire().map(move |channels| {
            let [r, g, b, w] = self
                .strip
                .0
                .chip
                .usual_order()
                .restore(ColorOrder(self.strip.0.order).arrange(channels));
            RGBW { r, g, b, a: White(w) }
        })
    }

    /// Every byte to shift out, most significant bit first, with an APA102's start and end frames.
    pub fn wire_bytes(self) -> impl Iterator<Item = u8> + 'a {
        let (chip, order) = (self.strip.0.chip, ColorOrder(self.strip.0.order));
        let (head, tail) = chip.framing(self.strip.wire_count());
        let body = self.along_wire().flat_map(move |channels| {
            let bytes @ [first, second, third, _] = order.arrange(channels);
            let word = u32::from_le_bytes(if chip == Chip::Apa102 {
                [0xff, first, second, third]
            } else {
                bytes
            });
            (0..chip.bytes_per_led()).map(move |byte| (word >> (8 * byte)) as u8)
        });
        core::iter::repeat_n(0, head).chain(body).chain(core::iter::repeat_n(0, tail))
    }

    /// Red, green, blue and white along the wire, for a receiver that applies its own colour order.
    pub fn along_wire(self) -> impl ExactSizeIterator<Item = [u8; 4]> + 'a {
        let indices = self.strip.0.wiring.pixel_indices(self.leds.len());
        indices.map(move |index| self.leds.get(index).map_or([0; 4], Led::channels))
    }

    /// Red, green, blue and white in the screen's order, for a receiver that also applies its own layout.
    pub fn in_rows(self) -> impl ExactSizeIterator<Item = [u8; 4]> + 'a {
        self.leds.iter().map(Led::channels)
    }

    /// An estimate of the current. For a WS2812B at 5 V that is 1 mA for each LED, and 16, 11 and 15 mA
    /// for full red, green and blue. Other chips and [`Strip::with_led_milliamps`] scale those.
    pub fn milliamps(self) -> u32 {
        self.strip.0.milliamps(self.in_rows().map(|steps| draw_of(self.strip.0.chip, steps)).sum())
    }
}
