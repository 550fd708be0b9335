//! What a frame draws, and how far it is dimmed to stay within the limit.
//!
//! A draw is counted in units of 1/255 mA of the usual LED: steps of duty, times [`MILLIAMPS`].

use super::frame::Led;
use super::{Chip, StripRecord};

/// The draw of full red, green, blue and white at 5 V, as FastLED models it.
const MILLIAMPS: [u32; 4] = [16, 11, 15, 20];

/// Each LED's dither starts this far, in 256ths, from its neighbour's. Being near the golden ratio,
/// it keeps a dim run of LEDs from blinking together.
const DITHER_STRIDE: u8 = 159;

/// No dimming, in 65536ths.
const FULL: u32 = 1 << 16;

/// What full white adds to the draw of one LED of this chip, going by [`MILLIAMPS`].
fn usual_white_milliamps(chip: Chip) -> u32 {
    let [red, green, blue, white] = MILLIAMPS;
    if chip.has_white() { white } else { red + green + blue }
}

/// The draw of one LED that is sent these steps.
#[inline(always)]
pub fn draw_of(chip: Chip, steps: [u8; 4]) -> u32 {
    let [r, g, b, w] = steps.map(u32::from);
    let [r, g, b] = if chip.is_in_series() { [r.max(g).max(b); 3] } else { [r, g, b] };
    r * MILLIAMPS[0] + g * MILLIAMPS[1] + b * MILLIAMPS[2] + w * MILLIAMPS[3]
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
pub struct Dimming(pub u32, Rounding);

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

    fn draw(self, chip: Chip, leds: &[Led]) -> u32 {
        let of_led = |(index, led)| {
            let steps = |channel| (self.apply(led, index, channel)[1] >> 8) as u8;
            draw_of(chip, [steps(0), steps(1), steps(2), steps(3)])
        };
        leds.iter().enumerate().map(of_led).sum()
    }
}

impl StripRecord {
    /// The draw of the whole strip when it is dark.
    pub fn idle_milliamps(&self) -> u32 {
        (self.count + self.wiring.skip) * self.chip.milliamps()[0]
    }

    /// What one LED draws at full white.
    pub fn led_milliamps(&self) -> u32 {
        self.chip.milliamps()[0] + self.white_milliamps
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
            let [duties, steps, lit] = match self.chip.is_in_series() {
                true => sums(leds, |[r, g, b, _]| *r.max(g).max(b)),
                false => sums(leds, |duties| duties[channel]),
            };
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
            (brightest_within(aim, (self.chip, leds), rounding), true)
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

/// Of one duty of each LED: their sum, that of their steps rounded up, and how many are lit.
#[inline(always)]
fn sums(leds: &[Led], duty: impl Fn(&[u16; 4]) -> u16) -> [u32; 3] {
    leds.iter().map(|led| u32::from(duty(&led.duty))).fold([0; 3], |[duties, steps, lit], duty| {
        [duties + duty, steps + ((duty + 255) >> 8), lit + duty.min(1)]
    })
}

/// Finds the dimming bit by bit, from what the LEDs really draw once they are rounded.
#[inline(never)]
fn brightest_within(budget: u32, (chip, leds): (Chip, &[Led]), rounding: Rounding) -> Dimming {
    let mut share = 0;
    for bit in (0..=FULL.ilog2()).rev() {
        let brighter = share | 1 << bit;
        if brighter <= FULL && Dimming(brighter, rounding).draw(chip, leds) <= budget {
            share = brighter;
        }
    }
    Dimming(share, rounding)
}
