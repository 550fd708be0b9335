//! The way out to the LEDs. Baked firmware has only the driver for its own chip.
//!
//! Embassy sets up the pins and the peripheral. Frames go out through the registers of DMA channel 0,
//! which takes little code in RAM, and none that can panic.

#[cfg(clocked)]
mod apa102;
#[cfg(one_wire)]
mod ws2812;

use crate::pool::Pool;
use crate::watchdog;
use embassy_rp::Peripherals;
use embassy_rp::interrupt::{self, InterruptExt};
use embassy_rp::pac::DMA;
use embassy_rp::pac::dma::vals::{DataSize, TreqSel};
use raystrip_core::{Chip, Frame, Strip};

/// A peripheral's queue: its address, the size of its items, and the signal by which it asks for more.
#[derive(Clone, Copy)]
struct Queue(*mut (), DataSize, TreqSel);

pub struct Wire {
    queue: Queue,
    /// The frame that is on its way out.
    message: &'static mut [u32],
}

impl Wire {
    /// The pin has been checked against the chip.
    // Inlined, so that a baked pin leaves out the others.
    #[inline(always)]
    pub fn new(peripherals: &mut Peripherals, strip: &Strip, pin: u8, pool: &mut Pool) -> Self {
        let queue = match strip.chip() {
            #[cfg(clocked)]
            Chip::Apa102 => apa102::connect(peripherals, pin),
            #[cfg(one_wire)]
            _ => ws2812::connect(peripherals, pin, strip.chip()),
            #[cfg(not(one_wire))]
            _ => unreachable!("the baked chip is an APA102"),
        };
        DMA.inte(0).write_value(1);
        // SAFETY: its handler only calls `acknowledge`.
        #[allow(unsafe_code)]
        unsafe {
            interrupt::DMA_IRQ_0.enable();
        }
        // No chip takes more bytes than an APA102, and the PIO takes three more words.
        Self { queue, message: pool.new_list(Chip::Apa102.wire_len(strip.wire_count()) / 4 + 3) }
    }

    /// Waits until the last frame is all in the queue, and starts this one.
    #[inline(never)]
    pub fn send(&mut self, frame: Frame<'_>) {
        let (channel, Queue(address, size, request)) = (DMA.ch(0), self.queue);
        watchdog::wait_while(|| channel.ctrl_trig().read().busy());
        let items = match frame.strip().chip() {
            #[cfg(clocked)]
            Chip::Apa102 => apa102::encode(frame, self.message),
            #[cfg(one_wire)]
            _ => ws2812::encode(frame, self.message),
            #[cfg(not(one_wire))]
            _ => None,
        };
        let Some(items) = items else { return };
        channel.read_addr().write_value(self.message.as_ptr() as u32);
        channel.write_addr().write_value(address as u32);
        #[cfg(feature = "pico")]
        channel.trans_count().write_value(items as u32);
        #[cfg(feature = "pico2")]
        channel.trans_count().write(|count| count.set_count(items as u32));
        cortex_m::asm::dmb();
        channel.ctrl_trig().write(|control| {
            control.set_treq_sel(request);
            control.set_data_size(size);
            control.set_incr_read(true);
            control.set_en(true);
        });
    }
}

/// The end of a transfer interrupts only so as to wake the core.
pub fn acknowledge() {
    DMA.ints(0).write_value(1);
}
