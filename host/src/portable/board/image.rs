//! Scenes as an image: the one encoding for boards.

use super::{Board, BoardKind, PLAYER};
use crate::error::{Error, Result};
use crate::scene::{SceneFile, in_dimension};
use raystrip_core::internal::{self, Footprint};
use raystrip_core::{Chip, Fixed, Strip};

/// More than a scene takes in an image besides its lists, with the image's seal.
const HEAD_BYTES: usize = 1024;

/// One scene of an image.
pub struct Entry {
    pub bytes: Vec<u8>,
    pub footprint: Footprint,
    /// Of each of its lists.
    pub lengths: Vec<usize>,
}

impl BoardKind {
    /// The image of some scenes, if its player can play them from so many bytes of flash.
    pub fn image(&self, scenes: &[SceneFile], flash: Option<usize>) -> Result<Vec<u8>> {
        self.playing(flash).image(scenes, PLAYER)
    }
}

impl Board {
    /// Compiles a playlist for this board, as bytes for [`SceneImage::load`](raystrip_core::SceneImage::load).
    /// `player` is any number by which the firmware knows its own images. What any scene says of the
    /// wiring holds for all, and the lowest current limit that is given wins.
    ///
    /// ```
    /// use raystrip::core::{Fixed, SceneImage};
    /// use raystrip::{Board, SceneFile};
    ///
    /// let scenes = [SceneFile::open("flatland")?, SceneFile::open("orbit")?];
    /// let bytes = Board::PICO.image(&scenes, 7)?;
    /// let orbit = SceneImage::load(&bytes, 7)?.entries().nth(1).unwrap();
    /// assert_eq!(orbit.scene::<Fixed, 3>()?.size(), [144, 1, 1]);
    /// # Ok::<(), raystrip::Error>(())
    /// ```
    ///
    /// # Errors
    /// There are no scenes, one is wrong, two disagree on the wiring, or they do not fit the board's
    /// flash, RAM or number type.
    pub fn image(&self, scenes: &[SceneFile], player: u32) -> Result<Vec<u8>> {
        if scenes.is_empty() {
            return Err(Error::new("an image takes a scene or more"));
        }
        let mut contents = Vec::new();
        for file in SceneFile::wired_alike(scenes)?.iter() {
            contents.extend(self.entry(file, true, contents.len())?.bytes);
        }
        Ok(sealed(&contents, player))
    }

    /// The `earlier` bytes of flash are taken.
    pub(super) fn entry(&self, file: &SceneFile, has_leds: bool, earlier: usize) -> Result<Entry> {
        if cfg!(target_endian = "big") {
            return Err(Error::new("an image takes a little-endian computer"));
        }
        let leds = if has_leds { file.wired_strip()?.wire_count() } else { 0 };
        // It takes rendering, so it waits until the scene is known to fit.
        let strip = || if has_leds { file.strip() } else { Ok(Strip::new(Chip::Ws2812b, [1; 3])?) };
        let has_room = |footprint: &Footprint| {
            let stored_bytes = earlier + HEAD_BYTES + footprint.stored_bytes;
            self.check(&Footprint { stored_bytes, ..*footprint }, leds, file.dimensions())
        };
        let (file, duration) = (file.recentered(!self.has_floats).0, file.duration());
        let mut bytes = Vec::new();
        let out: &mut dyn FnMut(&[u8]) = &mut |more| bytes.extend(more);
        macro_rules! write_in {
            ($number:ty, $n:ident) => {{
                let (stored, _) = file.compile_within::<$number, $n>(&has_room)?;
                let scene = stored.scene();
                internal::write_entry((&scene, &strip()?, duration), out);
                (
                    internal::footprint(&scene),
                    internal::list_lengths(internal::records(&scene)).collect(),
                )
            }};
        }
        let (footprint, lengths) = in_dimension!(file.dimensions(), |N| if self.has_floats {
            write_in!(f32, N)
        } else {
            write_in!(Fixed, N)
        });
        Ok(Entry { bytes, footprint, lengths })
    }
}

pub fn sealed(contents: &[u8], player: u32) -> Vec<u8> {
    [&internal::seal(contents, player), contents].concat()
}
