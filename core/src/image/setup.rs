//! How a player is wired and tuned. It is sealed apart from the image, so that a player can show that it has none.

use super::bytes::{Reader, Writer};
use super::{seal::unseal, soundness};
use crate::maybe::Maybe;
use crate::output::StripRecord;
use musli_zerocopy::ZeroCopy;

/// What `raystrip flash` tells a player besides its scenes.
#[derive(Clone, Debug, ZeroCopy)]
#[repr(C)]
pub struct Setup {
    /// The strip to blink an error on.
    pub strip: StripRecord,
    /// The data wire's GPIO.
    pub pin: u8,
    /// The clock of an RP2040.
    pub megahertz: u8,
    /// Whether rays meet patches by the uniform solver.
    pub is_uniform: bool,
    /// The GPIO of the button that moves the playlist on.
    pub button: Maybe<u8>,
    /// How long each scene plays, in place of its own duration.
    pub each_millis: Maybe<u32>,
}

impl Setup {
    /// Gives `out` the bytes to [`seal`](super::seal()).
    pub fn write(&self, out: &mut dyn FnMut(&[u8])) {
        Writer(out).one(self);
    }

    /// The setup behind the seal at the start of `bytes`, unless that is missing or damaged.
    pub fn load(bytes: &[u8], player: u32) -> Option<&Self> {
        let setup: &Self = Reader(unseal(bytes, player).ok()?).one()?;
        soundness::of_strip(&setup.strip).then_some(setup)
    }
}
