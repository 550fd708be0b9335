//! Scenes and their wiring, checked against a player and packed behind it.

use super::image::sealed;
use super::{BoardKind, FLASH, PLAYER, SETUP, Tuning, boot_loader, uf2};
use crate::error::{Error, Remedy, Result};
use crate::scene::{SceneFile, starvation, wiring::GREETING_END};
use raystrip_core::internal::{self, Setup};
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
    /// How long each scene plays, in place of its own duration.
    pub each_millis: Option<u32>,
    /// The clock, the solver and the flash's speed.
    pub tuning: Tuning,
    /// The board's bytes of flash, if they are known.
    pub flash: Option<usize>,
}

impl Playlist<'_> {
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
        let plain = self.common_strip()?.with_gamma(1.0)?.with_brightness(1.0)?.with_dither(false);
        let strip = *internal::strip_record(&plain);
        check_pin(strip.chip, self.pin)?;
        if let Some(button) = self.button {
            check_gpio("button", button)?;
            let is_clock = strip.chip == Chip::Apa102 && button + 1 == self.pin;
            if button == self.pin || is_clock {
                let wire = if is_clock { "clock" } else { "data" };
                return Err(Error::new(format!(
                    "the button is {button}, which carries the strip's {wire}"
                )));
            }
        }
        Ok(Setup {
            strip,
            pin: self.pin,
            megahertz: self.tuning.megahertz,
            is_uniform: self.tuning.is_uniform,
            button: self.button.into(),
            each_millis: self.each_millis.into(),
        })
    }

    /// The brightest scene's strip, if all the scenes are for the same LEDs.
    fn common_strip(&self) -> Result<Strip> {
        let scenes = SceneFile::wired_alike(self.scenes)?;
        if let Some([one, other]) =
            scenes.windows(2).find(|it| it[0].full_size() != it[1].full_size())
        {
            let [one, other] =
                [one, other].map(|it| format!("{} has {}", it.name(), it.size_in_words()));
            let error = Error::new(format!("a playlist has one size, but {one} and {other}"));
            return Err(error.with_remedy(Remedy::CommonSize, "give every scene the same"));
        }
        let strips = scenes.iter().map(SceneFile::strip).collect::<Result<Vec<_>>>()?;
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
