//! Scenes and their wiring, checked against a player and packed behind it.

use super::{FLASH, PROGRAM_BYTES, Player, SETUP, Tuning, uf2};
use crate::bake::sealed;
use crate::error::{Error, Result};
use crate::scene::{SceneFile, starvation};
use raystrip_core::internal::{self, Footprint, Setup, StripRecord};
use raystrip_core::{Chip, Strip};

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

    /// What may be wrong, though it plays.
    pub fn warnings(&self) -> Vec<String> {
        let strips =
            || self.scenes.iter().filter_map(|file| Some((file.name(), file.strip().ok()?)));
        let mut warnings = Vec::from_iter(strips().filter_map(|(_, strip)| starvation(&strip)));
        warnings.dedup();
        for ((first, usual), (name, strip)) in strips().take(1).cycle().zip(strips()) {
            let keys = unlike_keys(&usual, &strip).join("` and `");
            if !keys.is_empty() {
                warnings.push(format!(
                    "{first} and {name} differ in `{keys}` under `[strip]`; each plays with its own"
                ));
            }
        }
        if self.scenes.len() == 1 && (self.button.is_some() || self.each_millis.is_some()) {
            warnings.push("one scene plays for ever, so `--each` and `--button` do nothing".into());
        }
        warnings
    }

    fn setup(&self) -> Result<Setup> {
        let strip = self.common_strip()?;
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

    /// The strip with the lowest current limit, if all the scenes are for the same LEDs.
    fn common_strip(&self) -> Result<StripRecord> {
        let first = self.scenes.first().ok_or_else(|| Error::new("there is no scene to play"))?;
        let mut lowest = first.strip()?;
        for file in self.scenes {
            let strip = file.strip()?;
            let unlike = |what: &str, [this, that]: [String; 2]| {
                let (name, first) = (file.name(), first.name());
                Error::new(format!(
                    "a playlist has one {what}, but {first} has {that} and {name} has {this}"
                ))
            };
            if file.full_size() != first.full_size() {
                let error = unlike("size", [file, first].map(SceneFile::size_in_words));
                return Err(error.with_help("`--size` sets it for every scene"));
            } else if strip.chip() != lowest.chip() {
                let name = |strip: &Strip| format!("{:?}", strip.chip()).to_uppercase();
                let error = unlike("chip", [&strip, &lowest].map(name));
                return Err(error.with_help("set `chip` under `[strip]` in each scene"));
            } else if strip.current_limit() < lowest.current_limit() {
                lowest = strip;
            }
        }
        Ok(internal::strip_record(&lowest).clone())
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

/// The keys that describe the LEDs themselves, and in which two strips differ.
fn unlike_keys(a: &Strip, b: &Strip) -> Vec<&'static str> {
    let [a, b] = [a, b].map(internal::strip_record);
    let keys = [
        ("current_limit", a.limit != b.limit),
        ("led_milliamps", a.white_milliamps != b.white_milliamps),
        ("order", a.order != b.order),
        ("serpentine", a.serpentine != b.serpentine),
    ];
    keys.into_iter().filter_map(|(key, differs)| differs.then_some(key)).collect()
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
