//! A playlist, read from the setup and the image that `raystrip flash` writes after this program.

pub mod button;
mod easel;
mod room {
    include!(concat!(env!("OUT_DIR"), "/show.rs"));
}

pub use easel::{Easel, Posed, Stage};
pub use room::{MOST_LEDS, STACK_BYTES};

use core::ops::Range;
use raystrip_core::internal::{self, Setup};
use raystrip_core::{Chip, SceneImage, Solver, Strip};

/// Where an error blinks if not even the setup can be read.
const USUAL_PIN: u8 = 15;

const LAST_GPIO: u8 = 28;

const SLOW_CLOCK: u8 = 125;
const RATED_CLOCK: u8 = 200;

pub struct Show {
    setup: Option<&'static Setup>,
    image: Option<SceneImage<'static>>,
    /// The scene that is playing, and the milliseconds at which it began and is due to end.
    scene: usize,
    span: Range<u64>,
    presses: u32,
}

impl Show {
    pub fn megahertz() -> u8 {
        setup().map_or(SLOW_CLOCK, |setup| setup.megahertz.clamp(SLOW_CLOCK, RATED_CLOCK))
    }

    pub fn load() -> Self {
        let setup = setup();
        let image = setup.and_then(|_| SceneImage::load(flash(room::IMAGE), room::IDENTITY).ok());
        if let Some(&pin) =
            setup.and_then(|setup| setup.button.get()).filter(|&&pin| pin <= LAST_GPIO)
        {
            button::connect(pin);
        }
        let mut show = Self { setup, image, scene: 0, span: 0..u64::MAX, presses: 0 };
        show.move_on(0, 0);
        show
    }

    pub fn chip(&self) -> Chip {
        self.setup.map_or(Chip::Ws2812b, |setup| setup.strip.chip)
    }

    pub fn pin(&self) -> u8 {
        self.setup.map_or(USUAL_PIN, |setup| setup.pin)
    }

    /// The scene to show at a reading of the clock, and the time within it.
    pub fn cue(&mut self, millis: u64) -> (usize, u64) {
        let presses = button::presses();
        let unanswered = presses.wrapping_sub(core::mem::replace(&mut self.presses, presses));
        if unanswered > 0 || millis >= self.span.end {
            self.move_on(unanswered.max(1) as usize, millis);
        }
        (self.scene, millis - self.span.start)
    }

    /// A lone scene plays on for ever.
    #[cold]
    fn move_on(&mut self, steps: usize, now: u64) {
        let entries = || self.image.into_iter().flat_map(SceneImage::entries);
        let count = entries().count();
        if count > 1 {
            let scene = (self.scene + steps) % count;
            let each = self.setup.and_then(|setup| setup.each_millis.get()).map(|&it| it.into());
            let own = || entries().nth(scene).map(|entry| entry.duration().as_millis() as u64);
            (self.scene, self.span) = (scene, now..now + each.or_else(own).unwrap_or(0));
        }
    }

    pub fn easel(&self, stage: &'static mut Stage) -> Easel {
        // With no setup, every LED that there could be is turned off.
        let unknown =
            || Strip::new(self.chip(), [MOST_LEDS as u32, 1, 1]).expect("it is not too long");
        let strip = self.setup.map_or_else(unknown, |setup| internal::strip(setup.strip));
        let is_uniform = self.setup.is_some_and(|setup| setup.is_uniform);
        let solver = if is_uniform { Solver::uniform() } else { Solver::stepped() };
        Easel::new(self.image, strip, solver, stage)
    }
}

fn setup() -> Option<&'static Setup> {
    let setup = Setup::load(flash(room::SETUP), room::IDENTITY);
    setup.filter(|setup| setup.strip.count as usize <= MOST_LEDS)
}

#[allow(unsafe_code)]
fn flash(addresses: Range<usize>) -> &'static [u8] {
    // SAFETY: both ranges are in the board's flash, which is always mapped and is never written here.
    unsafe { core::slice::from_raw_parts(addresses.start as *const u8, addresses.len()) }
}
