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
    /// The LEDs and their wiring, with no gamma, dimming or dither: for an error, and for frames from USB.
    pub strip: StripRecord,
    /// The data wire's GPIO.
    pub pin: u8,
    /// The clock of an RP2040.
    pub megahertz: u8,
    /// Whether rays meet patches by the uniform solver.
    pub is_uniform: bool,
    /// The GPIO of the button that moves the playlist on.
    pub button: Maybe<u8>,
    /// The GPIO of the potentiometer that dims the LEDs.
    pub knob: Maybe<u8>,
    /// How long a scene takes to give way to the next.
    pub fade_millis: u16,
    /// How long each scene plays, in place of its own duration.
    pub each_millis: Maybe<u32>,
}

impl Setup {
    /// Gives `out` the bytes to [`seal`](super::seal()), with what the player is to say on USB.
    pub fn write(&self, greeting: &[u8], out: &mut dyn FnMut(&[u8])) {
        Writer(out).one(self);
        out(greeting);
    }

    /// The setup and the greeting behind the seal at the start of `bytes`, unless that is missing or damaged.
    pub fn load(bytes: &[u8], player: u32) -> Option<(&Self, &[u8])> {
        let mut reader = Reader(unseal(bytes, player).ok()?);
        let setup: &Self = reader.one()?;
        soundness::of_strip(&setup.strip).then_some((setup, reader.0))
    }
}
