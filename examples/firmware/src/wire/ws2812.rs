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

use crate::scene::{CHIP, LEDS};
use embassy_rp::peripherals::{DMA_CH0, PIO0};
use embassy_rp::pio::program::pio_asm;
use embassy_rp::pio::{
    self, Common, Config, Direction, FifoJoin, Pio, PioPin, ShiftConfig, ShiftDirection,
    StateMachine,
};
use embassy_rp::{Peri, bind_interrupts, clocks, dma};
use fixed::types::U24F8;
use raystrip_core::Frame;
use static_cell::ConstStaticCell;

const TICK_NANOS: u32 = 84;

/// The V5 needs more than 280 µs.
const RESET_TICKS: u32 = 300_000_u32.div_ceil(TICK_NANOS);

const BYTES: usize = CHIP.wire_len(LEDS);

/// The count of bits less one, the bits with at least a byte of padding, and the reset's length.
type Message = [u32; 1 + (BYTES / 4 + 1) + 1];

static MESSAGE: ConstStaticCell<Message> = ConstStaticCell::new([0; _]);

bind_interrupts!(struct Interrupts {
    PIO0_IRQ_0 => pio::InterruptHandler<PIO0>;
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

pub struct Wire {
    machine: StateMachine<'static, PIO0, 0>,
    dma: dma::Channel<'static>,
    message: &'static mut Message,
    is_loaded: bool,
    _pio: Common<'static, PIO0>,
}

impl Wire {
    pub fn new(
        (pio, pin): (Peri<'static, PIO0>, Peri<'static, impl PioPin>),
        dma: Peri<'static, DMA_CH0>,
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
        let Pio { mut common, sm0: mut machine, .. } = Pio::new(pio, Interrupts);
        let (pin, mut config) = (common.make_pio_pin(pin), Config::default());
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
        Self {
            machine,
            dma: dma::Channel::new(dma, Interrupts),
            message: MESSAGE.take(),
            is_loaded: false,
            _pio: common,
        }
    }

    /// Keeps a frame for the next `send`.
    pub fn load(&mut self, frame: Frame<'_>) {
        let [bits, words @ .., reset] = &mut *self.message;
        (*bits, *reset, self.is_loaded) = (8 * BYTES as u32 - 1, RESET_TICKS, true);
        let (count, last) = frame.wire_bytes().fold((0, 0), |(count, word): (usize, u32), byte| {
            let word = word << 8 | u32::from(byte);
            if count % 4 == 3 {
                words[count / 4] = word;
            }
            (count + 1, word)
        });
        words[count / 4] = last.unbounded_shl(8 * (4 - BYTES as u32 % 4));
    }

    /// Ends when the last of the frame is in the PIO's queue.
    pub async fn send(&mut self) {
        if self.is_loaded {
            self.machine.tx().dma_push(&mut self.dma, self.message, false).await;
        }
    }
}
