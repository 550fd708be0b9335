//! Scenes and their wiring, checked against a player and packed behind it.

use super::{FLASH, PROGRAM_BYTES, Player, SETUP, Tuning, uf2};
use crate::bake::sealed;
use crate::error::{Error, Result};
use crate::scene::{SceneFile, starvation};
use raystrip_core::internal::{self, Footprint, Setup, StripRecord};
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
    /// The clock and the solver.
    pub tuning: Tuning,
}

impl Playlist<'_> {
    /// The UF2 that holds a player's program and all of this. The program ends in its identity.
    pub fn uf2(&self, player: &Player, program: &[u8]) -> Result<Vec<u8>> {
        let (program, identity) = (program.split_last_chunk())
            .filter(|(program, _)| program.len() <= PROGRAM_BYTES)
            .map(|(program, identity)| (program, u32::from_le_bytes(*identity)))
            .ok_or_else(|| Error::new("the player's program is empty or too long"))?;
        let mut setup = Vec::new();
        self.setup()?.write(&mut |bytes| setup.extend(bytes));
        let (setup, image) = (sealed(&setup, identity), player.image(self.scenes, identity)?);
        Ok(uf2::pack(
            player.family,
            &[(FLASH, program), (SETUP.start, &setup), (SETUP.end, &image)],
        ))
    }

    /// How long one of its scenes plays before the next does. A lone one plays for ever.
    pub fn turn_of(&self, scene: &SceneFile) -> Duration {
        match self.each_millis {
            _ if self.scenes.len() == 1 => Duration::MAX,
            Some(millis) => Duration::from_millis(millis.into()),
            None => scene.duration(),
        }
    }

    /// What may be wrong, though it plays.
    pub fn warnings(&self) -> Vec<String> {
        let strip = self.common_strip().ok();
        let mut warnings = Vec::from_iter(strip.as_ref().and_then(starvation));
        if self.scenes.len() == 1 && (self.button.is_some() || self.each_millis.is_some()) {
            warnings.push("one scene plays for ever, so `--each` and `--button` do nothing".into());
        }
        warnings
    }

    fn setup(&self) -> Result<Setup> {
        let strip = internal::strip_record(&self.common_strip()?).clone();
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
            // An error is to show on the wire's first LED, however the scenes are laid out or dimmed.
            strip: StripRecord { reversed: false, brightness: 1 << 16, dither: false, ..strip },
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
            return Err(error.with_help("`--size` sets it for every scene"));
        }
        let strips = scenes.iter().map(SceneFile::strip).collect::<Result<Vec<_>>>()?;
        let brightest = strips.into_iter().max_by_key(|it| internal::strip_record(it).brightness);
        brightest.ok_or_else(|| Error::new("there is no scene to play"))
    }
}

impl Player {
    /// The image of some scenes, if this can play them.
    pub fn image(&self, scenes: &[SceneFile], identity: u32) -> Result<Vec<u8>> {
        self.board.image_within(scenes, identity, &|file, footprint| self.check(file, footprint))
    }

    fn check(&self, file: &SceneFile, footprint: &Footprint) -> Result<()> {
        let ([moving, lights], dimensions) = (footprint.stage_capacity, file.dimensions());
        let of_each = format!(" of each, where things change in {dimensions} dimensions");
        for (count, what, most, when) in [
            (file.size().iter().product::<u32>() as usize, "LEDs", self.leds, ""),
            (moving, "objects, moving parts or materials", self.moving[dimensions - 2], &of_each),
            (lights, "lights", self.lights, ", where things change"),
        ] {
            if count > most {
                return Err(Error::new(format!(
                    "this brings the scene to {count} {what}, and the {}'s player takes {most}{when}",
                    self.name()
                )));
            }
        }
        Ok(())
    }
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
