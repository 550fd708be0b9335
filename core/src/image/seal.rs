//! The four words before some contents, which show that they are whole and are meant for this player.

use super::Label;
use super::bytes::Reader;
use super::layout::Head;
use crate::animation::{Change, Part};
use crate::error::{Error, require};
use crate::records::{Haze, LightRecord, MaterialRecord, Object, PaintRecord};
use crate::shape::TriangleRecord;
use crate::shape::patch::{NormalNet, PatchRecord};
use crc::{CRC_32_ISO_HDLC, Crc};
use musli_zerocopy::ZeroCopy;

const MAGIC: [u8; 4] = *b"RAYS";

const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// Changes with the crate's version, and between versions whenever a record grows or shrinks.
const LAYOUT: u32 = {
    let sizes = [
        size_of::<Label>(),
        size_of::<Head<f32, 3>>(),
        size_of::<Object<f32, 3>>(),
        size_of::<PatchRecord<f32>>(),
        size_of::<NormalNet>(),
        size_of::<TriangleRecord<f32>>(),
        size_of::<MaterialRecord<f32>>(),
        size_of::<Haze<f32, 3>>(),
        size_of::<PaintRecord<f32, 3>>(),
        size_of::<LightRecord<f32, 3>>(),
        size_of::<Part<f32, 3>>(),
        size_of::<Change<f32>>(),
    ];
    let (mut digest, mut i) = (CHECKSUM.digest(), 0);
    digest.update(env!("CARGO_PKG_VERSION").as_bytes());
    while i < sizes.len() {
        digest.update(&(sizes[i] as u32).to_le_bytes());
        i += 1;
    }
    digest.finalize()
};

#[derive(ZeroCopy)]
#[repr(C)]
pub struct Seal {
    magic: [u8; 4],
    length: u32,
    checksum: u32,
    /// The player's number, mixed with [`LAYOUT`].
    identity: u32,
}

/// What goes before the contents of an image, or before a [`Setup`](super::Setup).
pub fn seal(contents: &[u8], player: u32) -> [u8; size_of::<Seal>()] {
    let (length, checksum) = (contents.len() as u32, CHECKSUM.checksum(contents));
    let mut bytes = [0; _];
    bytes.copy_from_slice(
        Seal { magic: MAGIC, length, checksum, identity: player ^ LAYOUT }.to_bytes(),
    );
    bytes
}

/// The contents that follow the seal at the start of `bytes`.
pub fn unseal(bytes: &[u8], player: u32) -> Result<&[u8], Error> {
    require(bytes.starts_with(&MAGIC), "the image", "there, with its magic number")?;
    require(bytes.as_ptr().cast::<u32>().is_aligned(), "the image", "aligned to four bytes")?;
    let mut reader = Reader(bytes);
    let cut_short = Error::invalid("the image", "as long as it says");
    let seal: &Seal = reader.one().ok_or(cut_short)?;
    require(seal.identity == player ^ LAYOUT, "the image", "made for this player and version")?;
    let contents = reader.bytes(seal.length as usize).ok_or(cut_short)?;
    require(CHECKSUM.checksum(contents) == seal.checksum, "the image", "true to its checksum")?;
    Ok(contents)
}
