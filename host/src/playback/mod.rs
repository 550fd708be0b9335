//! What playing a scene needs, on a screen or on LEDs.

mod live;
mod pace;
mod signals;

pub use live::LiveScene;
pub use pace::Pace;
