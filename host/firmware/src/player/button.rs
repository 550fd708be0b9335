//! A button between a GPIO and ground. Its short presses are counted, and a long one turns the LEDs off or on.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};
use embassy_rp::gpio::{AnyPin, Input, Pull};
use embassy_rp::pac::SIO;

/// A contact bounces for some milliseconds, so a level counts only after so many ticks in a row: 20 ms.
const STEADY_TICKS: u32 = 5;

/// A press is long after a second.
const LONG_TICKS: u32 = 250;

/// The button's bit among the GPIOs, or none.
static MASK: AtomicU32 = AtomicU32::new(0);
/// A button that is held from the start has not been pressed.
static IS_DOWN: AtomicBool = AtomicBool::new(true);
/// For how many ticks the level has said otherwise.
static DOUBTS: AtomicU32 = AtomicU32::new(0);
/// For how many it has been down, until the press is dealt with.
static DOWN_TICKS: AtomicU32 = AtomicU32::new(LONG_TICKS);
static IS_OFF: AtomicBool = AtomicBool::new(false);
static PRESSES: AtomicU32 = AtomicU32::new(0);

#[inline(always)]
pub fn connect(pin: u8) {
    // SAFETY: `raystrip flash` allows only a GPIO that the board brings out and the strip does not use.
    #[allow(unsafe_code)]
    let input = Input::new(unsafe { AnyPin::steal(pin) }, Pull::Up);
    // Dropping it would take the pull-up away.
    core::mem::forget(input);
    MASK.store(1 << pin, Relaxed);
}

#[inline(always)]
pub fn tick() {
    let is_low = SIO.gpio_in(0).read() & MASK.load(Relaxed) == 0;
    let doubts = if is_low == IS_DOWN.load(Relaxed) { 0 } else { DOUBTS.load(Relaxed) + 1 };
    DOUBTS.store(doubts, Relaxed);
    let ticks = DOWN_TICKS.load(Relaxed);
    if doubts == STEADY_TICKS {
        DOUBTS.store(0, Relaxed);
        IS_DOWN.store(is_low, Relaxed);
        DOWN_TICKS.store(0, Relaxed);
        let was_short = !is_low && ticks < LONG_TICKS && !is_off();
        PRESSES.store(presses().wrapping_add(was_short.into()), Relaxed);
    } else if IS_DOWN.load(Relaxed) && ticks < LONG_TICKS {
        DOWN_TICKS.store(ticks + 1, Relaxed);
        IS_OFF.store(is_off() != (ticks + 1 == LONG_TICKS), Relaxed);
    }
}

pub fn is_off() -> bool {
    IS_OFF.load(Relaxed)
}

pub fn presses() -> u32 {
    PRESSES.load(Relaxed)
}
