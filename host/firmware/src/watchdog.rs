//! Restarts the board when it is stuck, or when either core has failed.
//!
//! Every loop of the renderer has a ceiling, but a heavy pixel can outlast the longest time that the
//! watchdog allows. So a timer feeds it for as long as a frame is being rendered.

use core::cell::RefCell;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use cortex_m::interrupt::{self, Mutex};
use cortex_m_rt::exception;
use embassy_rp::Peri;
use embassy_rp::peripherals::WATCHDOG;
use embassy_rp::watchdog::Watchdog;
use embassy_time::Duration;

/// The board restarts this long after the last feed.
const PATIENCE: Duration = Duration::from_secs(4);

/// Only core 0 touches it.
static DOG: Mutex<RefCell<Option<Watchdog>>> = Mutex::new(RefCell::new(None));
static IS_RENDERING: AtomicBool = AtomicBool::new(false);
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

pub fn start(watchdog: Peri<'static, WATCHDOG>) {
    let mut dog = Watchdog::new(watchdog);
    dog.start(PATIENCE);
    interrupt::free(|section| DOG.borrow(section).replace(Some(dog)));
}

/// Keeps the board from restarting for however long a frame takes.
pub fn during<T>(render: impl FnOnce() -> T) -> T {
    IS_RENDERING.store(true, Relaxed);
    let frame = render();
    IS_RENDERING.store(false, Relaxed);
    feed();
    frame
}

fn feed() {
    interrupt::free(|section| match DOG.borrow(section).borrow_mut().as_mut() {
        Some(dog) if !HAS_FAILED.load(Relaxed) => dog.feed(PATIENCE),
        _ => {}
    });
}

pub fn tick() {
    if IS_RENDERING.load(Relaxed) {
        feed();
    }
}

/// Stops this core, and the feeding with it.
fn fail() -> ! {
    HAS_FAILED.store(true, Relaxed);
    loop {
        cortex_m::asm::wfe();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    fail()
}

// SAFETY: a fault can interrupt a critical section, but this touches only an atomic.
#[allow(unsafe_code)]
#[exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    fail()
}
