//! From scenes to a board's flash. Besides what the crate's root names, this is for the program, the
//! firmware's build and the benchmarks; it is no promise.

mod bake;
mod boot_loader;
mod budget;
pub mod forecast;
mod image;
mod kinds;
mod playlist;
mod tuning;
pub mod uf2;

pub use bake::Baked;
pub use boot_loader::boot_loader;
pub use budget::Board;
pub use kinds::{
    BOARDS, BUFFER_SLACK, BYTES_PER_LED, BoardKind, FLASH, MOST_FLASH, PLAYER, Room, SETUP,
    USB_SERIAL, USB_VENDOR,
};
pub use playlist::{Playlist, check_pin};
pub use tuning::Tuning;
