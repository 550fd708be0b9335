//! Counts the presses of a button between a GPIO and ground.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};
use embassy_rp::gpio::{AnyPin, Input, Pull};
use embassy_rp::pac::SIO;

/// A contact bounces for some milliseconds, so a level counts only after so many ticks in a row: 20 ms.
const STEADY_TICKS: u32 = 5;

/// The button's bit among the GPIOs, or none.
static MASK: AtomicU32 = AtomicU32::new(0);
/// A button that is held from the start has not been pressed.
static IS_DOWN: AtomicBool = AtomicBool::new(true);
/// For how many ticks the level has said otherwise.
static DOUBTS: AtomicU32 = AtomicU32::new(0);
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

pub fn tick() {
    let is_low = SIO.gpio_in(0).read() & MASK.load(Relaxed) == 0;
    let doubts = if is_low == IS_DOWN.load(Relaxed) { 0 } else { DOUBTS.load(Relaxed) + 1 };
    DOUBTS.store(doubts, Relaxed);
    if doubts == STEADY_TICKS {
        DOUBTS.store(0, Relaxed);
        IS_DOWN.store(is_low, Relaxed);
        PRESSES.store(presses().wrapping_add(is_low.into()), Relaxed);
    }
}

pub fn presses() -> u32 {
    PRESSES.load(Relaxed)
}
