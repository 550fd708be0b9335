//! A frame on a one-wire LED's data pin.

use std::ops::RangeInclusive;

/// The chips' limits in nanoseconds: how long a 0 and a 1 are high and then low, and the least reset.
pub struct Timing {
    /// The chip.
    pub name: &'static str,
    bits: [[RangeInclusive<u64>; 2]; 2],
    reset: u64,
}

/// Every chip that the firmware's usual timing has to suit. The WS2811's limits are the V5's.
pub const TIMINGS: [Timing; 3] = [
    Timing {
        name: "WS2812B",
        bits: [[250..=550, 700..=1000], [650..=950, 300..=600]],
        reset: 50_000,
    },
    Timing {
        name: "WS2812B-V5",
        bits: [[220..=380, 580..=1000], [580..=1000, 580..=1000]],
        reset: 280_000,
    },
    Timing {
        name: "SK6812",
        bits: [[150..=450, 750..=1050], [450..=750, 450..=750]],
        reset: 80_000,
    },
];

/// Those that its long bits have to suit.
pub const LONG_TIMINGS: [Timing; 2] = [
    Timing {
        name: "WS2813",
        bits: [[300..=450, 300..=100_000], [750..=1000, 300..=100_000]],
        reset: 300_000,
    },
    Timing {
        name: "WS2815B",
        bits: [[220..=380, 900..=5000], [580..=840, 600..=5000]],
        reset: 280_000,
    },
];

/// A pulse longer than this is a 1.
const THRESHOLD: u64 = 500;

/// A low that is longer than this ends a frame.
const GAP: u64 = 20_000;

/// More bits than a frame of the longest strip has.
const LONGEST_FRAME: usize = 100_000;

/// One frame's pulses.
pub struct Pulses {
    /// The nanoseconds from power-on to its first edge.
    pub start: u64,
    /// The nanoseconds that each bit is high and then low. The last low is the reset.
    pub widths: Vec<[u64; 2]>,
}

impl Pulses {
    /// Times a frame. `wait_for` runs a board until its pin has a level, and returns the nanoseconds
    /// since power-on.
    pub fn capture(mut wait_for: impl FnMut(bool) -> u64) -> Self {
        let mut pulses = Self { start: wait_for(true), widths: Vec::new() };
        let mut rise = pulses.start;
        while pulses.widths.last().is_none_or(|&[_, low]| low <= GAP) {
            let (fall, next) = (wait_for(false), wait_for(true));
            pulses.widths.push([fall - rise, next - fall]);
            assert!(pulses.widths.len() <= LONGEST_FRAME, "the frame does not end");
            rise = next;
        }
        pulses
    }

    /// The bytes that they stand for.
    pub fn bytes(&self) -> Vec<u8> {
        assert!(self.widths.len().is_multiple_of(8), "a frame of {} bits", self.widths.len());
        self.widths
            .chunks(8)
            .map(|bits| {
                bits.iter().fold(0, |byte, [high, _]| byte << 1 | u8::from(*high > THRESHOLD))
            })
            .collect()
    }

    /// The nanoseconds from its start to the next frame's.
    pub fn period(&self) -> u64 {
        self.widths.as_flattened().iter().sum()
    }

    /// The first width that a chip would not take.
    pub fn fault(&self, timing: &Timing) -> Option<String> {
        let within = |width: u64, limits: &RangeInclusive<u64>| limits.contains(&width);
        self.widths.iter().enumerate().find_map(|(bit, &[high, low])| {
            let [high_limits, low_limits] = &timing.bits[usize::from(high > THRESHOLD)];
            let low_fits = if bit + 1 == self.widths.len() {
                low > timing.reset
            } else {
                within(low, low_limits)
            };
            (!within(high, high_limits) || !low_fits).then(|| {
                format!(
                    "bit {bit} is {high} ns high and {low} ns low, which a {} does not take",
                    timing.name
                )
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stock_timing_and_a_short_reset_are_caught() {
        let faults = |widths: &[[u64; 2]]| {
            TIMINGS
                .map(|timing| Pulses { start: 0, widths: widths.to_vec() }.fault(&timing).is_some())
        };
        assert_eq!(faults(&[[670, 590], [320, 940], [320, 300_000]]), [false; 3]);
        assert_eq!(faults(&[[875, 375], [250, 300_000]]), [false, true, true]);
        assert_eq!(faults(&[[670, 590], [320, 55_000]]), [false, true, true]);
    }
}
