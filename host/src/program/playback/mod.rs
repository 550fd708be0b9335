//! What playing a scene needs, on a screen or on LEDs.

mod pace;
mod show;
mod signals;
mod watcher;

pub use pace::Pace;
pub use show::{Act, Show};
use watcher::Watcher;
