//! A scene's image as Rust source, for firmware that is built around it.

use super::Board;
use super::image::{Entry, sealed};
use crate::error::Result;
use crate::scene::{SceneFile, starvation};
use raystrip_core::Strip;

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
    /// The bytes of a stage for each core and of the buffers for the LEDs. On a Pico, the code for paints and
    /// hazes counts too, if it has any.
    pub ram_bytes: usize,
    /// Whether it has paints or hazes.
    pub has_paints: bool,
    /// Whether its LEDs hang inside its world. On a Pico, the code for that counts as RAM too.
    pub is_inside: bool,
    /// The scene's [warnings](SceneFile::warnings), and one if the current limit leaves nearly no light.
    pub warnings: Vec<String>,
}

impl Board {
    /// Compiles a scene for this board. The source holds only numbers, and no text from the scene.
    ///
    /// # Errors
    /// The scene is wrong, or it does not fit the board's flash, RAM or number type.
    pub fn bake(&self, file: &SceneFile) -> Result<Baked> {
        self.bake_with(file, Some(&file.wired_strip()?))
    }

    /// The same for a scene that is drawn on a display, and so has no LEDs.
    ///
    /// # Errors
    /// As for [`bake`](Self::bake).
    pub fn bake_for_display(&self, file: &SceneFile) -> Result<Baked> {
        self.bake_with(file, None)
    }

    fn bake_with(&self, file: &SceneFile, strip: Option<&Strip>) -> Result<Baked> {
        let leds = strip.map_or(0, Strip::wire_count);
        let Entry { bytes, footprint, lengths } = self.entry(file, strip.is_some(), 0)?;
        let (number, dimensions) =
            (if self.has_floats { "f32" } else { "Fixed" }, file.dimensions());
        let ([objects, lights, hazes, paints], image) =
            (footprint.stage_capacity, sealed(&bytes, 0));
        let lengths = Vec::from_iter(lengths.iter().map(usize::to_string)).join(", ");
        let image = String::from_iter(image.iter().map(|byte| format!("\\x{byte:02x}")));
        let wiring = strip.map_or(String::new(), |strip| {
            format!(
                "    pub const LEDS: usize = {leds};
    pub const CHIP: Chip = Chip::{:?};
    pub static STRIP: Strip = IMAGE.strip();
",
                strip.chip()
            )
        });
        let source = format!(
            "// Baked by raystrip. Change the scene file rather than this.
pub use baked::*;

#[allow(clippy::all, unused, unsafe_code)]
mod baked {{
    use raystrip_core::{{Chip, Fixed, Scene, Strip, internal::BakedImage, room}};

    pub type Number = {number};
    pub type Stage = raystrip_core::Stage<Number, DIMENSIONS, room!(objects: {objects}, lights: {lights}, hazes: {hazes}, paints: {paints})>;
    pub const DIMENSIONS: usize = {dimensions};
{wiring}    pub static SCENE: Scene<'static, Number, DIMENSIONS> = IMAGE.scene();

    // SAFETY: the type holds no pointers. The compiler checks its size, and that each value is valid.
    static IMAGE: BakedImage<Number, DIMENSIONS, {lengths}> =
        unsafe {{ core::mem::transmute(*b\"{image}\") }};
}}
"
        );
        Ok(Baked {
            source,
            flash_bytes: footprint.stored_bytes,
            ram_bytes: self.ram_for(&footprint, leds),
            has_paints: footprint.has_paints,
            is_inside: footprint.is_inside,
            warnings: file.warnings().into_iter().chain(strip.and_then(starvation)).collect(),
        })
    }
}
