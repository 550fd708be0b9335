//! Emulated boards, for the tests and the benchmarks. Whatever goes wrong here panics.

mod calls;
pub mod costs;
pub mod pico;
pub mod pico2;
pub mod program;
pub mod proof;
pub mod pulses;
pub mod qemu;

use raystrip::SceneFile;
use raystrip::board::{BoardKind, Playlist, Tuning};
use raystrip_uf2::{Build::Reproducible, player::Built};
use std::fs::File;
use std::sync::OnceLock;

/// Holds the firmware's build folder until it is dropped. Every build writes the same files.
fn build_lock() -> File {
    let folder = Reproducible.folder();
    std::fs::create_dir_all(&folder).unwrap();
    let lock = File::create(folder.join("boards.lock")).unwrap();
    lock.lock().unwrap();
    lock
}

/// Builds a board's player from the sources as they are, with its symbols.
pub fn build_player_of(board: &'static BoardKind) -> Built {
    let _lock = build_lock();
    raystrip_uf2::player::build(board).unwrap_or_else(|error| panic!("{error}"))
}

/// The Pico's, which is built once.
pub fn build_player() -> &'static Built {
    static BUILT: OnceLock<Built> = OnceLock::new();
    BUILT.get_or_init(|| build_player_of(BoardKind::PICO))
}

/// What `raystrip flash` would write with that player, for scenes on the usual pin.
pub fn flash(player: &Built, scenes: &[SceneFile]) -> Vec<u8> {
    flash_tuned(player, scenes, Tuning::default())
}

/// The same with another clock or solver.
pub fn flash_tuned(player: &Built, scenes: &[SceneFile], tuning: Tuning) -> Vec<u8> {
    let playlist = Playlist { scenes, pin: 15, button: None, each_millis: Some(1000), tuning };
    playlist.uf2(BoardKind::PICO, &player.program).unwrap()
}

/// Builds firmware as `cargo uf2` does.
pub fn build(firmware: &raystrip_uf2::Firmware) -> Result<raystrip_uf2::Image, String> {
    let _lock = build_lock();
    firmware.build()
}

/// Links the firmware's rendering path against a panic handler that does not exist. The error is what
/// the build said.
pub fn link_without_panics(board: &BoardKind, features: &str) -> Result<Vec<u8>, String> {
    let (_lock, mut cargo) = (build_lock(), Reproducible.cargo(board.target));
    cargo.args(["--bin", "never-panics", "--no-default-features"]);
    let output = cargo.args(["--features", board.id, "--features", features]).output().unwrap();
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Reproducible.read(board.target, "never-panics")
}
