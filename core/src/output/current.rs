//! What a frame draws, and how far it is dimmed to stay within the limit.
//!
//! A draw is counted in units of 1/255 mA of the usual LED: steps of duty, times [`MILLIAMPS`].

use super::frame::Led;
use super::{Chip, StripRecord};

/// The draw of full red, green, blue and white at 5 V, as FastLED models it.
pub const MILLIAMPS: [u32; 4] = [16, 11, 15, 20];

/// The draw of a dark LED.
pub const IDLE_MILLIAMPS: u32 = 1;

/// Each LED's dither starts this far, in 256ths, from its neighbour's. Being near the golden ratio,
/// it keeps a dim run of LEDs from blinking together.
const DITHER_STRIDE: u8 = 159;

/// No dimming, in 65536ths.
const FULL: u32 = 1 << 16;

/// What full white adds to the draw of one LED of this chip, going by [`MILLIAMPS`].
pub fn usual_white_milliamps(chip: Chip) -> u32 {
    let [red, green, blue, white] = MILLIAMPS;
    if chip.has_white() { white } else { red + green + blue }
}

/// How duties become whole steps.
#[derive(Clone, Copy)]
pub enum Rounding {
    Nearest,
    /// Up or down by the LED's place along the strip.
    Scattered,
    /// The same, and by what earlier frames still owe.
    Dithered,
}

/// What a frame's duties are multiplied by, in 65536ths, and how they are then rounded.
#[derive(Clone, Copy)]
pub struct Dimming(u32, Rounding);

impl Dimming {
    /// One channel's dimmed duty, and that plus a rounding offset, whose high byte is the step to send.
    #[inline]
    pub fn apply(self, led: &Led, index: usize, channel: usize) -> [u16; 2] {
        let duty = ((u32::from(led.duty[channel]) * self.0) >> 16) as u16;
        let stagger = (index as u8).wrapping_mul(DITHER_STRIDE);
        let offset = match self.1 {
            Rounding::Nearest => 128,
            Rounding::Scattered => stagger,
            Rounding::Dithered => led.carry[channel].wrapping_add(stagger),
        };
        [duty, duty + u16::from(offset)]
    }

    fn draw(self, leds: &[Led]) -> u32 {
        let of_led = |(index, led)| {
            let steps = |channel| u32::from(self.apply(led, index, channel)[1] >> 8);
            (0..4).map(|channel| steps(channel) * MILLIAMPS[channel]).sum::<u32>()
        };
        leds.iter().enumerate().map(of_led).sum()
    }
}

impl StripRecord {
    /// The draw of the whole strip when it is dark.
    pub fn idle_milliamps(&self) -> u32 {
        self.count * IDLE_MILLIAMPS
    }

    pub(super) fn milliamps(&self, draw: u32) -> u32 {
        let per_milliamp = u64::from(255 * usual_white_milliamps(self.chip));
        self.idle_milliamps()
            + (u64::from(draw) * u64::from(self.white_milliamps)).div_ceil(per_milliamp) as u32
    }

    /// Also returns whether it had to be searched for, which is slow.
    pub(super) fn dimming(&self, leds: &[Led]) -> (Dimming, bool) {
        // The reserve is the most that rounding can add: one step to each channel that is on.
        let (mut exact, mut rounded_up, mut reserve) = (0_u64, 0, 0);
        for (channel, weight) in MILLIAMPS.into_iter().enumerate().take(self.chip.channels()) {
            let (mut duties, mut steps, mut lit) = (0, 0, 0);
            for duty in leds.iter().map(|led| u32::from(led.duty[channel])) {
                (duties, steps, lit) =
                    (duties + duty, steps + ((duty + 255) >> 8), lit + duty.min(1));
            }
            exact += u64::from(duties) * u64::from(weight);
            (rounded_up, reserve) = (rounded_up + steps * weight, reserve + lit * weight);
        }
        let (budget, rounding) =
            (self.budget(), if self.dither { Rounding::Dithered } else { Rounding::Nearest });
        if rounded_up <= budget {
            (Dimming(FULL, rounding), false)
        } else if reserve <= budget / 4 {
            let share = (u64::from(budget - reserve) << 24).checked_div(exact).unwrap_or(0);
            (Dimming(share as u32, rounding), false)
        } else {
            // If the budget cannot give every lit channel one step, scattered rounding lights only some.
            let is_sparse = budget < reserve && !self.dither;
            // The branch above aims at `budget - reserve`, which is `3 * reserve` where the two meet.
            // Aiming no higher here keeps the brightness from jumping when a frame changes branch.
            let aim = budget.min(3 * reserve);
            let rounding = if is_sparse { Rounding::Scattered } else { rounding };
            (brightest_within(aim, leds, rounding), true)
        }
    }

    /// The most that a frame may draw.
    fn budget(&self) -> u32 {
        let per_milliamp = u64::from(255 * usual_white_milliamps(self.chip));
        let spare = u64::from(self.limit - self.idle_milliamps());
        let budget = spare * per_milliamp / u64::from(self.white_milliamps.max(1));
        budget.try_into().unwrap_or(u32::MAX)
    }
}

/// Finds the dimming bit by bit, from what the LEDs really draw once they are rounded.
#[inline(never)]
fn brightest_within(budget: u32, leds: &[Led], rounding: Rounding) -> Dimming {
    let mut share = 0;
    for bit in (0..=FULL.ilog2()).rev() {
        let brighter = share | 1 << bit;
        if brighter <= FULL && Dimming(brighter, rounding).draw(leds) <= budget {
            share = brighter;
        }
    }
    Dimming(share, rounding)
}
