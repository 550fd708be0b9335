//! Each board that the firmware runs on. All that differs between them is here.

use raystrip_core::Led;
use std::ops::Range;

/// Where flash is mapped, on every board.
pub const FLASH: usize = 0x1000_0000;
/// The most that a player's program may take.
const PROGRAM_BYTES: usize = 576 << 10;
/// The setup has a sector to itself after the program, and the image has all the rest.
pub const SETUP: Range<usize> = FLASH + PROGRAM_BYTES..FLASH + PROGRAM_BYTES + 4096;
/// The most flash that either chip can address.
pub const MOST_FLASH: usize = 16 << 20;
/// The number by which the players know their own images.
pub const PLAYER: u32 = u32::from_be_bytes(*b"play");

/// Raspberry Pi's vendor ID, which any board with its chips may use with their standard product IDs.
pub const USB_VENDOR: u16 = 0x2e8a;
/// A player's serial number. Of a device's strings, it is the one that every system passes on.
pub const USB_SERIAL: &str = "raystrip";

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
    /// The product ID of a serial port on its chip.
    pub usb_product: u16,
    /// In megahertz, with the default first.
    pub clocks: &'static [u8],
    /// Whether it renders in `f32` rather than fixed point.
    pub has_floats: bool,
    /// Whether a [`Forecast`](super::forecast::Forecast) holds for it.
    pub has_forecast: bool,
    /// Whether its program starts with a loader that sets up the flash. Otherwise the ROM does that.
    pub has_boot_loader: bool,
    /// Whether its UF2 has to start with a block that wakes the flash, for erratum RP2350-E10.
    pub has_waking_block: bool,
    /// The bytes on Raspberry Pi's own board.
    pub flash: usize,
    /// The fewest bytes on any board with its chip that pico-sdk lists. They all show the same drive.
    pub least_flash: usize,
    /// Where flash is mapped again, around the cache.
    pub uncached_flash: usize,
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
    /// In a scene that changes, for each dimension from two: the most objects, hazes, moving parts or materials.
    pub moving: [usize; 5],
    /// The same for paints.
    pub paints: [usize; 5],
    /// In a scene that changes, the most lights.
    pub lights: usize,
    /// Each core's stack, besides core 0's stage.
    pub stack_bytes: [usize; 2],
    /// The RAM that the LEDs' buffers and the playing scene share.
    pub pool_bytes: usize,
}

impl Room {
    /// Each LED takes the buffers of any firmware, three bytes on their way in from USB, and four of the
    /// frame that a fade starts from.
    const BYTES_PER_LED: usize = BYTES_PER_LED + 3 + 4;

    /// The largest scene that is copied to RAM beside so many LEDs.
    pub const fn scene_bytes(&self, leds: usize) -> usize {
        self.pool_bytes.saturating_sub(leds * Self::BYTES_PER_LED + BUFFER_SLACK)
    }
}

/// Besides its [`Led`], each LED has a pixel on its way between cores and bytes on their way out.
pub const BYTES_PER_LED: usize = size_of::<Led>() + 6 + 5;
/// What a frame's head and tail and the buffers' alignment add to those.
pub const BUFFER_SLACK: usize = 32;

/// All of them.
pub static BOARDS: [BoardKind; 2] = [
    BoardKind {
        id: "pico",
        name: "Pico",
        summary: "RP2040, in fixed point",
        target: "thumbv6m-none-eabi",
        family: 0xe48b_ff56,
        drive_id: "RPI-RP2",
        usb_product: 0x000a,
        // Its rated clock, and the one that it has without raising its core's voltage.
        clocks: &[200, 125],
        has_floats: false,
        has_forecast: true,
        has_boot_loader: true,
        has_waking_block: false,
        flash: 2 << 20,
        least_flash: 1 << 20,
        uncached_flash: 0x1300_0000,
        ram: 256 << 10,
        room: Room {
            leds: 1200,
            moving: [96, 72, 48, 36, 28],
            paints: [32, 24, 16, 12, 8],
            lights: 16,
            stack_bytes: [17 << 10, 7 << 10],
            pool_bytes: 48 << 10,
        },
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
        usb_product: 0x0009,
        clocks: &[150],
        has_floats: true,
        has_forecast: false,
        has_boot_loader: false,
        has_waking_block: true,
        flash: 4 << 20,
        least_flash: 2 << 20,
        uncached_flash: 0x1400_0000,
        ram: 512 << 10,
        room: Room {
            leds: 4096,
            moving: [512, 384, 256, 192, 160],
            paints: [128, 96, 64, 48, 32],
            lights: 64,
            stack_bytes: [17 << 10, 15 << 10],
            pool_bytes: 184 << 10,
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
        let Room { leds, moving, paints, lights, stack_bytes, pool_bytes } = self.room;
        let number = if self.has_floats { "f32" } else { "raystrip_core::Fixed" };
        let (image, product) = (SETUP.end..FLASH + MOST_FLASH, self.usb_product);
        let (most_scene_bytes, bytes_per_led) = (self.room.scene_bytes(0), Room::BYTES_PER_LED);
        format!(
            "pub type Number = {number};
pub const IDENTITY: u32 = {PLAYER};
pub const SETUP: core::ops::Range<usize> = {SETUP:?};
pub const IMAGE: core::ops::Range<usize> = {image:?};
pub const MOST_LEDS: usize = {leds};
pub const MOVING: [usize; 5] = {moving:?};
pub const PAINTS: [usize; 5] = {paints:?};
pub const LIGHTS: usize = {lights};
pub const STACK_BYTES: [usize; 2] = {stack_bytes:?};
pub const POOL_BYTES: usize = {pool_bytes};
pub const fn scene_bytes(leds: usize) -> usize {{ {most_scene_bytes} - leds * {bytes_per_led} }}
pub const USB_IDS: [u16; 2] = [{USB_VENDOR}, {product}];
pub const USB_SERIAL: &str = {USB_SERIAL:?};
"
        )
    }
}
