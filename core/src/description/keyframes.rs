//! Keyframes as people give them, and the curves between them.

use crate::algebra::interpolation::PiecewiseQuadratic;
use crate::animation::{Long, Rate, Track, TrackStore};
use crate::error::{Error, require};
use crate::maybe::Maybe;

/// How a value gets from one keyframe to the next. None overshoots a keyframe.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ease {
    /// It passes through each keyframe with no jolt, and slows only to turn back.
    #[default]
    Smooth,
    /// It comes to rest at each keyframe.
    Stop,
    /// It keeps a constant speed between keyframes.
    Linear,
    /// It holds each keyframe until the next.
    Step,
}

/// Values at times, in seconds, that repeat for ever or play [once](Self::with_once).
///
/// The loop ends at the last keyframe and jumps to the first. With a longer period, it eases back
/// to the first instead.
///
/// ```
/// use raystrip_core::{Ease, Keyframes};
///
/// let there_and_back = Keyframes::new(&[(0.0, [0.0, -1.0]), (2.0, [0.0, 1.0])]).with_period(4.0);
/// let blink = Keyframes::new(&[(0.0, 1.0), (0.1, 0.0)]).with_period(1.0).with_ease(Ease::Step);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keyframes<'a, T> {
    pub(crate) keys: &'a [(f64, T)],
    period: Option<f64>,
    ease: Ease,
    is_once: bool,
    delay: f64,
}

impl<'a, T: Copy> Keyframes<'a, T> {
    /// Keyframes in order of time, from zero up. A single one is a constant.
    pub const fn new(keys: &'a [(f64, T)]) -> Self {
        Self { keys, period: None, ease: Ease::Smooth, is_once: false, delay: 0.0 }
    }

    setters! {
        /// Sets the loop's length in seconds.
        with_period(seconds: f64): period = Some(seconds);
        /// Sets the easing.
        with_ease(ease: Ease): ease = ease;
        /// Sets whether the first value holds until its time, and the last from its time on. Keyframes
        /// that play once have no period.
        with_once(is_once: bool): is_once = is_once;
        /// Makes them run so many seconds late. A loop is under way at time zero all the same.
        with_delay(seconds: f64): delay = seconds;
    }

    /// Adds the curves through the keyframes' values, as `numbers` checks and converts them. Both are
    /// `dyn` so that every number type and storage shares a few copies of this.
    pub(crate) fn store<const W: usize>(
        &self,
        numbers: &dyn Fn(T) -> Result<[f64; W], Error>,
        tracks: &mut dyn TrackStore,
    ) -> Result<Track, Error> {
        let (period, last) = (self.checked_period()?, self.keys[self.keys.len() - 1]);
        // What plays once is a loop that stands still from the last keyframe on, and is stopped there.
        let (origin, closing) =
            if self.is_once { (self.keys[0].0, last.1) } else { (0.0, self.keys[0].1) };
        // With a keyframe at each end of the loop, it jumps from the last to the first in no time.
        let jumps = self.keys.len() > 1 && last.0 - self.keys[0].0 == period;
        let count = self.keys.len() - usize::from(jumps);
        let stretch = |i: usize| -> Result<Stretch<W>, Error> {
            let (start, from) = self.keys[i % count];
            let (end, to) =
                self.keys.get(i % count + 1).copied().unwrap_or((self.keys[0].0 + period, closing));
            Ok(Stretch { from: numbers(from)?, to: numbers(to)?, seconds: end - start })
        };

        let [first_start, first_curve] = tracks.lengths().map(|length| length as u32);
        let track = Track {
            rate: Rate::per_second(1.0 / period),
            lag: micros(match self.delay {
                delay if self.is_once => delay + origin,
                // Whole loops early, since a rate is rounded for times from zero up.
                delay if delay > 0.0 => delay % period - period,
                delay => delay,
            }),
            end: if self.is_once {
                Maybe::Some(micros(last.0 - origin + 1e-6))
            } else {
                Maybe::None
            },
            first_start,
            stretches: count as u32,
            first_curve,
        };
        // A keyframe at the very end of the loop is at phase zero, so its stretch comes first.
        let first = if self.keys[count - 1].0 == period { count - 1 } else { 0 };
        for i in first..first + count {
            let (before, this, after) = (stretch(i + count - 1)?, stretch(i)?, stretch(i + 1)?);
            let start = (self.keys[i % count].0 - origin) / period;
            tracks.add_start((start * 4_294_967_296.0) as u64 as u32)?;
            for part in 0..W {
                let (from, to) = (this.from[part], this.to[part]);
                let curve = match self.ease {
                    Ease::Smooth => PiecewiseQuadratic::new(
                        [from, to],
                        [before, after].map(|other| this.slope_beside(&other, part)),
                    ),
                    Ease::Stop => PiecewiseQuadratic::new([from, to], [0.0; 2]),
                    Ease::Linear => PiecewiseQuadratic::new([from, to], [to - from; 2]),
                    Ease::Step => PiecewiseQuadratic::new([from; 2], [0.0; 2]),
                };
                tracks.add_curve(curve.0)?;
            }
        }
        Ok(track)
    }

    fn checked_period(&self) -> Result<f64, Error> {
        let (first, last) = self
            .keys
            .first()
            .zip(self.keys.last())
            .ok_or(Error::invalid("keyframes", "at least one"))?;
        let rising = self.keys.windows(2).all(|pair| pair[0].0 < pair[1].0);
        require(first.0 >= 0.0 && rising, "the keyframes' times", "in rising order from zero up")?;
        check_delay(self.delay)?;
        if self.is_once {
            require(self.period.is_none(), "the period", "left out of keyframes that play once")?;
            require(last.0 <= 1e7, "the keyframes' times", "at most 10,000,000 seconds")?;
            return Ok(2.0 * last.0 + 1.0);
        }
        let period = self.period.unwrap_or(if last.0 > 0.0 { last.0 } else { 1.0 });
        require((1e-3..=1e7).contains(&period), "the period", "from 0.001 to 10,000,000 seconds")?;
        require(period >= last.0, "the period", "at least the last keyframe's time")?;
        Ok(period)
    }
}

pub(super) fn check_delay(seconds: f64) -> Result<(), Error> {
    require(seconds.abs() <= 1e9, "the delay", "within a billion seconds")
}

fn micros(seconds: f64) -> Long {
    Long::new(libm::round(seconds * 1e6) as i64)
}

/// The way from one keyframe to the next.
#[derive(Clone, Copy)]
struct Stretch<const W: usize> {
    from: [f64; W],
    to: [f64; W],
    seconds: f64,
}

impl<const W: usize> Stretch<W> {
    /// The slope, over this stretch, at the keyframe that it shares with another. At no more than
    /// twice either one's mean speed, a piecewise quadratic cannot overshoot.
    fn slope_beside(&self, other: &Self, part: usize) -> f64 {
        let [own, others] =
            [self, other].map(|stretch| (stretch.to[part] - stretch.from[part]) / stretch.seconds);
        let speed = (0.5 * (own + others).abs()).min(2.0 * own.abs().min(others.abs()));
        if own * others > 0.0 { speed.copysign(own) * self.seconds } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::animation::{Time, TrackLists};
    use crate::room;

    fn curve(keyframes: Keyframes<'_, f64>) -> Result<impl Fn(f64) -> f64 + use<>, Error> {
        let mut lists = TrackLists::<f64, room!(keyframe_numbers: 8)>::new();
        let track = keyframes.store(&|value| Ok([value]), &mut lists)?;
        Ok(move |seconds: f64| {
            lists.tracks().sample::<1>(&track, Time::from_micros((seconds * 1e6).round() as u64))[0]
        })
    }

    fn assert_passes(curve: impl Fn(f64) -> f64, points: &[(f64, f64)]) {
        for &(seconds, value) in points {
            assert!((curve(seconds) - value).abs() < 1e-6, "at {seconds}: {}", curve(seconds));
        }
    }

    #[test]
    fn each_ease_has_its_shape() {
        let keyframes = Keyframes::new(&[(0.0, 0.0), (1.0, 8.0)]).with_period(3.0);
        for (ease, quarter, returning) in [
            (Ease::Smooth, 1.0, 4.0),
            (Ease::Stop, 1.0, 4.0),
            (Ease::Linear, 2.0, 4.0),
            (Ease::Step, 0.0, 8.0),
        ] {
            let points = [
                (0.0, 0.0),
                (0.25, quarter),
                (1.0, 8.0),
                (2.0, returning),
                (3.0, 0.0),
                (301.0, 8.0),
            ];
            assert_passes(curve(keyframes.with_ease(ease)).unwrap(), &points);
        }
    }

    #[test]
    fn a_loop_that_ends_on_a_keyframe_jumps_and_keeps_its_speed() {
        assert_passes(
            curve(Keyframes::new(&[(0.0, 0.0), (4.0, 360.0)])).unwrap(),
            &[(1.0, 90.0), (3.0, 270.0), (4.0, 0.0)],
        );
    }

    #[test]
    fn the_first_keyframe_may_come_late_or_alone() {
        let late = Keyframes::new(&[(1.0, 2.0), (3.0, 6.0)]).with_ease(Ease::Linear);
        assert_passes(curve(late).unwrap(), &[(0.0, 6.0), (0.5, 4.0), (2.0, 4.0)]);
        assert_passes(curve(late.with_period(4.0)).unwrap(), &[(0.0, 4.0), (3.5, 5.0)]);
        assert_passes(curve(Keyframes::new(&[(0.0, 7.0)])).unwrap(), &[(0.0, 7.0), (0.6, 7.0)]);
    }

    #[test]
    fn what_plays_once_holds_both_ends_for_ever() {
        let once = Keyframes::new(&[(1.0, 2.0), (3.0, 6.0)]).with_once(true);
        for (ease, early) in [(Ease::Smooth, 2.5), (Ease::Linear, 3.0), (Ease::Step, 2.0)] {
            for delay in [0.0, 10.0, -1.25] {
                let curve = curve(once.with_ease(ease).with_delay(delay)).unwrap();
                assert_passes(&curve, &[(1.5 + delay, early), (3.0 + delay, 6.0), (1e9, 6.0)]);
                assert!(delay < 0.0 || (curve(0.0), curve(delay + 1.0)) == (2.0, 2.0));
            }
        }
        assert!(curve(once.with_period(5.0)).is_err());
    }

    #[test]
    fn a_late_loop_is_under_way_from_the_start() {
        let steps = Keyframes::new(&[(0.0, 1.0), (1.0, 2.0), (2.0, 3.0)]).with_ease(Ease::Step);
        let late = curve(steps.with_period(3.0).with_delay(8.0)).unwrap();
        assert_passes(late, &[(0.0, 2.0), (0.9, 2.0), (1.0, 3.0), (2.0, 1.0), (8.0, 1.0)]);
    }

    #[test]
    fn smooth_easing_has_no_jolt_and_no_overshoot() {
        let keys = [(0.0, 0.0), (0.1, 9.0), (2.0, 10.0), (2.5, 10.0), (3.0, 4.0)];
        let curve = curve(Keyframes::new(&keys).with_period(5.0)).unwrap();
        assert_passes(&curve, &keys);
        assert!((0..5000).all(|i| (-1e-9..=10.0 + 1e-9).contains(&curve(f64::from(i) / 1000.0))));
        for at in keys.map(|(seconds, _)| seconds + 5.0) {
            assert!(
                (curve(at + 1e-5) - 2.0 * curve(at) + curve(at - 1e-5)).abs() < 1e-6,
                "at {at}"
            );
        }
    }

    #[test]
    fn times_out_of_order_or_past_the_period_are_refused() {
        for keys in [
            &[][..],
            &[(1.0, 0.0), (1.0, 1.0)],
            &[(-1.0, 0.0)],
            &[(f64::NAN, 0.0)],
            &[(0.0, 0.0), (9.0, 1.0)],
        ] {
            assert!(curve(Keyframes::new(keys).with_period(5.0)).is_err(), "{keys:?}");
        }
    }
}
