//! Turns scenes into Rust constants or into an image, so that firmware can keep them in flash.

mod image;
mod literal;

use crate::error::{Error, Result};
use crate::scene::{SceneFile, in_dimension, starvation};
pub(crate) use image::sealed;
use literal::Literal;
use raystrip_core::internal::{self, Footprint};
use raystrip_core::{Fixed, Led, Scalar, Strip};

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
    has_floats: bool,
    flash: usize,
    ram: usize,
    cores: usize,
}

/// A scene as source code, and the memory that it will take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Baked {
    /// Items to `include!` in a crate that depends on the same version of `raystrip-core`:
    ///
    /// - `SCENE`, a `Scene<'static, Number, DIMENSIONS>`
    /// - `Stage`, the type of a stage with just enough room to pose it
    /// - `STRIP`, and its `CHIP` and number of `LEDS`, unless it is for a display
    pub source: String,
    /// The bytes of the scene's records.
    pub flash_bytes: usize,
    /// The bytes of a stage for each core, and of the buffers for the LEDs.
    pub ram_bytes: usize,
    /// The scene's [warnings](SceneFile::warnings), and one if the current limit leaves nearly no light.
    pub warnings: Vec<String>,
}

/// What the Pico firmware keeps for its code, part of which runs from RAM, and for its stacks.
const KEPT_FLASH: usize = 160 << 10;
const KEPT_RAM: usize = 112 << 10;

/// Besides its [`Led`], each LED has a pixel on its way between cores and bytes on their way out.
const BYTES_PER_LED: usize = size_of::<Led>() + 6 + 5;

impl Board {
    /// The Raspberry Pi Pico, in fixed point.
    pub const PICO: Self =
        Self::new("Pico", (2 << 20) - KEPT_FLASH, (256 << 10) - KEPT_RAM).with_cores(2);

    /// The Raspberry Pi Pico 2, in `f32`.
    pub const PICO_2: Self = Self::new("Pico 2", (4 << 20) - KEPT_FLASH, (512 << 10) - KEPT_RAM)
        .with_cores(2)
        .with_floats();

    /// A board that renders in fixed point on one core, with so many bytes to spare for a scene.
    pub const fn new(name: &'static str, flash: usize, ram: usize) -> Self {
        Self { name, has_floats: false, flash, ram, cores: 1 }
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

    pub(crate) const fn has_floats(&self) -> bool {
        self.has_floats
    }

    /// Compiles a scene for this board. The source holds only numbers, and no text from the scene.
    ///
    /// # Errors
    /// The scene is wrong, or it does not fit the board's flash, RAM or number type.
    pub fn bake(&self, file: &SceneFile) -> Result<Baked> {
        self.bake_with(file, Some(&file.strip()?))
    }

    /// The same for a scene that is drawn on a display, and so has no LEDs.
    ///
    /// # Errors
    /// As for [`bake`](Self::bake).
    pub fn bake_for_display(&self, file: &SceneFile) -> Result<Baked> {
        self.bake_with(file, None)
    }

    fn bake_with(&self, file: &SceneFile, strip: Option<&Strip>) -> Result<Baked> {
        let file = &file.recentered(!self.has_floats).0;
        in_dimension!(file.dimensions(), |N| if self.has_floats {
            self.bake_scene::<f32, N>(file, strip, "f32")
        } else {
            self.bake_scene::<Fixed, N>(file, strip, "Fixed")
        })
    }

    fn bake_scene<S: Scalar + Literal, const N: usize>(
        &self,
        file: &SceneFile,
        strip: Option<&Strip>,
        number: &str,
    ) -> Result<Baked> {
        let leds = strip.map_or(0, Strip::count);
        let (stored, _) = file.compile_within::<S, N>(&|footprint| self.check(footprint, leds))?;
        let scene = stored.scene();
        let footprint = internal::footprint(&scene);
        let [objects, lights] = footprint.stage_capacity;
        let warnings = file.warnings().into_iter().chain(strip.and_then(starvation)).collect();
        let strip = strip.map_or(String::new(), |strip| {
            format!(
                "    pub const LEDS: usize = {leds};
    pub const CHIP: Chip = {};
    pub static STRIP: Strip = strip({});
",
                strip.chip().literal(),
                internal::strip_record(strip).literal(),
            )
        });
        let source = format!(
            "// Baked by raystrip. Change the scene file rather than this.
pub use baked::*;

#[allow(clippy::all, unused)]
mod baked {{
    use raystrip_core::internal::*;
    use raystrip_core::{{Bounds, Chip, Collapse, Fixed, Inline, Scene, Solver, Strip, Vector}};

    pub type Number = {number};
    pub type Stage = raystrip_core::Stage<Number, {N}, Inline<{objects}, 0, {lights}>>;
    pub const DIMENSIONS: usize = {N};
{strip}    pub static SCENE: Scene<'static, Number, {N}> = scene({});

    const fn q(bits: i32) -> Fixed {{
        Fixed::from_bits(bits)
    }}
}}
",
            internal::records(&scene).literal(),
        );
        Ok(Baked {
            source,
            flash_bytes: footprint.stored_bytes,
            ram_bytes: self.ram_for(&footprint, leds),
            warnings,
        })
    }

    fn ram_for(&self, footprint: &Footprint, leds: usize) -> usize {
        self.cores.saturating_mul(footprint.stage_bytes).saturating_add(leds * BYTES_PER_LED)
    }

    /// Whether a scene, or as much of it as has been added, fits beside so many LEDs.
    fn check(&self, footprint: &Footprint, leds: usize) -> Result<()> {
        for (memory, needed, spare) in [
            ("flash", footprint.stored_bytes, self.flash),
            ("RAM", self.ram_for(footprint, leds), self.ram),
        ] {
            if needed > spare {
                return Err(Error::new(format!(
                    "this brings the scene to {needed} bytes of {memory}, and the {} has {spare} to spare",
                    self.name
                )));
            }
        }
        Ok(())
    }
}
