//! Does one job on the core, chosen by a feature, and prints the results with the time they took.

#![no_std]
#![no_main]

#[cfg_attr(feature = "raster", path = "raster.rs")]
#[cfg_attr(feature = "costs", path = "costs.rs")]
#[cfg_attr(feature = "calls", path = "calls.rs")]
#[cfg_attr(not(any(feature = "raster", feature = "costs", feature = "calls")), path = "frames.rs")]
mod job;

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_rt::{entry, exception};
use cortex_m_semihosting::{debug, hprintln};

const COUNTER_BITS: u32 = 24;

static WRAPS: AtomicU32 = AtomicU32::new(0);

#[entry]
fn main() -> ! {
    let mut counter = cortex_m::Peripherals::take().unwrap().SYST;
    counter.set_clock_source(SystClkSource::Core);
    counter.set_reload((1 << COUNTER_BITS) - 1);
    counter.clear_current();
    counter.enable_interrupt();
    counter.enable_counter();
    job::run();
    exit(debug::EXIT_SUCCESS)
}

/// The SysTick ticks that some work takes.
#[cfg(not(any(feature = "costs", feature = "calls")))]
fn ticks_of(work: impl FnOnce()) -> u64 {
    let before = now();
    work();
    now() - before
}

#[cfg(not(any(feature = "costs", feature = "calls")))]
fn now() -> u64 {
    loop {
        let (wraps, left) = (WRAPS.load(Relaxed), cortex_m::peripheral::SYST::get_current());
        // At zero, the wrap may or may not have been counted.
        if left != 0 && wraps == WRAPS.load(Relaxed) {
            return (u64::from(wraps + 1) << COUNTER_BITS) - u64::from(left);
        }
    }
}

#[exception]
fn SysTick() {
    WRAPS.store(WRAPS.load(Relaxed) + 1, Relaxed);
}

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    hprintln!("{}", panic);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
