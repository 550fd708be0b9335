//! From scenes to a board's flash. Besides what the crate's root names, this is for the program, the
//! firmware's build and the benchmarks; it is no promise.

mod bake;
mod budget;
pub mod forecast;
mod image;
mod kinds;
mod playlist;
mod tuning;
mod uf2;

pub use bake::Baked;
pub use budget::Board;
pub use kinds::{BOARDS, BoardKind, FLASH, PLAYER, Room, SETUP};
pub use playlist::{Playlist, check_pin};
pub use tuning::Tuning;
