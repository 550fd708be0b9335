//! Where pixels go on a board: strips of LEDs.

mod chip;
mod current;
mod frame;
mod strip;

pub use chip::{Chip, ColorOrder};
pub use frame::{Frame, Led};
pub use strip::{Strip, StripRecord};
