//! Frames from USB, on their way from its interrupt to the painter.
//!
//! A frame is `Ada`, the count of LEDs less one in two bytes, a check of those, and then red, green and
//! blue for each LED. Only one for this strip's count is looked for, so all else is passed over.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU8};
use raystrip_core::internal::Levels;

/// Three for each LED.
pub type Bytes = &'static [AtomicU8];

/// Whether the bytes hold a frame that is yet to be shown. They are left alone until it has been.
static IS_WHOLE: AtomicBool = AtomicBool::new(false);

pub struct Receiver {
    bytes: Bytes,
    header: [u8; 6],
    /// The last bytes, while it looks for a header.
    latest: [u8; 6],
    /// How many bytes of a frame have come, once its header has.
    filled: Option<usize>,
}

impl Receiver {
    pub fn new(bytes: Bytes) -> Self {
        let [high, low] = ((bytes.len() / 3 - 1) as u16).to_be_bytes();
        let header = [b'A', b'd', b'a', high, low, high ^ low ^ 0x55];
        Self { bytes, header, latest: [0; 6], filled: None }
    }

    /// Returns false if there is no room for the byte yet.
    pub fn take(&mut self, byte: u8) -> bool {
        match self.filled {
            Some(_) if is_waiting() => return false,
            Some(filled) => {
                self.bytes.get(filled).inspect(|place| place.store(byte, Relaxed));
                self.filled = Some(filled + 1);
                if filled + 1 == self.bytes.len() {
                    self.start_over();
                    IS_WHOLE.store(true, Release);
                }
            }
            None => {
                let [_, b, c, d, e, f] = self.latest;
                self.latest = [b, c, d, e, f, byte];
                self.filled = (self.latest == self.header).then_some(0);
            }
        }
        true
    }

    pub fn is_in_frame(&self) -> bool {
        self.filled.is_some()
    }

    /// Forgets a frame that has broken off.
    pub fn start_over(&mut self) {
        (self.latest, self.filled) = ([0; 6], None);
    }
}

pub fn is_waiting() -> bool {
    IS_WHOLE.load(Acquire)
}

/// Gives `show` the frame that is waiting, if there is one.
pub fn take_frame(bytes: Bytes, show: impl FnOnce(&mut dyn Iterator<Item = Levels>)) -> bool {
    let is_waiting = is_waiting();
    if is_waiting {
        let levels =
            |led: &[AtomicU8; 3]| led.each_ref().map(|it| u16::from(it.load(Relaxed)) << 8);
        show(&mut bytes.as_chunks().0.iter().map(levels));
        IS_WHOLE.store(false, Release);
    }
    is_waiting
}
