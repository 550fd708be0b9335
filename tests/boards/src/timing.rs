//! What an RP2040's instructions take. `rp2040-emu` charges a Cortex-M0's cycles, and nothing for flash.
//!
//! This charges those in Arm's manual for the Cortex-M0+, one cycle for the SIO, and for each read of the
//! flash what its cache and its set-up make it. The cores do not otherwise wait for each other's use of the bus.

use crate::program::{FLASH, SIO};
use raystrip::board::forecast::FlashCache;
use rp2040_emu::CortexM0Plus;
use rp2040_emu::bus::{Bus, ppb::Ppb};
use rp2040_emu::core::{CoreBus, Nvic};

const WITHIN_FLASH: u32 = (16 << 20) - 1;
const ADC_RESULT: u32 = 0x4004_c004;
const UNCACHED_FLASH: u32 = 0x1300_0000;

/// The flash, which both cores share.
#[derive(Default)]
pub struct Flash {
    cache: FlashCache,
    /// None makes it take no time.
    pub is_fast: Option<bool>,
    /// The cycle at which its current read ends.
    busy_until: u64,
    /// How many instructions have been fetched from it.
    pub fetches: u64,
    /// How many loads have read it.
    pub loads: u64,
    /// The cycles that both cores have waited for it.
    pub waits: u64,
}

/// Runs one instruction that starts at a cycle, and returns its cycles, with any wait for the flash.
/// The emulator models no voltages, so `adc` is what the ADC reads.
#[inline]
pub fn step(core: &mut CortexM0Plus, bus: &mut Bus, flash: &mut Flash, now: u64, adc: u32) -> u32 {
    let mut timed = Timed { bus, flash, now, adc, at: None, has_used_sio: false };
    let charged = core.step(&mut timed);
    let Timed { at, has_used_sio, now: end, .. } = timed;
    // An exception has been taken in place of an instruction.
    let Some(at) = at else { return charged + (end - now) as u32 };
    let cycles = match (halfword(bus, at), charged) {
        // MSR, MRS and the barriers. BL takes as many.
        (0xf000..=0xf7ff, _) => 3,
        // A branch, or a write to the program counter: the pipeline is a stage shorter.
        (0x4400..=0x47ff | 0xd000..=0xe7ff, 3) | (0xbd00..=0xbdff, _) => charged - 1,
        _ => charged - u32::from(has_used_sio),
    };
    cycles + (end - now) as u32
}

/// The 16 bits at an address.
#[inline]
pub fn halfword(bus: &Bus, address: u32) -> u16 {
    (bus.peek32(address & !3) >> (8 * (address & 2))) as u16
}

/// The bus, as one instruction uses it.
struct Timed<'a> {
    bus: &'a mut Bus,
    flash: &'a mut Flash,
    now: u64,
    adc: u32,
    at: Option<u32>,
    has_used_sio: bool,
}

impl Timed<'_> {
    #[inline(always)]
    fn access(&mut self, address: u32, bytes: u32) {
        self.has_used_sio |= address >> 28 == SIO >> 28;
        if address >> 26 == FLASH >> 26 {
            self.flash.loads += 1;
            self.read_flash(address, bytes);
        }
    }

    fn read_flash(&mut self, address: u32, bytes: u32) {
        let Some(is_fast) = self.flash.is_fast else { return };
        let cycles = if address & !WITHIN_FLASH == UNCACHED_FLASH {
            FlashCache::read_cycles(is_fast, 4)
        } else {
            let misses = self.flash.cache.misses((address & WITHIN_FLASH) as usize, bytes as usize);
            misses as u32 * FlashCache::miss_cycles(is_fast)
        };
        // Even a hit waits for the other core's miss.
        let end = self.now.max(self.flash.busy_until) + u64::from(cycles);
        self.flash.busy_until = if cycles > 0 { end } else { self.flash.busy_until };
        (self.flash.waits, self.now) = (self.flash.waits + end - self.now, end);
    }
}

macro_rules! accesses {
    ($($read:ident, $write:ident: $type:ty;)*) => {$(
        #[inline(always)]
        fn $read(&mut self, address: u32) -> $type {
            self.access(address, size_of::<$type>() as u32);
            if address == ADC_RESULT { self.adc as $type } else { self.bus.$read(address) }
        }

        #[inline(always)]
        fn $write(&mut self, address: u32, value: $type) {
            self.access(address, size_of::<$type>() as u32);
            self.bus.$write(address, value)
        }
    )*};
}

macro_rules! unchanged {
    ($($name:ident($this:ty $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(self: $this $(, $argument: $type)*) -> $result {
            CoreBus::$name(self.bus $(, $argument)*)
        }
    )*};
}

impl CoreBus for Timed<'_> {
    accesses! {
        read8, write8: u8;
        read16, write16: u16;
        read32, write32: u32;
    }

    /// The emulator calls this for every instruction, but reads only those that it has not decoded yet.
    #[inline(always)]
    fn set_active_pc(&mut self, address: u32) {
        self.at = Some(address);
        if address >> 28 == FLASH >> 28 {
            self.flash.fetches += 1;
            self.read_flash(address, 2);
        }
    }

    unchanged! {
        bus_fault(&Self) -> bool;
        bus_fault_addr(&Self) -> u32;
        clear_bus_fault(&mut Self) -> ();
        ppb(&Self, core: usize) -> &Ppb;
        ppb_mut(&mut Self, core: usize) -> &mut Ppb;
        nvic(&Self, core: usize) -> &Nvic;
        nvic_mut(&mut Self, core: usize) -> &mut Nvic;
        active_core(&Self) -> usize;
        event_flag(&Self, core: usize) -> bool;
        consume_event_flag(&mut Self, core: usize) -> bool;
        set_wfe_waiting(&mut Self, core: usize, is_waiting: bool) -> ();
        signal_sev(&mut Self) -> ();
    }
}
