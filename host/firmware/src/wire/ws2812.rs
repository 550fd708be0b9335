//! One-wire LEDs, WS2812B and SK6812, through PIO and DMA.
//!
//! The stock program's 1 is low for too short a time for a WS2812B-V5. This one fits old and V5
//! chips and the SK6812 alike. In ticks of 84 ns:
//!
//! | Bit | High | Low |
//! |---|---|---|
//! | 0 | 4 (336 ns) | 11 (924 ns) |
//! | 1 | 8 (672 ns) | 7 (588 ns) |
//!
//! The program also times the reset, so frames can be queued back to back.

use super::Interrupts;
use embassy_rp::peripherals::{DMA_CH0, PIO0};
use embassy_rp::pio::program::pio_asm;
use embassy_rp::pio::{
    Common, Config, Direction, FifoJoin, Pin, Pio, ShiftConfig, ShiftDirection, StateMachine,
};
use embassy_rp::{Peri, clocks, dma};
use fixed::types::U24F8;
use raystrip_core::Frame;

const TICK_NANOS: u32 = 84;

/// The V5 needs more than 280 µs.
const RESET_TICKS: u32 = 300_000_u32.div_ceil(TICK_NANOS);

pub struct Wire {
    machine: StateMachine<'static, PIO0, 0>,
    dma: dma::Channel<'static>,
    /// The count of bits less one, the bits with at least a byte of padding, and the reset's length.
    message: &'static mut [u32],
    length: usize,
    _pio: Common<'static, PIO0>,
}

impl Wire {
    pub fn new(
        Pio { mut common, sm0: mut machine, .. }: Pio<'static, PIO0>,
        pin: Pin<'static, PIO0>,
        dma: Peri<'static, DMA_CH0>,
        message: &'static mut [u32],
    ) -> Self {
        let program = pio_asm!(
            ".side_set 1",
            "    out y, 32           side 0",
            "bit:",
            "    out x, 1            side 0 [6]",
            "    jmp !x zero         side 1 [3]",
            "    jmp y-- bit         side 1 [3]",
            "    jmp reset           side 0",
            "zero:",
            "    jmp y-- bit         side 0 [3]",
            "reset:",
            "    out null, 32        side 0",
            "    out x, 32           side 0",
            "rest:",
            "    jmp x-- rest        side 0",
        );
        let mut config = Config::default();
        config.use_program(&common.load_program(&program.program), &[&pin]);
        config.clock_divider =
            U24F8::from_num(clocks::clk_sys_freq() / 1_000_000 * TICK_NANOS) / 1000;
        config.shift_out =
            ShiftConfig { auto_fill: true, threshold: 32, direction: ShiftDirection::Left };
        config.fifo_join = FifoJoin::TxOnly;
        machine.set_config(&config);
        // Empties the shift register, whose leftovers would be taken for the count of bits.
        machine.restart();
        machine.set_pin_dirs(Direction::Out, &[&pin]);
        machine.set_enable(true);
        Self { machine, dma: dma::Channel::new(dma, Interrupts), message, length: 0, _pio: common }
    }

    pub fn load(&mut self, frame: Frame<'_>) {
        let bytes = frame.strip().chip().wire_len(frame.strip().count());
        let length = 1 + (bytes / 4 + 1) + 1;
        let Some([bits, words @ .., reset]) = self.message.get_mut(..length) else { return };
        (self.length, *bits, *reset) = (length, 8 * bytes as u32 - 1, RESET_TICKS);
        let mut put = |index: usize, word: u32| words.get_mut(index).map(|place| *place = word);
        let (count, last) = frame.wire_bytes().fold((0, 0), |(count, word): (usize, u32), byte| {
            let word = word << 8 | u32::from(byte);
            if count % 4 == 3 {
                put(count / 4, word);
            }
            (count + 1, word)
        });
        put(count / 4, last.unbounded_shl(8 * (4 - bytes as u32 % 4)));
    }

    pub async fn send(&mut self) {
        if self.length > 0 {
            self.machine.tx().dma_push(&mut self.dma, &self.message[..self.length], false).await;
        }
    }
}
