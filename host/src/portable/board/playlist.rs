//! Scenes and their wiring, checked against a player and packed behind it.

use super::image::sealed;
use super::{BoardKind, FLASH, PLAYER, SETUP, Tuning, boot_loader, uf2};
use crate::error::{Error, Result};
use crate::scene::{SceneFile, starvation, wiring::GREETING_END};
use raystrip_core::internal::{self, Setup, StripRecord};
use raystrip_core::{Chip, Strip};
use std::time::Duration;

/// The GPIOs that can be an SPI block's output. The clock is on the one before.
const SPI_OUTPUTS: [u8; 6] = [3, 7, 11, 15, 19, 27];

/// What a board is to play, and how it is wired.
#[derive(Clone, Copy, Debug)]
pub struct Playlist<'a> {
    /// In order.
    pub scenes: &'a [SceneFile],
    /// The data wire's GPIO.
    pub pin: u8,
    /// The GPIO of a button that moves on to the next scene.
    pub button: Option<u8>,
    /// The GPIO of a potentiometer that dims the LEDs.
    pub knob: Option<u8>,
    /// How long a scene takes to give way to the next.
    pub fade_millis: u16,
    /// How long each scene plays, in place of its own duration.
    pub each_millis: Option<u32>,
    /// The clock, the solver and the flash's speed.
    pub tuning: Tuning,
    /// The board's bytes of flash, if they are known.
    pub flash: Option<usize>,
}

impl<'a> Playlist<'a> {
    /// How long a fade lasts, unless another length is asked for.
    pub const FADE_MILLIS: u16 = 1000;

    /// Scenes on the usual pin, with no button and no knob.
    pub fn new(scenes: &'a [SceneFile]) -> Self {
        Self {
            scenes,
            pin: 15,
            button: None,
            knob: None,
            fade_millis: Self::FADE_MILLIS,
            each_millis: None,
            tuning: Tuning::default(),
            flash: None,
        }
    }

    /// The UF2 that holds a player's program and all of this.
    pub fn uf2(&self, board: &BoardKind, program: &[u8]) -> Result<Vec<u8>> {
        let (setup, mut program) = (self.setup()?, program.to_vec());
        let setup = written(&setup, &SceneFile::wired_alike(self.scenes)?[0].greeting()?);
        let image = board.image(self.scenes, self.flash)?;
        if self.tuning.has_fast_flash {
            program[..256].copy_from_slice(&boot_loader(true));
        }
        Ok(uf2::pack(board, &[(FLASH, &program), (SETUP.start, &setup), (SETUP.end, &image)]))
    }

    /// How long one of its scenes plays before the next does. A lone one plays for ever.
    pub fn turn_of(&self, scene: &SceneFile) -> Duration {
        match self.each_millis {
            _ if self.scenes.len() == 1 => Duration::MAX,
            Some(millis) => Duration::from_millis(millis.into()),
            None => scene.duration(),
        }
    }

    /// A warning, if the current limit leaves nearly no light.
    pub fn starvation(&self) -> Option<String> {
        starvation(&self.common_strip().ok()?)
    }

    fn setup(&self) -> Result<Setup> {
        let common = self.common_strip()?;
        // What comes by USB has had gamma applied, so the white LED's colour has to have it too.
        let white = internal::strip_record(&common).tint().map(|duty| ((duty + 128) >> 8) as u8);
        let plain = common.with_gamma(1.0)?.with_brightness(1.0)?.with_dither(false);
        let strip = StripRecord { white, balance: [255; 3], ..*internal::strip_record(&plain) };
        check_pin(strip.chip, self.pin)?;
        let mut taken = vec![(self.pin, "carries the strip's data")];
        taken.extend(
            (strip.chip == Chip::Apa102).then(|| (self.pin - 1, "carries the strip's clock")),
        );
        for (what, gpio) in [("button", self.button), ("knob", self.knob)] {
            let Some(gpio) = gpio else { continue };
            check_gpio(what, gpio)?;
            if let Some((_, job)) = taken.iter().find(|it| it.0 == gpio) {
                return Err(Error::new(format!("the {what} is {gpio}, which {job}")));
            }
            taken.push((gpio, "has the button"));
        }
        if let Some(knob @ ..26) = self.knob {
            let cause = format!("the knob is {knob}, but only 26, 27 and 28 can read a voltage");
            return Err(Error::new(cause));
        }
        Ok(Setup {
            strip,
            pin: self.pin,
            megahertz: self.tuning.megahertz,
            is_uniform: self.tuning.is_uniform,
            button: self.button.into(),
            knob: self.knob.into(),
            fade_millis: self.fade_millis,
            each_millis: self.each_millis.into(),
        })
    }

    /// The brightest scene's strip, if all the scenes are for the same LEDs.
    fn common_strip(&self) -> Result<Strip> {
        let scenes = SceneFile::wired_alike(self.scenes)?;
        SceneFile::check_sizes(&scenes)?;
        let strips = scenes.iter().map(SceneFile::wired_strip).collect::<Result<Vec<_>>>()?;
        let brightest = strips.into_iter().max_by_key(|it| internal::strip_record(it).brightness);
        brightest.ok_or_else(|| Error::new("there is no scene to play"))
    }
}

impl BoardKind {
    /// The setup that its player is built with, for when the one in flash is lost. It has the usual pin and
    /// the slowest clock, and turns off every LED that there could be.
    pub fn spare_setup(&self) -> Result<Vec<u8>> {
        let strip = Strip::new(Chip::Ws2812b, [self.room.leds as u32, 1, 1])?.with_gamma(1.0)?;
        let setup = Setup {
            strip: *internal::strip_record(&strip),
            pin: 15,
            megahertz: self.clocks[self.clocks.len() - 1],
            is_uniform: false,
            button: None.into(),
            knob: None.into(),
            fade_millis: 0,
            each_millis: None.into(),
        };
        Ok(written(&setup, GREETING_END))
    }
}

fn written(setup: &Setup, greeting: &str) -> Vec<u8> {
    let mut contents = Vec::new();
    setup.write(greeting.as_bytes(), &mut |bytes| contents.extend(bytes));
    sealed(&contents, PLAYER)
}

/// Whether a GPIO can carry the data for this chip.
pub fn check_pin(chip: Chip, pin: u8) -> Result<()> {
    if chip == Chip::Apa102 && !SPI_OUTPUTS.contains(&pin) {
        return Err(Error::new(format!(
            "the pin is {pin}, but an APA102's data needs an SPI output: 3, 7, 11, 15, 19 or 27"
        )));
    }
    check_gpio("pin", pin)
}

fn check_gpio(what: &str, gpio: u8) -> Result<()> {
    match gpio {
        0..=22 | 26..=28 => Ok(()),
        _ => Err(Error::new(format!(
            "the {what} is {gpio}, but the board brings out only 0 to 22 and 26 to 28"
        ))),
    }
}
