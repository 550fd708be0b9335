//! The firmware built as a player.

use crate::{Firmware, Image, firmware_folder};
use raystrip::board::{BoardKind, FLASH, SETUP};
use std::path::PathBuf;

/// Builds a board's player from the sources as they are now.
pub fn build(board: &'static BoardKind) -> Result<Image, String> {
    let firmware = Firmware { board, features: vec!["player".into()], ..Firmware::of("any") };
    let player = firmware.build()?;
    if FLASH + player.program.len() > SETUP.start {
        return Err(format!("the {}'s player reaches into its setup", board.name));
    }
    Ok(player)
}

/// Where the host crate keeps the prebuilt players.
pub fn folder() -> PathBuf {
    firmware_folder().with_file_name("players")
}
