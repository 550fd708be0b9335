//! Restarts the board when it is stuck, or when either core has failed.
//!
//! Every loop of the renderer has a ceiling, but a heavy pixel can outlast the longest time that the
//! watchdog allows. So a timer feeds it, except during a wait that has to end soon.

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use embassy_rp::pac::{WATCHDOG, watchdog::regs::Load};
use embassy_rp::watchdog::Watchdog;
use embassy_time::Duration;

/// The board restarts this long after the last feed.
const PATIENCE: Duration = Duration::from_secs(4);

/// An RP2040's watchdog counts two for each microsecond (erratum E1).
const COUNT: u32 = PATIENCE.as_micros() as u32 * if cfg!(feature = "pico") { 2 } else { 1 };

static IS_WAITING: AtomicBool = AtomicBool::new(false);
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

pub fn start(mut watchdog: Watchdog) {
    watchdog.start(PATIENCE);
}

/// Sleeps for as long as something holds, or until the board restarts.
pub fn wait_while(holds: impl Fn() -> bool) {
    IS_WAITING.store(true, Relaxed);
    while holds() {
        cortex_m::asm::wfe();
    }
    IS_WAITING.store(false, Relaxed);
    tick();
}

#[inline(never)]
pub fn tick() {
    if !IS_WAITING.load(Relaxed) && !HAS_FAILED.load(Relaxed) {
        WATCHDOG.load().write_value(Load(COUNT));
    }
}

/// Stops this core, and the feeding with it.
pub fn fail() -> ! {
    HAS_FAILED.store(true, Relaxed);
    loop {
        cortex_m::asm::wfe();
    }
}

/// The same for a fault. It uses no stack, since that may be what has run out.
// SAFETY: this is the name in the vector table. It never returns, and writes only an atomic.
#[allow(unsafe_code)]
#[unsafe(naked)]
#[unsafe(export_name = "HardFault")]
extern "C" fn on_fault() -> ! {
    core::arch::naked_asm!(
        "ldr r0, ={has_failed}",
        "movs r1, #1",
        "strb r1, [r0]",
        "2: wfe",
        "b 2b",
        ".ltorg",
        has_failed = sym HAS_FAILED,
    )
}
