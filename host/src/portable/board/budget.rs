//! What a board has to spare for a scene, and whether one fits.

use super::kinds::{BoardKind, FLASH, Room, SETUP};
use crate::error::{Error, Result};
use raystrip_core::Led;
use raystrip_core::internal::Footprint;

/// What the firmware around a baked scene keeps for its code, part of which runs from RAM, and for its stacks.
const KEPT_FLASH: usize = 160 << 10;
const KEPT_RAM: usize = 112 << 10;
/// Besides its [`Led`], each LED has a pixel on its way between cores and bytes on their way out.
const BYTES_PER_LED: usize = size_of::<Led>() + 6 + 5;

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
    /// A player is built before its scenes are known, so its RAM is already shared out.
    room: Option<Room>,
}

impl BoardKind {
    /// Its budget with the firmware that is built around one scene.
    pub const fn baked(&self) -> Board {
        let (name, has_floats) = (self.name, self.has_floats);
        Board {
            name,
            has_floats,
            flash: self.flash - KEPT_FLASH,
            ram: self.ram - KEPT_RAM,
            cores: 2,
            room: None,
        }
    }

    /// Its budget with the player.
    pub const fn playing(&self) -> Board {
        Board { flash: FLASH + self.flash - SETUP.end, room: Some(self.room), ..self.baked() }
    }
}

impl Board {
    /// The Raspberry Pi Pico, in fixed point.
    pub const PICO: Self = BoardKind::PICO.baked();
    /// The Raspberry Pi Pico 2, in `f32`.
    pub const PICO_2: Self = BoardKind::PICO_2.baked();

    /// A board that renders in fixed point on one core, with so many bytes to spare for a scene.
    pub const fn new(name: &'static str, flash: usize, ram: usize) -> Self {
        Self { name, has_floats: false, flash, ram, cores: 1, room: None }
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

    pub(super) fn ram_for(&self, footprint: &Footprint, leds: usize) -> usize {
        self.cores.saturating_mul(footprint.stage_bytes).saturating_add(leds * BYTES_PER_LED)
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
        bytes(footprint.stored_bytes, "bytes of flash", self.flash)?;
        let Some(room) = self.room else {
            return bytes(self.ram_for(footprint, leds), "bytes of RAM", self.ram);
        };
        let [moving, lights] = footprint.stage_capacity;
        let of_each = format!(" of each, where things change in {dimensions} dimensions");
        count(leds, "LEDs", room.leds, "")?;
        count(moving, "objects, moving parts or materials", room.moving[dimensions - 2], &of_each)?;
        count(lights, "lights", room.lights, ", where things change")
    }
}
