//! What a board has to spare for a scene, and whether one fits.

use super::kinds::{BYTES_PER_LED, BoardKind, FLASH, MOST_FLASH, Room, SETUP};
use super::uf2::SECTOR;
use crate::error::{Error, Remedy, Result};
use raystrip_core::internal::Footprint;

/// What the firmware around a baked scene keeps for its code, most of which runs from RAM, and for its stacks.
const KEPT_FLASH: usize = 176 << 10;
const KEPT_RAM: usize = 132 << 10;
/// The code for paints and hazes runs from RAM too, if the scene has any, and so does that for a screen
/// inside the world.
const OPTIONAL_RAM: [usize; 2] = [16 << 10, 10 << 10];
/// A scene's records are put in RAM only if that leaves this much more, which software floats may need.
const SPARE_RAM: usize = 24 << 10;

/// A microcontroller that a scene is baked for.
///
/// In a build script, with this crate's default features off:
///
/// ```
/// use raystrip::{Board, SceneFile};
///
/// let baked = Board::PICO.bake(&SceneFile::open("orbit")?)?;
/// assert!(baked.source.contains("pub static SCENE"));
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Board {
    name: &'static str,
    pub(super) has_floats: bool,
    flash: usize,
    ram: usize,
    cores: usize,
    optional_ram: [usize; 2],
    /// A player is built before its scenes are known, so its RAM is already shared out.
    room: Option<Room>,
    /// Whether its flash is only taken to be the smallest that such a board may have.
    is_flash_assumed: bool,
}

impl BoardKind {
    /// The bytes of flash that such a board may have, from the least up.
    pub fn flash_sizes(&self) -> impl Iterator<Item = usize> + use<> {
        (self.least_flash.ilog2()..=MOST_FLASH.ilog2()).map(|bits| 1 << bits)
    }

    /// The bytes of flash in so many megabytes, if a board can have that many.
    pub fn flash_of(&self, megabytes: &str) -> Result<usize> {
        let sizes = Vec::from_iter(self.flash_sizes());
        let words = Vec::from_iter(sizes.iter().map(|bytes| (bytes >> 20).to_string()));
        let number = megabytes.trim_end_matches(['M', 'B', 'm', 'b', ' ']);
        words.iter().position(|word| word == number).map(|index| sizes[index]).ok_or_else(|| {
            let (name, words) = (self.name, words.join(", "));
            Error::new(format!("the flash is {megabytes}, but a {name}'s is one of {words} MB"))
        })
    }

    /// Its budget with the firmware that is built around one scene, given its bytes of flash if they are known.
    pub const fn baked(&self, flash: Option<usize>) -> Board {
        self.keeping(KEPT_FLASH, flash, None)
    }

    /// The same with the player.
    pub const fn playing(&self, flash: Option<usize>) -> Board {
        self.keeping(SETUP.end - FLASH, flash, Some(self.room))
    }

    const fn keeping(&self, kept: usize, flash: Option<usize>, room: Option<Room>) -> Board {
        let bytes = if let Some(bytes) = flash { bytes } else { self.least_flash };
        // The block that wakes the flash may erase its last sector.
        let kept = kept + if self.has_waking_block { SECTOR } else { 0 };
        Board {
            has_floats: self.has_floats,
            room,
            optional_ram: OPTIONAL_RAM,
            is_flash_assumed: flash.is_none(),
            ..Board::new(self.name, bytes - kept, self.ram - KEPT_RAM)
        }
    }
}

impl Board {
    /// The Raspberry Pi Pico, in fixed point.
    pub const PICO: Self = BoardKind::PICO.baked(Some(BoardKind::PICO.flash));
    /// The Raspberry Pi Pico 2, in `f32`.
    pub const PICO_2: Self = BoardKind::PICO_2.baked(Some(BoardKind::PICO_2.flash));

    /// A board that renders in fixed point on one core, with so many bytes to spare for a scene.
    pub const fn new(name: &'static str, flash: usize, ram: usize) -> Self {
        Self {
            name,
            has_floats: false,
            flash,
            ram,
            cores: 1,
            optional_ram: [0; 2],
            room: None,
            is_flash_assumed: false,
        }
    }

    /// The same board, rendering in `f32`.
    #[must_use]
    pub const fn with_floats(self) -> Self {
        Self { has_floats: true, ..self }
    }

    /// The same board, with a stage for each of so many cores.
    #[must_use]
    pub const fn with_cores(self, cores: usize) -> Self {
        Self { cores, ..self }
    }

    /// Its name in messages.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Whether a scene that has been baked for it leaves room for its records in RAM too.
    pub const fn has_ram_for(&self, baked: &super::Baked) -> bool {
        baked.ram_bytes + baked.flash_bytes + SPARE_RAM <= self.ram
    }

    pub(super) fn ram_for(&self, footprint: &Footprint, leds: usize) -> usize {
        let [paints, inside] = self.optional_ram;
        let code =
            paints * usize::from(footprint.has_paints) + inside * usize::from(footprint.is_inside);
        self.cores.saturating_mul(footprint.stage_bytes).saturating_add(leds * BYTES_PER_LED + code)
    }

    /// Whether a scene, or as much of it as has been added, fits beside so many LEDs.
    pub(super) fn check(
        &self,
        footprint: &Footprint,
        leds: usize,
        dimensions: usize,
    ) -> Result<()> {
        let within = |needed: usize, what: &str, most: usize, whose: &dyn Fn() -> String| {
            let error = || {
                format!(
                    "this brings the scene to {needed} {what}, and the {}{}",
                    self.name,
                    whose()
                )
            };
            if needed <= most { Ok(()) } else { Err(Error::new(error())) }
        };
        let bytes =
            |needed, what, most| within(needed, what, most, &|| format!(" has {most} to spare"));
        let count = |needed, what, most, when| {
            within(needed, what, most, &|| format!("'s player takes {most}{when}"))
        };
        bytes(footprint.stored_bytes, "bytes of flash", self.flash).map_err(|error| {
            let help =
                "that is on the smallest such board; if yours has more, say how many megabytes";
            if self.is_flash_assumed { error.with_remedy(Remedy::FlashSize, help) } else { error }
        })?;
        let Some(room) = self.room else {
            return bytes(self.ram_for(footprint, leds), "bytes of RAM", self.ram);
        };
        let [moving, lights, hazes, paints] = footprint.stage_capacity;
        let of_each = format!(" of each, where things change in {dimensions} dimensions");
        count(leds, "LEDs", room.leds, "")?;
        count(moving, "objects, moving parts or materials", room.moving[dimensions - 2], &of_each)?;
        let where_moving = format!(", where any moves in {dimensions} dimensions");
        count(hazes, "hazes", room.moving[dimensions - 2], &where_moving)?;
        let where_changing = format!(", where any moves or changes in {dimensions} dimensions");
        count(paints, "paints", room.paints[dimensions - 2], &where_changing)?;
        count(lights, "lights", room.lights, ", where things change")
    }
}
