//! A Raspberry Pi Pico 2, emulated from its UF2.
//!
//! `rp2350-emu` has no boot ROM, and gets some of the Cortex-M33's instructions wrong. Both are stood in
//! for here, at no cost in cycles, and its timer runs fast. So this shows what reaches the pin, not how soon.

use crate::pico::ISB;
use crate::program::{FLASH, Uf2};
use crate::proof::holds;
use crate::pulses::Pulses;
use rp2350_emu::{Config, Emulator, EmulatorBuilder};

/// The RP2350's number in a UF2.
pub const FAMILY: u32 = 0xe48b_ff59;

const MEGAHERTZ: u64 = 150;

/// A pin that is quiet for a fifth of an emulated second has stopped.
const SILENCE: u64 = 200_000 * MEGAHERTZ;

/// An exception's number.
const SYSTICK: u32 = 15;

/// What core 1 runs in the ROM: it echoes six words from core 0, and the last two are its stack and entry.
const LAUNCHER: [u16; 15] = [
    0x240d, 0x0724, 0x2506, // r4 = SIO; r5 = 6
    0x6d20, 0x0840, 0xd3fc, // wait for a word in the FIFO
    0x4611, 0x461a, 0x6da3, // r1 = r2; r2 = r3; r3 = the word
    0x6563, 0xbf40, 0x3d01, 0xd1f5, // echo it, wake core 0, and repeat
    0x4695, 0x4718, // sp = r2; jump to r3
];

/// The board, with one pin watched.
pub struct Pico2 {
    chip: Emulator,
    pin: u8,
    /// How many instructions have run from flash.
    pub fetches_from_flash: u64,
    /// The lowest that each core's stack pointer has been in the firmware.
    pub lowest: [u32; 2],
}

impl Pico2 {
    /// Flashes a UF2, and powers it on.
    pub fn boot(uf2: &[u8], pin: u8) -> Self {
        let Uf2 { family: FAMILY, wakes_the_flash: true, flash } = Uf2::parse(uf2) else {
            panic!("not for an RP2350")
        };
        let mut chip = EmulatorBuilder::new(Config::default()).step_quantum(1).build().unwrap();
        // Core 0 starts from the firmware's own stack pointer and reset vector.
        chip.load_bootrom(&[&flash[..8], LAUNCHER.map(u16::to_le_bytes).as_flattened()].concat());
        chip.load_flash(&flash);
        chip.reset();
        (0..2).for_each(|id| chip.core_mut(id).ppb.vtor = FLASH);
        chip.core_mut(1).regs.set_pc(8);
        Self { chip, pin, fetches_from_flash: 0, lowest: [u32::MAX; 2] }
    }

    /// Runs to the end of the next frame's reset.
    pub fn frame(&mut self) -> Pulses {
        Pulses::capture(|level| {
            let start = self.chip.cycles();
            while self.chip.gpio_read(self.pin) != level {
                while self.stand_in(0).or(self.stand_in(1)).is_some() {}
                self.chip.step().unwrap();
                assert!(self.chip.cycles() - start < SILENCE, "the pin has stopped");
            }
            self.chip.cycles() * 1000 / MEGAHERTZ
        })
    }

    /// The board's own timer.
    pub fn millis(&mut self) -> u64 {
        u64::from(self.chip.mmio_read32(0x400b_0028)) / 1000
    }

    /// Moves the board's timer on, with no work done.
    pub fn skip(&mut self, micros: u32) {
        let now = self.chip.mmio_read32(0x400b_0028);
        self.chip.mmio_write32(0x400b_0004, now + micros);
        self.chip.mmio_write32(0x400b_0000, 0);
    }

    /// Runs a core's next instruction, if it is one that the emulator cannot.
    fn stand_in(&mut self, id: usize) -> Option<()> {
        let at = Some(self.chip.core(id).reg(15)).filter(|&at| at >= FLASH)?;
        let [a, b] = [at, at + 2].map(|at| (self.chip.peek(at & !3) >> (8 * (at & 2))) as u16);
        if [a, b] == ISB {
            self.chip
                .cores
                .expect_arm_mut()
                .iter_mut()
                .for_each(|it| it.invalidate_decode_cache_all());
        }
        let (core, bus) = (&mut self.chip.cores.expect_arm_mut()[id], &mut self.chip.bus);
        self.fetches_from_flash += u64::from(at >> 28 == FLASH >> 28);
        self.lowest[id] = self.lowest[id].min(core.reg(13));
        let is_double = b & 0x0f00 == 0x0b00;
        let flags = [core.flag_n(), core.flag_z(), core.flag_c(), core.flag_v()].map(Some);
        let is_return = a >> 8 == 0xbd || a == 0x4770;
        if is_return && core.regs.ipsr() == SYSTICK && core.it_state() != 0 {
            // A return from the tick within an IT block, after which it would keep the handler's flags.
            holds(flags, usize::from(core.it_state() >> 4)).filter(|&holds| holds)?;
            core.execute_one_with_bus(a, bus);
            return Some(());
        }
        let mut run_as = |first, second| core.execute_one_wide_with_bus(first, second, bus);
        if a == 0xbf20 {
            // WFE. A core that has slept runs many instructions in one step, which would get past this.
            core.regs.set_pc(at + 2);
        } else if a & !0x10 == 0xb662 {
            // CPSID and CPSIE, which it applies to the wrong mask.
            core.regs.primask = u32::from(a >> 4 & 1);
            core.regs.set_pc(at + 2);
        } else if a & 0xffe0 == 0xe8c0 && b & 0x0f80 == 0x0f80 {
            // An acquiring load or a releasing store becomes a plain one, exclusive if it was.
            match (b & 0x40 != 0, b >> 4 & 3) {
                (false, size) => run_as(0xf880 | size << 5 | a & 0x1f, b & 0xf000),
                (true, 2) => run_as(0xe840 | a & 0x1f, b & 0xf000 | (b & 15) << 8),
                (true, _) => run_as(a, b & !0x80),
            };
        } else if a >> 8 == 0xfe && b & 0x0f10 == 0x0a00 {
            // VSEL, VMINNM and VMAXNM, three of whose bits it reads in another order.
            run_as(a & !0x70 | (a & 0x30) << 1 | (a & 0x40) >> 2, b);
        } else if a & 0xff20 == 0xed00 && is_double {
            // VLDR and VSTR of a double register become two of single ones, the second a word higher.
            let low_half = b & !0x100;
            run_as(a, low_half);
            core.regs.set_pc(at);
            let is_upwards = a & 0x80 != 0;
            let high_half = if is_upwards { low_half + 1 } else { low_half - 1 };
            core.execute_one_wide_with_bus(a | 0x40, high_half, bus);
        } else if a >> 9 == 0x76 && is_double {
            // Any other move of double registers is that of their single halves.
            run_as(a, b & !0x100);
        } else {
            return None;
        }
        Some(())
    }
}
