//! How much input is taken on. Each limit is checked before the work or the memory that it guards.
//! A release may raise one, and never lowers it.

use crate::error::{Error, Result};
use std::fmt::Display;

pub const SCENE_BYTES: u64 = 64 << 20;
pub const MODEL_BYTES: u64 = 1 << 30;
pub const MAP_BYTES: u64 = 32 << 20;
pub const TABLE_BYTES: u64 = 1 << 30;

/// For a pipe or a device, whose length shows only by reading it.
pub const STREAM_BYTES: u64 = 64 << 20;

/// In one picture: 1.5 GB of them.
const PIXELS: u64 = 1 << 28;

/// On one wire.
pub const LEDS: u32 = 1 << 16;

/// In the grid of an xLights model, most of which may be empty.
pub const MAP_CELLS: u64 = 1 << 26;

/// In an animation or a history.
pub const FRAMES: u32 = 1_000_000;

/// Instances within instances.
pub const SYMBOL_DEPTH: usize = 64;

/// With every instance and copy expanded. They multiply, so a few lines could otherwise ask for billions.
pub const OBJECTS: u64 = 2_000_000;
pub const KEYFRAMES: u64 = 10_000_000;

/// The same, for what every ray has to go through one by one.
pub const HAZES: u64 = 10_000;
pub const COPIED_LIGHTS: u64 = 10_000;

/// As stored, which is once for all the instances of a body.
pub const PATCHES: u64 = 4_000_000;
pub const TRIANGLES: u64 = 50_000_000;

/// The pixels of a picture with these lengths, unless they are too many.
pub fn pixels(size: &[u32]) -> Result<usize> {
    match size.iter().map(|&length| u64::from(length)).fold(1, u64::saturating_mul) {
        count @ ..=PIXELS => Ok(count as usize),
        count => Err(Error::new(format!(
            "a picture of {count} pixels is more than the limit of {PIXELS}"
        ))),
    }
}

/// `Ok` unless something that is already in memory is longer than the `most` for its kind.
pub fn bytes(name: &dyn Display, length: usize, most: u64) -> Result<()> {
    match length as u64 <= most {
        true => Ok(()),
        false => Err(Error::new(format!(
            "{name} is over the limit of {} MiB for such a file",
            most >> 20
        ))),
    }
}
