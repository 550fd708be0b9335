//! The moments that stand for all that a scene will play.

use std::time::Duration;

/// The longest loop is cut into so many steps. It is a prime, so shorter loops do not fall in step.
const COUNT: u64 = 257;

/// Steps from one moment to the next. That visits each step once, but in as many rounds of the loop,
/// in which the other loops stand differently.
const LEAP: u64 = 159;

/// Lengths in microseconds.
#[derive(Clone, Copy)]
pub struct Moments {
    /// What is covered evenly, and the time after which all of the scene repeats or ends.
    round: u64,
    end: u64,
    /// How far off a moment its neighbours reach.
    reach: u64,
}

impl Moments {
    /// For a scene that plays so long, unless it has no loops. Those are in seconds.
    pub fn new(loops: impl Iterator<Item = f64>, span: Duration) -> Option<Self> {
        let micros = loops.map(|seconds| (seconds.clamp(1e-3, 1e7) * 1e6).round() as u64);
        let (longest, repeat) =
            micros.map(|it| (it, it)).reduce(|(longest, repeat), (it, _)| {
                (longest.max(it), repeat.saturating_mul(it / common_factor(repeat, it)))
            })?;
        let (span, end) =
            (span.as_micros().try_into().unwrap_or(u64::MAX), repeat.min(LEAP * longest));
        let (round, end) = if span < end { (span.max(1), span.max(1)) } else { (longest, end) };
        Some(Self { round, end, reach: round.min(longest) / COUNT })
    }

    pub fn all(self) -> impl Iterator<Item = u64> {
        (0..COUNT).map(move |index| {
            (u128::from(index * LEAP) * u128::from(self.round) / u128::from(COUNT)) as u64
                % self.end
        })
    }

    /// Moments that cut the time from a step before one to a step after it into so many parts.
    pub fn around(self, moment: u64, parts: u64) -> impl Iterator<Item = u64> {
        let start = moment + self.end - self.reach;
        (1..parts).map(move |part| (start + 2 * self.reach * part / parts) % self.end)
    }
}

fn common_factor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_factor(b, a % b) }
}
