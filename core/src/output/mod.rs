//! Where pixels go on a board: strips of LEDs.

mod chip;
mod color;
mod current;
mod frame;
mod strip;
mod wiring;

pub use chip::{Chip, ColorOrder};
pub use color::FULL_DUTY;
pub use frame::{Fade, Frame, Led};
pub use strip::{Strip, StripRecord};
pub use wiring::{Corner, Wiring};
