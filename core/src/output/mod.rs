//! Where pixels go on a board: strips of LEDs, and displays.

mod chip;
mod current;
mod display;
mod frame;
mod strip;

pub use chip::{Chip, ColorOrder};
pub use frame::{Frame, Led};
pub use strip::{Strip, StripRecord};
