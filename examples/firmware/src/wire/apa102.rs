//! Clocked LEDs, APA102 and SK9822, through SPI and DMA.

use crate::scene::{CHIP, LEDS};
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::spi::{Async, ClkPin, Config, Instance, MosiPin, Spi};
use embassy_rp::{Peri, bind_interrupts, dma};
use raystrip_core::Frame;
use static_cell::ConstStaticCell;

/// Slow enough for a few metres of strip.
const CLOCK_HERTZ: u32 = 4_000_000;

type Message = [u8; CHIP.wire_len(LEDS)];

static MESSAGE: ConstStaticCell<Message> = ConstStaticCell::new([0; _]);

bind_interrupts!(struct Interrupts {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

pub struct Wire<T: Instance + 'static> {
    spi: Spi<'static, T, Async>,
    message: &'static mut Message,
}

impl<T: Instance> Wire<T> {
    pub fn new(
        (spi, clock, data): (
            Peri<'static, T>,
            Peri<'static, impl ClkPin<T>>,
            Peri<'static, impl MosiPin<T>>,
        ),
        dma: Peri<'static, DMA_CH0>,
    ) -> Self {
        let mut config = Config::default();
        config.frequency = CLOCK_HERTZ;
        Self {
            spi: Spi::new_txonly(spi, clock, data, dma, Interrupts, config),
            message: MESSAGE.take(),
        }
    }

    /// Keeps a frame for the next `send`.
    pub fn load(&mut self, frame: Frame<'_>) {
        frame.wire_bytes().enumerate().for_each(|(index, byte)| self.message[index] = byte);
    }

    /// Before the first frame it sends zeros, which the LEDs take as a long start.
    pub async fn send(&mut self) {
        // A frame that fails to go out is soon replaced.
        self.spi.write(self.message).await.ok();
    }
}
