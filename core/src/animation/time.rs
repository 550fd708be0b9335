//! Time as a whole number of microseconds.
//!
//! Whatever repeats has a rate, in 2⁻⁶⁴ of its cycle each microsecond. Its phase is the wrapping
//! product of rate and time: exact at any age, with no division, and smooth through any overflow.

use core::ops::Add;
use core::time::Duration;
use musli_zerocopy::ZeroCopy;

const CYCLE: f64 = 18_446_744_073_709_551_616.0;

/// A moment of an animation, in microseconds from its start.
///
/// ```
/// use core::time::Duration;
/// use raystrip_core::Time;
///
/// assert_eq!(Time::from_millis(500) + Duration::from_secs(1), Time::from_micros(1_500_000));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    /// The start.
    pub const ZERO: Self = Self(0);

    /// So many microseconds from the start.
    pub const fn from_micros(micros: u64) -> Self {
        Self(micros)
    }

    /// So many milliseconds from the start.
    pub const fn from_millis(millis: u64) -> Self {
        Self(millis.wrapping_mul(1000))
    }

    /// The microseconds from the start.
    pub const fn as_micros(self) -> u64 {
        self.0
    }

    /// How far through its cycle something with this rate is, in 2⁻³² of the cycle.
    pub(crate) fn phase(self, Rate(rate): Rate) -> u32 {
        (self.0.wrapping_mul(rate.get() as u64) >> 32) as u32
    }
}

impl From<Duration> for Time {
    fn from(elapsed: Duration) -> Self {
        Self(elapsed.as_micros() as u64)
    }
}

/// The sum wraps, and every loop and spin runs on smoothly when it does.
impl Add<Duration> for Time {
    type Output = Self;

    fn add(self, elapsed: Duration) -> Self {
        Self(self.0.wrapping_add(Self::from(elapsed).0))
    }
}

/// An `i64` as two words. Processors differ in how they align one, and an image has to suit both ends.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(transparent)]
pub struct Long([u32; 2]);

impl Long {
    pub(crate) const fn new(number: i64) -> Self {
        Self([(number >> 32) as u32, number as u32])
    }

    #[inline(always)]
    pub(crate) fn get(self) -> i64 {
        i64::from(self.0[0]) << 32 | i64::from(self.0[1])
    }
}

/// How fast something repeats.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(transparent)]
pub struct Rate(Long);

impl Rate {
    /// So many cycles a second, of either sign. It is rounded up, so that at a keyframe's exact time
    /// the phase is not still just short of that keyframe.
    pub(crate) fn per_second(cycles: f64) -> Self {
        let magnitude =
            libm::ceil(cycles.abs() * (CYCLE / 1e6) * (1.0 + 4.0 * f64::EPSILON)) as u64;
        let rate = if cycles < 0.0 { magnitude.wrapping_neg() } else { magnitude };
        Self(Long::new(rate as i64))
    }
}

/// Makes a [`Time`] from a board's 32-bit counter, which wraps.
///
/// Read it at least once for each wrap: every 49 days for milliseconds, and 71 minutes for microseconds.
///
/// ```
/// use raystrip_core::{Clock, Time};
///
/// let mut clock = Clock::from_millis(u32::MAX - 4);
/// assert_eq!(clock.read(5), Time::from_millis(10));
/// ```
#[derive(Clone, Debug)]
pub struct Clock {
    now: Time,
    counter: u32,
    micros_per_tick: u64,
}

impl Clock {
    /// A clock that starts at this reading of a counter of milliseconds.
    pub const fn from_millis(counter: u32) -> Self {
        Self { now: Time::ZERO, counter, micros_per_tick: 1000 }
    }

    /// A clock that starts at this reading of a counter of microseconds.
    pub const fn from_micros(counter: u32) -> Self {
        Self { now: Time::ZERO, counter, micros_per_tick: 1 }
    }

    /// The time at a later reading of the counter.
    pub fn read(&mut self, counter: u32) -> Time {
        let ticks = counter.wrapping_sub(core::mem::replace(&mut self.counter, counter));
        self.now = Time(self.now.0.wrapping_add(u64::from(ticks) * self.micros_per_tick));
        self.now
    }
}
