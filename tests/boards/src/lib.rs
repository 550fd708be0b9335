//! Emulated boards, for the tests and the benchmarks. Whatever goes wrong here panics.

pub mod costs;
pub mod pico;
pub mod program;
pub mod pulses;
pub mod qemu;

use std::fs::File;

/// Holds the firmware's build folder until it is dropped. Every build writes the same files.
fn build_lock() -> File {
    let folder = raystrip_uf2::firmware_folder().join("target");
    std::fs::create_dir_all(&folder).unwrap();
    let lock = File::create(folder.join("boards.lock")).unwrap();
    lock.lock().unwrap();
    lock
}

/// Builds firmware as `cargo uf2` does.
pub fn build(firmware: &raystrip_uf2::Firmware) -> Result<raystrip_uf2::Image, String> {
    let _lock = build_lock();
    firmware.build()
}
