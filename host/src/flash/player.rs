//! What each board's player has room for. The firmware is built from these figures.

use crate::Board;
use std::ops::Range;

/// Where flash is mapped, on both chips.
pub const FLASH: usize = 0x1000_0000;

/// The most that a player's program may take.
pub const PROGRAM_BYTES: usize = 640 << 10;

/// The setup has a sector to itself after the program, and the image has all the rest.
pub const SETUP: Range<usize> = FLASH + PROGRAM_BYTES..FLASH + PROGRAM_BYTES + 4096;

/// The firmware that plays any image on one kind of board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Player {
    /// Its RAM is given out by the counts below, not by bytes.
    pub(super) board: Board,
    flash_bytes: usize,
    /// The chip's number in a UF2.
    pub(super) family: u32,
    /// What its drive's `INFO_UF2.TXT` calls it.
    pub(super) board_id: &'static str,
    /// The longest strip.
    pub leds: usize,
    /// In a scene that changes, for each dimension from two: the most objects, moving parts or materials.
    pub moving: [usize; 5],
    /// In a scene that changes, the most lights.
    pub lights: usize,
    /// The stack that a core needs to load and render.
    pub stack_bytes: usize,
}

impl Player {
    /// The Raspberry Pi Pico's.
    pub const PICO: Self = Self {
        board: board("Pico", 2 << 20),
        flash_bytes: 2 << 20,
        family: 0xe48b_ff56,
        board_id: "RPI-RP2",
        leds: 1200,
        moving: [96, 72, 48, 36, 28],
        lights: 16,
        stack_bytes: 14 << 10,
    };

    /// The Raspberry Pi Pico 2's.
    pub const PICO_2: Self = Self {
        board: board("Pico 2", 4 << 20).with_floats(),
        flash_bytes: 4 << 20,
        family: 0xe48b_ff59,
        board_id: "RP2350",
        leds: 4096,
        moving: [512, 384, 256, 192, 160],
        lights: 64,
        stack_bytes: 16 << 10,
    };

    /// Its board's name in messages.
    pub fn name(&self) -> &'static str {
        self.board.name()
    }

    /// These figures as Rust, for the firmware to `include!`.
    pub fn constants(&self, identity: u32) -> String {
        let Self { leds, moving, lights, stack_bytes, .. } = self;
        let number = if self.board.has_floats() { "f32" } else { "raystrip_core::Fixed" };
        let image = SETUP.end..FLASH + self.flash_bytes;
        format!(
            "pub type Number = {number};
pub const IDENTITY: u32 = {identity};
pub const SETUP: core::ops::Range<usize> = {SETUP:?};
pub const IMAGE: core::ops::Range<usize> = {image:?};
pub const MOST_LEDS: usize = {leds};
pub const MOVING: [usize; 5] = {moving:?};
pub const LIGHTS: usize = {lights};
pub const STACK_BYTES: usize = {stack_bytes};
"
        )
    }
}

const fn board(name: &'static str, flash_bytes: usize) -> Board {
    Board::new(name, FLASH + flash_bytes - SETUP.end, usize::MAX)
}
