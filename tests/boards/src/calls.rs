//! Casts single rays on one core of an emulated Pico, with its hardware divider, and counts the cycles.

use crate::program::Symbols;
use crate::timing::{self, Flash};
use musli_zerocopy::ZeroCopy;
use raystrip::core::{Fixed, internal};
use raystrip_probe::{Case, entries};
use rp2040_emu::{Config, CortexM0Plus, Emulator, EmulatorBuilder};

/// Where the arguments go, a kilobyte apart. The stack is below them.
const ARGUMENTS: u32 = 0x2001_0000;

/// An address with no code, to return to.
const OUTSIDE: u32 = 0x2002_0000;

/// The program in `tests/qemu/src/calls.rs`.
pub struct Caster {
    chip: Emulator,
    core: CortexM0Plus,
    /// It takes no time, since the firmware runs the same code from RAM.
    flash: Flash,
    cast: u32,
    entries: [u32; 4],
}

impl Caster {
    /// Loads it.
    pub fn new(elf: &[u8]) -> Self {
        let mut chip = EmulatorBuilder::new(Config::default()).build().unwrap();
        chip.load_flash(&raystrip_uf2::flash_of(elf).unwrap());
        chip.reset();
        let symbols = Symbols::of(elf, &[]);
        let entry = |(name, _)| symbols.find(&format!("entries::{name}")).start;
        let (cast, entries) =
            (symbols.find("job::cast").start, entries::bounded::<Fixed>().map(entry));
        Self { chip, core: CortexM0Plus::with_id(0), flash: Flash::default(), cast, entries }
    }

    /// The cycles from the first instruction of one of [`entries::bounded`] to its return, and whether
    /// the ray hit.
    pub fn cast(&mut self, entry: usize, Case { patch, ray }: &Case<'_, Fixed>) -> (u32, bool) {
        let (placement, record) = internal::prepared_parts(patch);
        let ray = [ray.origin(), ray.direction()];
        for (index, bytes) in
            [placement.to_bytes(), record.to_bytes(), ray.to_bytes()].iter().enumerate()
        {
            let start = ARGUMENTS + 1024 * index as u32;
            for (word, address) in bytes.as_chunks().0.iter().zip((start..).step_by(4)) {
                self.chip.poke(address, u32::from_le_bytes(*word));
            }
            self.core.set_reg(index, start);
        }
        for (register, value) in
            [(3, entry as u32), (13, ARGUMENTS), (14, OUTSIDE | 1), (15, self.cast)]
        {
            self.core.set_reg(register, value);
        }
        self.run_to(self.entries[entry]);
        let cycles = self.run_to(self.core.reg(14) & !1);
        self.run_to(OUTSIDE);
        (cycles, self.core.reg(0) == 1)
    }

    fn run_to(&mut self, address: u32) -> u32 {
        let mut cycles = 0;
        while self.core.reg(15) != address {
            cycles += timing::step(&mut self.core, &mut self.chip.bus, &mut self.flash, 0, 0);
            assert!(!self.core.is_in_hardfault() && cycles < 1 << 20, "the call does not return");
        }
        cycles
    }
}
