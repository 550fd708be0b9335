//! Frames at a steady rate, until there have been enough or a signal asks for the end.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

/// The longest sleep without a look for a signal.
const NAP: Duration = Duration::from_millis(50);

static SIGNALLED: AtomicBool = AtomicBool::new(false);

/// Yields each frame's time since the first, once that time has come. Frames keep to a fixed grid,
/// so lateness does not add up: a slot that has passed is skipped.
pub struct Pace {
    fps: f64,
    frames_left: Option<u64>,
    start: Option<Instant>,
    next_slot: u64,
}

impl Pace {
    /// Also catches the signals that end a program, so that it can clean up first.
    pub fn new(fps: f64, frames: Option<u64>) -> Result<Self> {
        ctrlc::set_handler(|| SIGNALLED.store(true, Ordering::Relaxed))
            .map_err(|cause| Error::new(format!("cannot catch signals: {cause}")))?;
        Ok(Self { fps, frames_left: frames, start: None, next_slot: 0 })
    }
}

impl Iterator for Pace {
    type Item = Duration;

    fn next(&mut self) -> Option<Duration> {
        let start = *self.start.get_or_insert_with(Instant::now);
        let latest_slot =
            if self.next_slot == 0 { 0 } else { (start.elapsed().as_secs_f64() * self.fps) as u64 };
        let slot = self.next_slot.max(latest_slot);
        let due = Duration::from_secs_f64(slot as f64 / self.fps);
        // The last frame too is shown for its whole slot.
        while let Some(wait) =
            due.checked_sub(start.elapsed()).filter(|_| !SIGNALLED.load(Ordering::Relaxed))
        {
            thread::sleep(wait.min(NAP));
        }
        if SIGNALLED.load(Ordering::Relaxed) || self.frames_left == Some(0) {
            return None;
        }
        (self.next_slot, self.frames_left) = (slot + 1, self.frames_left.map(|left| left - 1));
        Some(due)
    }
}
