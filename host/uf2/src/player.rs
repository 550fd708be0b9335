//! The firmware built as a player.

use crate::{Firmware, Image, firmware_folder};
use raystrip::board::{BoardKind, FLASH, SETUP};
use std::path::PathBuf;

/// A player that has just been built.
pub struct Built {
    /// With its symbols, for a debugger.
    pub elf: Vec<u8>,
    /// Its flash from the start: what the host crate ships.
    pub program: Vec<u8>,
}

/// Builds a board's player from the sources as they are now.
pub fn build(board: &'static BoardKind) -> Result<Built, String> {
    let firmware = Firmware { board, features: vec!["player".into()], ..Firmware::of("any") };
    let Image { elf, uf2, .. } = firmware.build()?;
    // The firmware leaves no gap in flash, so the blocks' payloads are all of it.
    let program = Vec::from_iter(uf2.chunks(512).flat_map(|block| &block[32..][..256]).copied());
    if FLASH + program.len() > SETUP.start {
        return Err(format!("the {}'s player reaches into its setup", board.name));
    }
    Ok(Built { elf, program })
}

/// Where the host crate keeps the prebuilt players.
pub fn folder() -> PathBuf {
    firmware_folder().with_file_name("players")
}
