//! The firmware built as a player, and the identity that ties a build to its sources.

use crate::{Board, Image, firmware_folder};
use crc::{CRC_32_ISO_HDLC, Crc};
use std::path::PathBuf;
use std::{fs, io};

/// What a player is built from, within the project.
const SOURCES: [&str; 9] = [
    "core/Cargo.toml",
    "core/src",
    "examples/firmware/.cargo/config.toml",
    "examples/firmware/Cargo.lock",
    "examples/firmware/Cargo.toml",
    "examples/firmware/build.rs",
    "examples/firmware/memory",
    "examples/firmware/src",
    "host/src/flash/player.rs",
];

/// A player that has just been built.
pub struct Built {
    /// With its symbols, for a debugger.
    pub elf: Vec<u8>,
    /// Its flash from the start, and then its identity: what the host crate ships.
    pub program: Vec<u8>,
}

/// Builds a board's player from the sources as they are now.
pub fn build(board: Board) -> Result<Built, String> {
    let identity = identity().map_err(|cause| format!("cannot read the sources: {cause}"))?;
    let settings = [("RAYSTRIP_PLAYER", identity.to_string().into())];
    let Image { elf, uf2, .. } = board.build(&"any scene", "player", &settings)?;
    // The firmware leaves no gap in flash, so the blocks' payloads are all of it.
    let payloads = uf2.chunks(512).flat_map(|block| &block[32..][..256]);
    Ok(Built { elf, program: payloads.copied().chain(identity.to_le_bytes()).collect() })
}

/// Where the host crate keeps the prebuilt players.
pub fn folder() -> PathBuf {
    project().join("host").join("players")
}

/// A checksum of the sources' text, whichever way a checkout ends its lines.
pub fn identity() -> io::Result<u32> {
    let checksum = Crc::<u32>::new(&CRC_32_ISO_HDLC);
    let (mut digest, mut paths) =
        (checksum.digest(), SOURCES.map(|it| project().join(it)).to_vec());
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            let entries = fs::read_dir(&path)?.map(|entry| Ok(entry?.path()));
            let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
            // Not what an editor or a file manager leaves about.
            entries.retain(|it| {
                it.is_dir() || it.extension().is_some_and(|end| end == "rs" || end == "x")
            });
            entries.sort();
            paths.extend(entries);
        } else {
            digest.update(fs::read_to_string(&path)?.replace('\r', "").as_bytes());
        }
    }
    Ok(digest.finalize())
}

fn project() -> PathBuf {
    firmware_folder().ancestors().nth(2).unwrap_or(".".as_ref()).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shipped_players_are_built_from_these_sources() {
        for name in ["pico.bin", "pico2.bin"] {
            let program = fs::read(folder().join(name)).unwrap();
            let is_fresh = program.ends_with(&identity().unwrap().to_le_bytes());
            assert!(is_fresh, "{name} is older than its sources: run `cargo players`");
            assert!(program.len() <= 640_000, "{name} has {} bytes", program.len());
            let has_path = program.windows(4).any(|text| text == b"src/" || text == b"src\\");
            assert!(!has_path, "{name} names files on the computer that built it");
        }
    }
}
