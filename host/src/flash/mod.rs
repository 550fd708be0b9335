//! From scenes to a board's flash, with no compiler. The program, the firmware's build and the benchmarks
//! use this; it is no promise.

#[cfg(feature = "program")]
pub(crate) mod drive;
pub mod forecast;
mod player;
mod playlist;
mod tuning;
mod uf2;

pub use player::{FLASH, PROGRAM_BYTES, Player, SETUP};
pub use playlist::{Playlist, check_pin};
pub use tuning::Tuning;

#[cfg(feature = "program")]
impl Player {
    /// The prebuilt program, with its identity as its last four bytes.
    pub(crate) fn program(&self) -> &'static [u8] {
        if *self == Self::PICO {
            include_bytes!("../../players/pico.bin")
        } else {
            include_bytes!("../../players/pico2.bin")
        }
    }
}
