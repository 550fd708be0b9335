//! How far long work has come.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::time::Duration;

/// Work shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// A bar on the terminal that appears once the work has proved long, and goes when it ends.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(steps: u64) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(
            ProgressBar::with_draw_target(Some(steps), ProgressDrawTarget::hidden())
                .with_style(style),
        )
    }

    pub fn reach(&self, share: f64) {
        let reached = (share * self.0.length().unwrap_or(0) as f64) as u64;
        self.advance(reached.saturating_sub(self.0.position()) as usize);
    }

    pub fn advance(&self, steps: usize) {
        if self.0.is_hidden() && self.0.elapsed() > PATIENCE {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.inc(steps as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
