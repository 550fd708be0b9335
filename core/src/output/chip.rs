//! The kinds of LED, and the order in which they take their colours.

use crate::error::Error;
use core::str::FromStr;
use musli_zerocopy::ZeroCopy;

/// A kind of addressable LED.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ZeroCopy)]
#[repr(u8)]
#[non_exhaustive]
pub enum Chip {
    /// One data wire; green, red, blue.
    #[default]
    Ws2812b,
    /// One data wire; green, red, blue, white. The white LED takes over the grey in each colour.
    Sk6812Rgbw,
    /// Clock and data; blue, green, red. The SK9822 takes the same bytes.
    Apa102,
    /// One data wire; red, green, blue. It drives the LEDs of pixel strings and of 12 V strips.
    Ws2811,
    /// One data wire and a spare; green, red, blue.
    Ws2813,
    /// The same for 12 V. Its colours are in series, so it draws what the brightest of them does.
    Ws2815,
    /// One data wire; green, red, blue, and no white.
    Sk6812,
}

impl Chip {
    /// Whether it has a white LED.
    pub const fn has_white(self) -> bool {
        matches!(self, Self::Sk6812Rgbw)
    }

    /// The bytes on the wire for one frame of so many LEDs.
    pub const fn wire_len(self, leds: usize) -> usize {
        let (head, tail) = self.framing(leds);
        head + leds * self.bytes_per_led() + tail
    }

    /// Whether some of its revisions need a 1 to be high for 750 ns, or low for 600.
    pub const fn needs_long_bits(self) -> bool {
        matches!(self, Self::Ws2813 | Self::Ws2815)
    }

    /// What one LED draws when it is dark, and at full white.
    pub(crate) const fn milliamps(self) -> [u32; 2] {
        match self {
            Self::Ws2812b | Self::Sk6812 | Self::Apa102 => [1, 43],
            Self::Sk6812Rgbw => [1, 21],
            Self::Ws2811 | Self::Ws2813 => [1, 55],
            Self::Ws2815 => [2, 12],
        }
    }

    pub(super) const fn is_in_series(self) -> bool {
        matches!(self, Self::Ws2815)
    }

    pub(super) const fn channels(self) -> usize {
        3 + self.has_white() as usize
    }

    pub(super) const fn bytes_per_led(self) -> usize {
        if matches!(self, Self::Sk6812Rgbw | Self::Apa102) { 4 } else { 3 }
    }

    /// The zero bytes before and after the LEDs' own.
    pub(super) const fn framing(self, leds: usize) -> (usize, usize) {
        // Each APA102 delays the clock by half a cycle, so the data needs pushing to the far end.
        if matches!(self, Self::Apa102) { (4, 4 + leds.div_ceil(16)) } else { (0, 0) }
    }

    /// The order in which most strips of this chip take their colours.
    pub const fn usual_order(self) -> ColorOrder {
        match self {
            Self::Ws2811 => ColorOrder([0, 1, 2, 3]),
            Self::Apa102 => ColorOrder([2, 1, 0, 3]),
            _ => ColorOrder([1, 0, 2, 3]),
        }
    }
}

/// The order of an LED's colours on the wire.
///
/// It is parsed from the letters `rgb` in any order and either case, with `w` anywhere among them
/// or else last.
///
/// ```
/// use raystrip_core::{Chip, ColorOrder};
///
/// assert_eq!("GRB".parse(), Ok(Chip::Ws2812b.usual_order()));
/// assert!("rgg".parse::<ColorOrder>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColorOrder(pub(crate) [u8; 4]);

impl ColorOrder {
    /// Red, green, blue and white, put in this order.
    pub(crate) fn arrange(self, channels: [u8; 4]) -> [u8; 4] {
        self.0.map(|channel| channels[usize::from(channel) % 4])
    }

    /// The colour that [`arrange`](Self::arrange) turns into these bytes.
    pub(crate) fn restore(self, bytes: [u8; 4]) -> [u8; 4] {
        let mut channels = [0; 4];
        for (channel, byte) in self.0.into_iter().zip(bytes) {
            channels[usize::from(channel) % 4] = byte;
        }
        channels
    }
}

impl FromStr for ColorOrder {
    type Err = Error;

    fn from_str(letters: &str) -> Result<Self, Error> {
        let invalid = Error::invalid(
            "the colour order",
            "the letters r, g and b once each, and w at most once",
        );
        let mut order = [3; 4];
        for (i, letter) in letters.chars().enumerate() {
            *order.get_mut(i).ok_or(invalid)? =
                "rgbw".find(letter.to_ascii_lowercase()).ok_or(invalid)? as u8;
        }
        if (0..4).all(|channel| order.contains(&channel)) { Ok(Self(order)) } else { Err(invalid) }
    }
}
