//! A Raspberry Pi Pico, emulated cycle by cycle from the UF2 that a user would flash.

use crate::program::{RAM, Symbols, Uf2};
use crate::pulses::Pulses;
use crate::timing::{self, Flash, halfword};
use raystrip::board::boot_loader;
use raystrip::core::internal::scramble;
use rp2040_emu::{Config, CortexM0Plus, Emulator, EmulatorBuilder};

/// The RP2040's number in a UF2.
pub const FAMILY: u32 = 0xe48b_ff56;

/// The instruction that follows a change to the code.
pub(crate) const ISB: [u16; 2] = [0xf3bf, 0x8f6f];

/// A word of scratch RAM that the firmware leaves alone. It is given a `nop`, and a branch to itself.
const METRONOME: u32 = 0x2004_1000;
const NOP_THEN_SPIN: u32 = 0xe7fe_bf00;

/// The cycles of a step in a hurry: fewer than the shortest pulse has, at either clock.
const STRIDE: u32 = 40;

/// A pin that is quiet for half an emulated second has stopped.
const SILENCE: u64 = 100_000_000;

/// What is shown a core after each instruction, with that instruction's address and cycles.
pub trait Watch: FnMut(&CortexM0Plus, u32, u32) {}

impl<F: FnMut(&CortexM0Plus, u32, u32)> Watch for F {}

/// The board, with one pin watched.
pub struct Pico {
    /// The chip's memory and peripherals.
    pub chip: Emulator,
    cores: [CortexM0Plus; 2],
    /// The firmware's symbols, if it came with them.
    pub symbols: Symbols,
    /// It takes no time until [`with_slow_flash`](Self::with_slow_flash).
    pub flash: Flash,
    /// What the ADC reads, of 4,096.
    pub analog: u32,
    /// By how much either way each reading is off, at random.
    pub analog_noise: u32,
    has_fast_loader: bool,
    /// The cycles of both cores' instructions.
    cycles: u64,
    pin: u8,
    /// Cycles that [`skip`](Self::skip) has added to the clock.
    skipped: u64,
    /// Cycles that each core's last instruction still takes.
    busy: [u32; 2],
    /// The lowest that each core's stack pointer has been.
    lowest: [u32; 2],
}

impl Pico {
    /// Flashes a UF2, and powers it on.
    pub fn boot(uf2: &[u8], pin: u8) -> Self {
        let uf2 = Uf2::parse(uf2);
        assert_eq!(uf2.family, FAMILY);
        Self::boot_from(&uf2.flash, pin)
    }

    /// Powers it on with this in its flash.
    pub fn boot_from(flash: &[u8], pin: u8) -> Self {
        let mut chip = EmulatorBuilder::new(Config::default()).step_quantum(1).build().unwrap();
        chip.load_flash(flash);
        chip.reset();
        chip.direct_boot_from_flash(0x100);
        let mut cores = [0, 1].map(CortexM0Plus::with_id);
        cores[1].halt();
        std::mem::swap(&mut cores[0], &mut chip.cores[0]);
        chip.poke(METRONOME, NOP_THEN_SPIN);
        chip.cores[0].regs.primask = 1;
        let (symbols, lowest) = (Symbols::default(), [u32::MAX; 2]);
        let (has_fast_loader, flash) = (flash.starts_with(&boot_loader(true)), Flash::default());
        Self {
            chip,
            symbols,
            flash,
            analog: 0,
            analog_noise: 0,
            has_fast_loader,
            cycles: 0,
            pin,
            skipped: 0,
            busy: [0; 2],
            cores,
            lowest,
        }
    }

    /// The same board, knowing the firmware's functions and its stacks.
    pub fn with_symbols(self, elf: &[u8], overlays: &[&str]) -> Self {
        Self { symbols: Symbols::of(elf, overlays), ..self }
    }

    /// The same board, whose flash takes as long as its boot loader makes it.
    pub fn with_slow_flash(mut self) -> Self {
        self.flash.is_fast = Some(self.has_fast_loader);
        self
    }

    /// Holds an input high or low from outside.
    pub fn hold(&mut self, pin: u8, is_high: bool) {
        self.chip.bus.external_gpio_in_mask = 1 << pin;
        self.chip.bus.external_gpio_in_override = u32::from(is_high) << pin;
    }

    /// The same board, with slow flash, and several times as quick to run. Its frames' periods are
    /// right, but its pulses' widths are not.
    pub fn in_a_hurry(mut self) -> Self {
        // The handshake that starts the second core needs every cycle.
        while self.cores[1].is_halted() {
            self.step();
            assert!(self.chip.cycles() < SILENCE, "the second core has not started");
        }
        self.chip.step_quantum = STRIDE;
        self.with_slow_flash()
    }

    /// Leaves a hurry for some work, which starts after the end of a frame.
    pub fn at_leisure<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let stride = std::mem::replace(&mut self.chip.step_quantum, 1);
        self.frame();
        let result = work(self);
        self.chip.step_quantum = stride;
        result
    }

    /// Runs for so many milliseconds.
    pub fn run_for(&mut self, millis: u64) {
        let end = self.chip.cycles() + millis * 1_000_000 / self.nanos_per_cycle();
        while self.chip.cycles() < end {
            self.step();
        }
    }

    /// At the clock that the firmware has set.
    pub fn nanos_per_cycle(&self) -> u64 {
        1_000_000_000 / u64::from(self.chip.bus.sys_clk_hz())
    }

    /// The cycles that both cores have worked for, and not slept or waited for the flash.
    pub fn cycles_worked(&self) -> u64 {
        self.cycles - self.flash.waits
    }

    /// Runs for one cycle, or for a few in a hurry.
    ///
    /// Left to itself the emulator moves an instruction at a time, with the cores in lockstep: edges
    /// blur, both cores are charged for the slower one, and the PIO stops while they sleep. So it is
    /// given a core that runs one `nop`, to tick its peripherals, and the real cores are run here.
    pub fn step(&mut self) {
        self.step_watched(&mut |_, _, _| {});
    }

    fn step_watched(&mut self, watch: &mut impl Watch) {
        let Self { chip, cores, busy, lowest, flash, .. } = self;
        let is_asleep = std::mem::replace(&mut chip.bus.wfe_waiting, [false, true]);
        let had_event = std::mem::take(&mut chip.bus.event_flag);
        chip.cores[0].set_reg(15, METRONOME);
        let cycles = chip.step().unwrap() as u32;
        if !chip.cores[1].is_halted() {
            // Core 0 has just launched it.
            std::mem::swap(&mut cores[1], &mut chip.cores[1]);
        }

        for id in 0..2 {
            let has_event = had_event[id] || chip.bus.nvics[id].pending_and_enabled() != 0;
            (chip.bus.wfe_waiting[id], chip.bus.event_flag[id]) =
                (is_asleep[id] && !has_event, had_event[id] && !is_asleep[id]);
        }
        let (start, mut has_new_code) = (chip.cycles() - u64::from(cycles), false);
        let noise = match self.analog_noise {
            0 => 0,
            most => scramble(start as u32) % (2 * most + 1),
        };
        let adc = (self.analog + noise).saturating_sub(self.analog_noise);
        for (id, core) in cores.iter_mut().enumerate().filter(|(_, core)| !core.is_halted()) {
            chip.bus.set_active_core(id);
            while busy[id] < cycles && !chip.bus.wfe_waiting[id] {
                let address = core.reg(15);
                let taken =
                    timing::step(core, &mut chip.bus, flash, start + u64::from(busy[id]), adc);
                has_new_code |=
                    taken >= 3 && [0, 2].map(|it| halfword(&chip.bus, address + it)) == ISB;
                self.cycles += u64::from(taken);
                assert!(!core.is_in_hardfault(), "core {id} faulted");
                (busy[id], lowest[id]) = (busy[id] + taken.max(1), core.reg(13).min(lowest[id]));
                watch(core, address, taken);
            }
            busy[id] = busy[id].saturating_sub(cycles);
        }
        if has_new_code {
            cores.iter_mut().for_each(CortexM0Plus::invalidate_decode_cache_all);
        }
    }

    /// Runs to the end of the next frame's reset.
    pub fn frame_watched(&mut self, mut watch: impl Watch) -> Pulses {
        Pulses::capture(|level| {
            let start = self.chip.cycles();
            while self.chip.gpio_read(self.pin) != level {
                self.step_watched(&mut watch);
                assert!(self.chip.cycles() - start < SILENCE, "the pin has stopped");
            }
            (self.chip.cycles() - self.skipped) * self.nanos_per_cycle()
        })
    }

    /// Runs to the end of the next frame's reset.
    pub fn frame(&mut self) -> Pulses {
        self.frame_watched(|_, _, _| {})
    }

    /// Runs the PIO at full speed from now on, so that no frame waits for the wire. Returns the nanoseconds
    /// from the start of one frame's sending to the next one's.
    pub fn period_without_wire(&mut self) -> u64 {
        const CLOCK_DIVIDER: u32 = 0x5020_00c8;
        self.chip.mmio_write32(CLOCK_DIVIDER, 1 << 16);
        let send = self.symbols.find("Wire::send").start;
        let [start, end] = [(); 2].map(|()| {
            let (start, mut has_sent) = (self.chip.cycles(), false);
            while !has_sent {
                self.step_watched(&mut |_, address, _| has_sent |= address == send);
                assert!(self.chip.cycles() - start < SILENCE, "no frame is sent");
            }
            self.chip.cycles()
        });
        (end - start) * self.nanos_per_cycle()
    }

    /// Runs to the end of the next DMA transfer to an SPI block, and returns its `length` bytes. The emulator does not
    /// drive the SPI's pins, so they are read from memory as the transfer starts.
    pub fn spi_transfer(&mut self, block: u32, length: u32) -> Vec<u8> {
        const SPI_DATA: [u32; 2] = [0x4003_c008, 0x4004_0008];
        const BUSY: u32 = 1 << 24;
        let [source, destination, left, control] =
            [0, 4, 8, 0x10].map(|offset| 0x5000_0000 + offset);
        let start = self.chip.cycles();
        let run_until = |pico: &mut Self, busy: u32| {
            while pico.chip.mmio_read32(control) & BUSY != busy {
                pico.step();
                assert!(pico.chip.cycles() - start < SILENCE, "the SPI has stopped");
            }
        };
        run_until(self, BUSY);
        let [source, destination, left] =
            [source, destination, left].map(|register| self.chip.mmio_read32(register));
        assert!(
            destination == SPI_DATA[block as usize] && (length - 1..=length).contains(&left),
            "{left} bytes to {destination:#x}"
        );
        let byte = |address: u32| self.chip.peek(address & !3).to_le_bytes()[address as usize % 4];
        let bytes = (source + left - length..source + left).map(byte).collect();
        run_until(self, 0);
        bytes
    }

    /// Runs for so many cycles, and returns those at which the watchdog was fed. The emulator has no
    /// watchdog, so this looks for core 0's stores to its register.
    pub fn watchdog_feeds(&mut self, cycles: u64) -> Vec<u64> {
        const LOAD: u32 = 0x4005_8004;
        const STORE_WITH_OFFSET: u32 = 0b01100;
        let is_feeding = |_: &u64| {
            self.step();
            let register = |index: u32| self.cores[0].reg(index as usize);
            let next = u32::from(halfword(&self.chip.bus, register(15)));
            let address = register(next >> 3 & 7).wrapping_add(4 * (next >> 6 & 31));
            self.busy[0] == 0 && next >> 11 == STORE_WITH_OFFSET && address == LOAD
        };
        (0..cycles).filter(is_feeding).collect()
    }

    /// Wakes a core, and sends it to the function whose name ends so.
    pub fn divert(&mut self, core: usize, function: &str) {
        self.cores[core].set_reg(15, self.symbols.find(function).start);
        self.chip.bus.wfe_waiting[core] = false;
    }

    /// Moves the board's timer on, with no work done.
    pub fn skip(&mut self, micros: u64) {
        let cycles = micros * 1000 / self.nanos_per_cycle();
        (self.chip.clock.cycles, self.skipped) =
            (self.chip.clock.cycles + cycles, self.skipped + cycles);
    }

    /// The board's own timer.
    pub fn millis(&mut self) -> u64 {
        let [high, low] =
            [0x4005_4024, 0x4005_4028].map(|address| u64::from(self.chip.mmio_read32(address)));
        (high << 32 | low) / 1000
    }

    /// The most bytes of its stack that each core has used, and that stack's size.
    pub fn stack_use(&self) -> [(u32, u32); 2] {
        self.symbols.stack_use(self.lowest)
    }

    /// The bytes of RAM that the firmware has a use for: its stacks, data and code.
    pub fn ram_bytes(&self) -> u32 {
        let ends =
            self.symbols.0.iter().map(|(range, _)| range.end).filter(|end| end >> 28 == RAM >> 28);
        ends.filter(|&end| end < RAM + (256 << 10)).max().unwrap() - RAM
    }
}
