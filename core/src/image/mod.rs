//! Scenes as plain data, which firmware plays in place from flash.
//!
//! An image is a seal and then its entries. An entry is a label and a scene, whose records are
//! stored just as they lie in memory.

mod bytes;
mod layout;
mod seal;
mod setup;
mod soundness;

pub use layout::{BakedImage, list_lengths};
pub use seal::seal;
pub use setup::Setup;

use crate::error::{Error, require};
use crate::number::Scalar;
use crate::output::{Strip, StripRecord};
use crate::scene::Scene;
use bytes::{Reader, Writer};
use core::fmt;
use core::time::Duration;
use layout::{read_scene, write_scene};
use musli_zerocopy::ZeroCopy;

const UNSOUND: Error = Error::invalid("the image", "made of sound records");

/// A playlist of scenes, as `raystrip image` or `Board::image` writes it. Nothing is copied out of
/// it but a scene's few settings, so it can stay in flash.
///
/// It is a build product, not a stored format: only the same version of this crate reads it. No bytes
/// make loading or rendering panic or hang.
///
/// ```
/// use raystrip_core::{Error, Fixed, Led, SceneImage, Stage, Time, room};
///
/// const MY_FIRMWARE: u32 = 7;
///
/// fn first_frame(flash: &[u8], leds: &mut [Led], send: impl FnMut(u8)) -> Result<(), Error> {
///     let entry = SceneImage::load(flash, MY_FIRMWARE)?.entries().next().expect("no image is empty");
///     let mut stage = Stage::<Fixed, 3, room!(objects: 16, lights: 4)>::new();
///     let scene = entry.scene::<Fixed, 3>()?.at(Time::ZERO, &mut stage)?;
///     entry.strip().render(&scene, leds)?.wire_bytes().for_each(send);
///     Ok(())
/// }
///
/// let erased = [0xff; 4096];
/// assert!(first_frame(&erased, &mut [Led::OFF; 144], |_| {}).is_err());
/// ```
#[derive(Clone, Copy)]
pub struct SceneImage<'a>(&'a [u8]);

/// One scene of a [`SceneImage`], with its strip.
#[derive(Clone, Copy)]
pub struct ImageEntry<'a> {
    label: &'a Label,
    scene: &'a [u8],
}

/// What can be read of an entry without knowing its number type or its dimension.
#[derive(Clone, ZeroCopy)]
#[repr(C)]
struct Label {
    scene_bytes: u32,
    number_type: u32,
    dimensions: u32,
    seconds: u32,
    nanos: u32,
    strip: StripRecord,
}

impl<'a> SceneImage<'a> {
    /// Finds the image at the start of `bytes`, and checks its length and its checksum. `player` is the
    /// number that it was made for, by which firmware tells its own images from others.
    ///
    /// # Errors
    /// There is none, it is damaged, it is for another player or another version of this crate, or
    /// `bytes` does not start at a multiple of four.
    pub fn load(bytes: &'a [u8], player: u32) -> Result<Self, Error> {
        let contents = seal::unseal(bytes, player)?;
        let mut reader = Reader(contents);
        loop {
            let entry = read_entry(&mut reader).ok_or(UNSOUND)?;
            if !soundness::of_strip(&entry.label.strip) {
                return Err(UNSOUND);
            } else if reader.0.is_empty() {
                return Ok(Self(contents));
            }
        }
    }

    /// Its scenes, in order. There is at least one.
    pub fn entries(self) -> impl Iterator<Item = ImageEntry<'a>> {
        let mut reader = Reader(self.0);
        core::iter::from_fn(move || read_entry(&mut reader))
    }
}

impl<'a> ImageEntry<'a> {
    /// How many dimensions the scene's world has.
    pub fn dimensions(self) -> usize {
        self.label.dimensions as usize
    }

    /// The scene's `duration`, or else its longest loop.
    pub fn duration(self) -> Duration {
        Duration::new(self.label.seconds.into(), self.label.nanos)
    }

    /// The LEDs that it is for.
    pub fn strip(self) -> Strip {
        Strip(self.label.strip)
    }

    /// The scene. This checks each of its records, so keep it rather than ask for every frame.
    ///
    /// # Errors
    /// It has another number type or dimension, or a record is not one that a builder makes.
    pub fn scene<S: Scalar + ZeroCopy, const N: usize>(self) -> Result<Scene<'a, S, N>, Error> {
        let is_as_asked = self.label.number_type == number_type::<S>() && self.dimensions() == N;
        require(is_as_asked, "the image's scene", "of the number type and dimension asked for")?;
        let is_sound = |scene: &_| soundness::of_scene(scene, &self.label.strip);
        read_scene(Reader(self.scene)).filter(is_sound).map(Scene).ok_or(UNSOUND)
    }
}

/// The bytes of an entry's scene.
pub fn scene_bytes(entry: ImageEntry<'_>) -> &[u8] {
    entry.scene
}

/// The same entry with its scene in `room`, if it fits there.
pub fn copy_entry<'a>(entry: ImageEntry<'a>, room: &'a mut [u8]) -> Option<ImageEntry<'a>> {
    let scene = room.get_mut(..entry.scene.len())?;
    scene.copy_from_slice(entry.scene);
    Some(ImageEntry { scene, ..entry })
}

/// Number types differ in their precision, so that serves to name them.
fn number_type<S: Scalar>() -> u32 {
    (S::EPSILON as f32).to_bits()
}

fn read_entry<'a>(reader: &mut Reader<'a>) -> Option<ImageEntry<'a>> {
    let label: &Label = reader.one()?;
    Some(ImageEntry { label, scene: reader.bytes(label.scene_bytes as usize)? })
}

/// Gives `out` the bytes of one entry. The scene is in `f32` or fixed point, so it has no free-form patches.
pub fn write_entry<S: Scalar + ZeroCopy, const N: usize>(
    (Scene(scene), strip, duration): (&Scene<'_, S, N>, &Strip, Duration),
    out: &mut dyn FnMut(&[u8]),
) {
    let mut scene_bytes = 0;
    write_scene(scene, Writer(&mut |bytes| scene_bytes += bytes.len() as u32));
    Writer(out).one(&Label {
        scene_bytes,
        number_type: number_type::<S>(),
        dimensions: N as u32,
        seconds: duration.as_secs() as u32,
        nanos: duration.subsec_nanos(),
        strip: strip.0,
    });
    write_scene(scene, Writer(out));
}

impl fmt::Debug for SceneImage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries()).finish()
    }
}

impl fmt::Debug for ImageEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ImageEntry").field("dimensions", &self.dimensions()).finish_non_exhaustive()
    }
}
