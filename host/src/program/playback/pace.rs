//! Frames at a steady rate, until there have been enough or a signal asks for the end.

use super::signals;
use crate::error::Result;
use std::thread;
use std::time::{Duration, Instant};

/// The longest sleep without a look for a signal.
const NAP: Duration = Duration::from_millis(50);

/// Yields each frame's time since the first, once that time has come. Frames keep to a fixed grid,
/// so lateness does not add up: a slot that has passed is skipped.
pub struct Pace {
    wanted_fps: f64,
    fps: f64,
    frames_left: Option<u64>,
    start: Option<Instant>,
    /// The time of the grid's first slot.
    origin: Duration,
    next_slot: u64,
}

impl Pace {
    /// Also catches the signals that end a program, so that it can clean up first.
    pub fn new(fps: f64, frames: Option<u64>) -> Result<Self> {
        signals::catch()?;
        let origin = Duration::ZERO;
        Ok(Self { wanted_fps: fps, fps, frames_left: frames, start: None, origin, next_slot: 0 })
    }

    /// Goes no faster than this from now on. Returns whether that is a new rate, and below the one wanted.
    pub fn hold_to(&mut self, fastest: f64) -> bool {
        let fps = self.wanted_fps.min(fastest);
        if fps == self.fps {
            return false;
        }
        let last_slot = self.next_slot.saturating_sub(1);
        self.origin += Duration::from_secs_f64(last_slot as f64 / self.fps);
        (self.fps, self.next_slot) = (fps, self.next_slot - last_slot);
        fps < self.wanted_fps
    }
}

impl Iterator for Pace {
    type Item = Duration;

    fn next(&mut self) -> Option<Duration> {
        let start = *self.start.get_or_insert_with(Instant::now);
        let on_grid = start.elapsed().saturating_sub(self.origin).as_secs_f64();
        let latest_slot = if self.next_slot == 0 { 0 } else { (on_grid * self.fps) as u64 };
        let slot = self.next_slot.max(latest_slot);
        let due = self.origin + Duration::from_secs_f64(slot as f64 / self.fps);
        // The last frame too is shown for its whole slot.
        while let Some(wait) = due.checked_sub(start.elapsed()).filter(|_| !signals::has_come()) {
            thread::sleep(wait.min(NAP));
        }
        if signals::has_come() || self.frames_left == Some(0) {
            return None;
        }
        (self.next_slot, self.frames_left) = (slot + 1, self.frames_left.map(|left| left - 1));
        Some(due)
    }
}
