//! Counts the presses of a button between a GPIO and ground.

use core::cell::RefCell;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;
use cortex_m::interrupt::{self, Mutex};
use embassy_rp::gpio::{AnyPin, Input, Pull};

/// A contact bounces for some milliseconds, so a level counts only after so many ticks in a row: 20 ms.
const STEADY_TICKS: u8 = 5;

struct Button {
    input: Input<'static>,
    is_down: bool,
    /// For how many ticks the level has said otherwise.
    doubts: u8,
}

/// Only core 0 touches it.
static BUTTON: Mutex<RefCell<Option<Button>>> = Mutex::new(RefCell::new(None));
static PRESSES: AtomicU32 = AtomicU32::new(0);

pub fn connect(pin: u8) {
    // SAFETY: `raystrip flash` allows only a GPIO that the board brings out and the strip does not use.
    #[allow(unsafe_code)]
    let input = Input::new(unsafe { AnyPin::steal(pin) }, Pull::Up);
    // A button that is held from the start has not been pressed.
    let button = Button { input, is_down: true, doubts: 0 };
    interrupt::free(|section| BUTTON.borrow(section).replace(Some(button)));
}

/// To be called at each tick.
pub fn sample() {
    interrupt::free(|section| {
        let mut button = BUTTON.borrow(section).borrow_mut();
        let Some(Button { input, is_down, doubts }) = button.as_mut() else { return };
        *doubts = if input.is_low() == *is_down { 0 } else { *doubts + 1 };
        if *doubts == STEADY_TICKS {
            (*is_down, *doubts) = (!*is_down, 0);
            PRESSES.store(presses().wrapping_add((*is_down).into()), Relaxed);
        }
    });
}

pub fn presses() -> u32 {
    PRESSES.load(Relaxed)
}
