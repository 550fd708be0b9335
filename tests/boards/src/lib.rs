//! Emulated boards, for the tests and the benchmarks. Whatever goes wrong here panics.

mod calls;
pub mod ceilings;
pub mod costs;
pub mod models;
pub mod pico;
pub mod pico2;
pub mod program;
pub mod proof;
pub mod pulses;
pub mod qemu;
pub mod timing;
pub mod usb;

use raystrip::SceneFile;
use raystrip::board::{BOARDS, BoardKind, Playlist, Tuning};
use raystrip_uf2::{Build::Reproducible, Image};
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

/// The player that `raystrip flash` writes, with its symbols. Those come from building it again, once, which
/// has to give the same bytes.
pub fn shipped_player(board: &'static BoardKind) -> &'static Image {
    static BUILT: [OnceLock<Image>; BOARDS.len()] = [const { OnceLock::new() }; _];
    let build = || {
        let _lock = build_lock();
        raystrip_uf2::player::build(board).unwrap_or_else(|error| panic!("{error}"))
    };
    let player = BUILT[BOARDS.iter().position(|it| it.id == board.id).unwrap()].get_or_init(build);
    let shipped = std::fs::read(raystrip_uf2::player::folder().join(format!("{}.bin", board.id)));
    let advice = "is of other sources or another Rust: run `cargo players`";
    assert!(player.program == shipped.unwrap(), "the {}'s player {advice}", board.name);
    player
}

/// What `raystrip flash` writes for scenes that play so many milliseconds each, on the usual pin and with
/// no fade.
pub fn flash(
    board: &'static BoardKind,
    scenes: &[SceneFile],
    tuning: Tuning,
    each: u32,
) -> Vec<u8> {
    let (each_millis, flash) = (Some(each), Some(board.flash));
    let playlist = Playlist { fade_millis: 0, each_millis, tuning, flash, ..Playlist::new(scenes) };
    playlist.uf2(board, &shipped_player(board).program).unwrap()
}

/// Builds firmware as `cargo uf2` does.
pub fn build(firmware: &raystrip_uf2::Firmware) -> Result<Image, String> {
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
