//! Clocked LEDs, APA102 and SK9822, through SPI.

use super::Queue;
use embassy_rp::pac::dma::vals::{DataSize, TreqSel};
use embassy_rp::spi::{Config, Spi};
use embassy_rp::{Peripherals, pac};
use raystrip_core::Frame;

/// Slow enough for a few metres of strip.
const CLOCK_HERTZ: u32 = 4_000_000;

#[inline(always)]
pub(super) fn connect(p: &mut Peripherals, pin: u8) -> Queue {
    let mut config = Config::default();
    config.frequency = CLOCK_HERTZ;
    macro_rules! through {
        ($spi:ident, $request:ident, $clock:ident, $data:ident) => {{
            Spi::new_blocking_txonly(
                p.$spi.reborrow(),
                p.$clock.reborrow(),
                p.$data.reborrow(),
                config,
            );
            Queue(pac::$spi.dr().as_ptr().cast(), DataSize::SIZE_BYTE, TreqSel::$request)
        }};
    }
    match pin {
        3 => through!(SPI0, SPI0_TX, PIN_2, PIN_3),
        7 => through!(SPI0, SPI0_TX, PIN_6, PIN_7),
        11 => through!(SPI1, SPI1_TX, PIN_10, PIN_11),
        19 => through!(SPI0, SPI0_TX, PIN_18, PIN_19),
        27 => through!(SPI1, SPI1_TX, PIN_26, PIN_27),
        _ => through!(SPI1, SPI1_TX, PIN_14, PIN_15),
    }
}

/// Returns how many bytes there are to send.
pub fn encode(frame: Frame<'_>, message: &mut [u32]) -> Option<usize> {
    let length = frame.strip().chip().wire_len(frame.strip().wire_count());
    let mut places = bytemuck::cast_slice_mut(message).get_mut(..length)?.iter_mut();
    frame.wire_bytes().for_each(|byte| _ = places.next().map(|place| *place = byte));
    Some(length)
}
