//! Each board that the firmware runs on. All that differs between them is here.

use std::ops::Range;

/// Where flash is mapped, on every board.
pub const FLASH: usize = 0x1000_0000;
/// The most that a player's program may take.
const PROGRAM_BYTES: usize = 640 << 10;
/// The setup has a sector to itself after the program, and the image has all the rest.
pub const SETUP: Range<usize> = FLASH + PROGRAM_BYTES..FLASH + PROGRAM_BYTES + 4096;
/// The number by which the players know their own images.
pub const PLAYER: u32 = u32::from_be_bytes(*b"play");

/// A kind of board.
pub struct BoardKind {
    /// On a command line. It is also the firmware's feature for it.
    pub id: &'static str,
    /// In messages.
    pub name: &'static str,
    /// For `--help`.
    pub summary: &'static str,
    /// The Rust target for its processor.
    pub target: &'static str,
    /// The chip's number in a UF2.
    pub family: u32,
    /// What its drive's `INFO_UF2.TXT` calls it.
    pub drive_id: &'static str,
    /// In megahertz, with the default first.
    pub clocks: &'static [u8],
    /// Whether it renders in `f32` rather than fixed point.
    pub has_floats: bool,
    /// Whether a [`Forecast`](super::forecast::Forecast) holds for it.
    pub has_forecast: bool,
    /// In bytes.
    pub flash: usize,
    /// In bytes.
    pub ram: usize,
    /// How its player shares that out.
    pub room: Room,
    /// Its player, prebuilt.
    #[cfg(feature = "portable")]
    pub program: &'static [u8],
}

/// What a player has room for. The firmware is built from these figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// The longest strip.
    pub leds: usize,
    /// In a scene that changes, for each dimension from two: the most objects, moving parts or materials.
    pub moving: [usize; 5],
    /// In a scene that changes, the most lights.
    pub lights: usize,
    /// The stack that a core needs to load and render.
    pub stack_bytes: usize,
}

/// All of them.
pub static BOARDS: [BoardKind; 2] = [
    BoardKind {
        id: "pico",
        name: "Pico",
        summary: "RP2040, in fixed point",
        target: "thumbv6m-none-eabi",
        family: 0xe48b_ff56,
        drive_id: "RPI-RP2",
        // Its rated clock, and the one that it has without raising its core's voltage.
        clocks: &[200, 125],
        has_floats: false,
        has_forecast: true,
        flash: 2 << 20,
        ram: 256 << 10,
        room: Room { leds: 1200, moving: [96, 72, 48, 36, 28], lights: 16, stack_bytes: 14 << 10 },
        #[cfg(feature = "portable")]
        program: include_bytes!("../../../players/pico.bin"),
    },
    BoardKind {
        id: "pico2",
        name: "Pico 2",
        summary: "RP2350, in f32",
        target: "thumbv8m.main-none-eabihf",
        family: 0xe48b_ff59,
        drive_id: "RP2350",
        clocks: &[150],
        has_floats: true,
        has_forecast: false,
        flash: 4 << 20,
        ram: 512 << 10,
        room: Room {
            leds: 4096,
            moving: [512, 384, 256, 192, 160],
            lights: 64,
            stack_bytes: 16 << 10,
        },
        #[cfg(feature = "portable")]
        program: include_bytes!("../../../players/pico2.bin"),
    },
];

impl BoardKind {
    /// The Raspberry Pi Pico.
    pub const PICO: &'static Self = &BOARDS[0];
    /// The Raspberry Pi Pico 2.
    pub const PICO_2: &'static Self = &BOARDS[1];

    /// The one with this [`id`](Self::id), in any case.
    pub fn named(id: &str) -> Option<&'static Self> {
        BOARDS.iter().find(|board| board.id.eq_ignore_ascii_case(id))
    }

    /// Its player's figures as Rust, for the firmware to `include!`.
    pub fn constants(&self) -> String {
        let Room { leds, moving, lights, stack_bytes } = self.room;
        let number = if self.has_floats { "f32" } else { "raystrip_core::Fixed" };
        let image = SETUP.end..FLASH + self.flash;
        format!(
            "pub type Number = {number};
pub const IDENTITY: u32 = {PLAYER};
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
