//! What playing a scene needs, on a screen or on LEDs.

mod pace;
mod signals;
mod watcher;

pub use pace::Pace;
pub use watcher::Watcher;
