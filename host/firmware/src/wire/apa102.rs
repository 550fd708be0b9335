//! Clocked LEDs, APA102 and SK9822, through SPI and DMA.

use super::Interrupts;
use embassy_rp::Peri;
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::spi::{Async, ClkPin, Config, Instance, MosiPin, Spi};
use raystrip_core::Frame;

/// Slow enough for a few metres of strip.
const CLOCK_HERTZ: u32 = 4_000_000;

pub struct Wire<T: Instance + 'static> {
    spi: Spi<'static, T, Async>,
    message: &'static mut [u8],
    length: usize,
}

impl<T: Instance> Wire<T> {
    pub fn new(
        (spi, clock, data): (
            Peri<'static, T>,
            Peri<'static, impl ClkPin<T>>,
            Peri<'static, impl MosiPin<T>>,
        ),
        dma: Peri<'static, DMA_CH0>,
        message: &'static mut [u32],
    ) -> Self {
        let mut config = Config::default();
        config.frequency = CLOCK_HERTZ;
        Self {
            spi: Spi::new_txonly(spi, clock, data, dma, Interrupts, config),
            message: bytemuck::cast_slice_mut(message),
            length: 0,
        }
    }

    pub fn load(&mut self, frame: Frame<'_>) {
        self.length = frame.strip().chip().wire_len(frame.strip().count());
        let mut places = self.message.iter_mut();
        frame.wire_bytes().for_each(|byte| _ = places.next().map(|place| *place = byte));
    }

    pub async fn send(&mut self) {
        if self.length > 0 {
            // A frame that fails to go out is soon replaced.
            self.spi.write(&self.message[..self.length]).await.ok();
        }
    }
}
