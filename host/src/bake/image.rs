//! Scenes as one image, for firmware that is built once and loads them at run time.

use super::Board;
use crate::error::{Error, Result};
use crate::scene::{SceneFile, in_dimension};
use raystrip_core::Fixed;
use raystrip_core::internal::{self, Footprint};

/// More than a scene takes in an image besides its lists, with the image's seal.
const HEAD_BYTES: usize = 1024;

/// Checks the footprint of a scene, or of as much of it as has been added.
pub type HasRoom<'a> = &'a dyn Fn(&SceneFile, &Footprint) -> Result<()>;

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
        self.image_within(scenes, player, &|_, _| Ok(()))
    }

    pub(crate) fn image_within(
        &self,
        scenes: &[SceneFile],
        player: u32,
        has_room: HasRoom<'_>,
    ) -> Result<Vec<u8>> {
        if scenes.is_empty() || cfg!(target_endian = "big") {
            return Err(Error::new("an image takes a scene or more, and a little-endian computer"));
        }
        let mut contents = Vec::new();
        for file in &SceneFile::wired_alike(scenes)? {
            let (strip, earlier) = (file.strip()?, contents.len());
            let has_room = |footprint: &Footprint| {
                let stored_bytes = earlier + HEAD_BYTES + footprint.stored_bytes;
                has_room(file, footprint)?;
                self.check(&Footprint { stored_bytes, ..*footprint }, strip.count())
            };
            let (file, duration) = (file.recentered(!self.has_floats).0, file.duration());
            let out: &mut dyn FnMut(&[u8]) = &mut |bytes| contents.extend(bytes);
            macro_rules! write_in {
                ($number:ty, $n:ident) => {{
                    let (stored, _) = file.compile_within::<$number, $n>(&has_room)?;
                    internal::write_entry((&stored.scene(), &strip, duration), out)
                }};
            }
            in_dimension!(file.dimensions(), |N| if self.has_floats {
                write_in!(f32, N)
            } else {
                write_in!(Fixed, N)
            });
        }
        Ok(sealed(&contents, player))
    }
}

pub fn sealed(contents: &[u8], player: u32) -> Vec<u8> {
    [&internal::seal(contents, player), contents].concat()
}
