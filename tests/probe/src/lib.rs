//! Casts hard rays at single patches, for an emulator to count what they take.

#![no_std]

mod cases;
pub mod entries;
mod newton;
mod search;

pub use cases::{Case, Family};
use newton::newton;
pub use search::dearest;
