//! One-wire LEDs, through the PIO.
//!
//! The stock program's 1 is low for too short a time for a WS2812B-V5. This one fits old and V5
//! chips, the WS2811 and the SK6812 alike. In ticks of 84 ns:
//!
//! | Bit | High | Low |
//! |---|---|---|
//! | 0 | 4 (336 ns) | 11 (924 ns) |
//! | 1 | 8 (672 ns) | 7 (588 ns) |
//!
//! For a WS2813 or a WS2815, a 1 is high for a tick more, and then low for a tick more, and a 0 takes as long.
//!
//! The program also times the reset, so frames can be queued back to back.

use super::Queue;
use core::mem::ManuallyDrop;
use embassy_rp::pac::dma::vals::{DataSize, TreqSel};
use embassy_rp::peripherals::PIO0;
use embassy_rp::pio::program::pio_asm;
use embassy_rp::pio::{
    Config, Direction, FifoJoin, InterruptHandler, Pio, ShiftConfig, ShiftDirection,
};
use embassy_rp::{Peripherals, bind_interrupts, clocks, gpio::Pin, pac};
use fixed::types::U24F8;
use raystrip_core::{Chip, Frame};

const TICK_NANOS: u32 = 84;

/// The V5 needs more than 280 µs.
const RESET_TICKS: u32 = 300_000_u32.div_ceil(TICK_NANOS);

/// The lowest bit of an instruction's delay.
const ONE_MORE_TICK: u16 = 1 << 8;

bind_interrupts!(struct Interrupts { PIO0_IRQ_0 => InterruptHandler<PIO0>; });

#[inline(always)]
pub(super) fn connect(p: &mut Peripherals, pin: u8, chip: Chip) -> Queue {
    // Dropping it would stop the machine and free the pin.
    let mut pio = ManuallyDrop::new(Pio::new(p.PIO0.reborrow(), Interrupts));
    let Pio { common, sm0: machine, .. } = &mut *pio;
    macro_rules! one_of {
        ($($name:ident)*) => {
            match () {
                $(() if p.$name.pin() == pin => common.make_pio_pin(p.$name.reborrow()),)*
                () => common.make_pio_pin(p.PIN_15.reborrow()),
            }
        };
    }
    let pin = one_of!(
        PIN_0 PIN_1 PIN_2 PIN_3 PIN_4 PIN_5 PIN_6 PIN_7 PIN_8 PIN_9 PIN_10 PIN_11 PIN_12 PIN_13
        PIN_14 PIN_16 PIN_17 PIN_18 PIN_19 PIN_20 PIN_21 PIN_22 PIN_26 PIN_27 PIN_28
    );
    let mut program = pio_asm!(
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
    if chip.needs_long_bits() {
        // The low time before each bit, and the second half of a 1 and of a 0.
        [1, 3, 5].into_iter().for_each(|index| program.program.code[index] += ONE_MORE_TICK);
    }
    let mut config = Config::default();
    config.use_program(&common.load_program(&program.program), &[&pin]);
    config.clock_divider = U24F8::from_num(clocks::clk_sys_freq() / 1_000_000 * TICK_NANOS) / 1000;
    config.shift_out =
        ShiftConfig { auto_fill: true, threshold: 32, direction: ShiftDirection::Left };
    config.fifo_join = FifoJoin::TxOnly;
    machine.set_config(&config);
    // Empties the shift register, whose leftovers would be taken for the count of bits.
    machine.restart();
    machine.set_pin_dirs(Direction::Out, &[&pin]);
    machine.set_enable(true);
    Queue(pac::PIO0.txf(0).as_ptr().cast(), DataSize::SIZE_WORD, TreqSel::PIO0_TX0)
}

/// Writes the count of bits less one, the bits with at least a byte of padding, and the reset's length.
/// Returns how many words those are.
pub fn encode(frame: Frame<'_>, message: &mut [u32]) -> Option<usize> {
    let bytes = frame.strip().chip().wire_len(frame.strip().wire_count());
    let length = 1 + (bytes / 4 + 1) + 1;
    let [bits, words @ .., reset] = message.get_mut(..length)? else { return None };
    (*bits, *reset) = (8 * bytes as u32 - 1, RESET_TICKS);
    let mut put = |index: usize, word: u32| words.get_mut(index).map(|place| *place = word);
    let (count, last) = frame.wire_bytes().fold((0, 0), |(count, word): (usize, u32), byte| {
        let word = word << 8 | u32::from(byte);
        if count % 4 == 3 {
            put(count / 4, word);
        }
        (count + 1, word)
    });
    put(count / 4, last.unbounded_shl(8 * (4 - bytes as u32 % 4)));
    Some(length)
}
