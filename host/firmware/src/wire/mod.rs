//! The way out to the LEDs. Baked firmware has only the driver for its own chip.

#[cfg(clocked)]
mod apa102;
#[cfg(one_wire)]
mod ws2812;

use crate::show::MOST_LEDS;
use embassy_rp::peripherals::{self, CORE1, DMA_CH0, WATCHDOG};
use embassy_rp::{Peri, Peripherals, bind_interrupts, dma};
use raystrip_core::{Chip, Frame};
use static_cell::ConstStaticCell;

/// A frame on its way out. No chip takes more bytes than an APA102, and the PIO takes three more words.
type Message = [u32; Chip::Apa102.wire_len(MOST_LEDS) / 4 + 3];

static MESSAGE: ConstStaticCell<Message> = ConstStaticCell::new([0; _]);

bind_interrupts!(struct Interrupts {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
    #[cfg(one_wire)]
    PIO0_IRQ_0 => embassy_rp::pio::InterruptHandler<peripherals::PIO0>;
});

pub enum Wire {
    #[cfg(one_wire)]
    Pio(ws2812::Wire),
    #[cfg(clocked)]
    Spi0(apa102::Wire<peripherals::SPI0>),
    #[cfg(clocked)]
    Spi1(apa102::Wire<peripherals::SPI1>),
}

/// Takes the strip's pins, and hands back what the rest of the firmware needs. The pin has been checked
/// against the chip.
// Inlined, so that a baked pin leaves out the others.
#[inline(always)]
pub fn connect(
    p: Peripherals,
    chip: Chip,
    pin: u8,
) -> (Wire, Peri<'static, WATCHDOG>, Peri<'static, CORE1>) {
    let message = MESSAGE.take();
    let wire = match chip {
        #[cfg(clocked)]
        Chip::Apa102 => {
            macro_rules! spi {
                ($spi:ident, $clock:ident, $data:ident) => {
                    apa102::Wire::new((p.$spi, p.$clock, p.$data), p.DMA_CH0, message)
                };
            }
            match pin {
                3 => Wire::Spi0(spi!(SPI0, PIN_2, PIN_3)),
                7 => Wire::Spi0(spi!(SPI0, PIN_6, PIN_7)),
                11 => Wire::Spi1(spi!(SPI1, PIN_10, PIN_11)),
                19 => Wire::Spi0(spi!(SPI0, PIN_18, PIN_19)),
                27 => Wire::Spi1(spi!(SPI1, PIN_26, PIN_27)),
                _ => Wire::Spi1(spi!(SPI1, PIN_14, PIN_15)),
            }
        }
        #[cfg(one_wire)]
        _ => {
            let mut pio = embassy_rp::pio::Pio::new(p.PIO0, Interrupts);
            macro_rules! one_of {
                ($($name:ident)*) => {
                    match () {
                        $(() if embassy_rp::gpio::Pin::pin(&*p.$name) == pin => pio.common.make_pio_pin(p.$name),)*
                        () => pio.common.make_pio_pin(p.PIN_15),
                    }
                };
            }
            let pin = one_of!(
                PIN_0 PIN_1 PIN_2 PIN_3 PIN_4 PIN_5 PIN_6 PIN_7 PIN_8 PIN_9 PIN_10 PIN_11 PIN_12 PIN_13
                PIN_14 PIN_16 PIN_17 PIN_18 PIN_19 PIN_20 PIN_21 PIN_22 PIN_26 PIN_27 PIN_28
            );
            Wire::Pio(ws2812::Wire::new(pio, pin, p.DMA_CH0, message))
        }
        #[cfg(not(one_wire))]
        _ => unreachable!("the baked chip is an APA102"),
    };
    (wire, p.WATCHDOG, p.CORE1)
}

macro_rules! on_driver {
    ($wire:expr, |$driver:ident| $call:expr) => {
        match $wire {
            #[cfg(one_wire)]
            Wire::Pio($driver) => $call,
            #[cfg(clocked)]
            Wire::Spi0($driver) => $call,
            #[cfg(clocked)]
            Wire::Spi1($driver) => $call,
        }
    };
}

impl Wire {
    /// Keeps a frame for the next `send`.
    pub fn load(&mut self, frame: Frame<'_>) {
        on_driver!(self, |driver| driver.load(frame))
    }

    /// Ends when the last of the frame is in the peripheral's queue. Before the first, it sends nothing.
    pub async fn send(&mut self) {
        on_driver!(self, |driver| driver.send().await)
    }
}
