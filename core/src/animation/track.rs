//! Keyframes as the scene stores them: a loop of eased stretches.

use super::{Long, Rate, Time};
use crate::algebra::Vector;
use crate::algebra::interpolation::PiecewiseQuadratic;
use crate::error::Error;
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::storage::{List, Storage};
use musli_zerocopy::ZeroCopy;

/// A loop of values, by its place in [`Tracks`].
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(C)]
pub struct Track {
    /// How fast it loops.
    pub rate: Rate,
    /// The microseconds by which it runs late.
    pub lag: Long,
    /// If it plays once, the microseconds after which it stands still.
    pub end: Maybe<Long>,
    /// The index of its first stretch's start.
    pub first_start: u32,
    /// How many stretches it has.
    pub stretches: u32,
    /// The index of its first curve. Each stretch has one for each part of the value.
    pub first_curve: u32,
}

impl Track {
    fn phase(&self, time: Time) -> u32 {
        let own = (time.as_micros() as i64).wrapping_sub(self.lag.get());
        let own = self.end.get().map_or(own, |end| own.max(0).min(end.get()));
        Time::from_micros(own as u64).phase(self.rate)
    }
}

/// The stretches of all tracks.
#[derive(Clone, Copy, Debug)]
pub struct Tracks<'a, S> {
    /// The phase at which each stretch starts, rising within a track.
    pub starts: &'a [u32],
    /// The terms of the piecewise quadratics that run along them.
    pub curves: &'a [[S; 4]],
}

impl<S: Scalar> Tracks<'_, S> {
    /// The value at a time of a track with `W` parts.
    pub(crate) fn sample<const W: usize>(&self, track: &Track, time: Time) -> Vector<S, W> {
        let (stretch, share) = self.locate(track, track.phase(time)).unwrap_or_default();
        let curve = |part: usize| self.curves.get(track.first_curve as usize + stretch * W + part);
        Vector::from_fn(|part| {
            curve(part).map_or(S::default(), |&terms| PiecewiseQuadratic(terms).value(share))
        })
    }

    /// The largest magnitude of each part of a track. No curve overshoots its ends.
    pub(crate) fn extremes<const W: usize>(&self, track: &Track) -> Vector<S, W> {
        let curves =
            self.curves.iter().skip(track.first_curve as usize).take(track.stretches as usize * W);
        let ends = |&terms: &[S; 4]| {
            Vector([0, 1].map(|end| PiecewiseQuadratic(terms).value(S::from_int(end)))).reach()
        };
        Vector::from_fn(|part| {
            curves.clone().skip(part).step_by(W).map(ends).fold(S::default(), S::max)
        })
    }

    /// The stretch that holds a phase, and how far along it that is.
    fn locate(&self, track: &Track, phase: u32) -> Option<(usize, S)> {
        let starts =
            self.starts.get(track.first_start as usize..)?.get(..track.stretches as usize)?;
        // The last stretch runs on past the end of the loop, to the first.
        let stretch = starts
            .partition_point(|&start| start <= phase)
            .checked_sub(1)
            .or(starts.len().checked_sub(1))?;
        let (start, end) = (*starts.get(stretch)?, *starts.get(stretch + 1).or(starts.first())?);
        let length = u64::from(end.wrapping_sub(start).wrapping_sub(1)) + 1;
        let share = (u64::from(phase.wrapping_sub(start)) << 32) / length;
        Some((stretch, S::from_fraction(share as u32)))
    }
}

/// The lists behind [`Tracks`], as they grow.
pub struct TrackLists<S, K: Storage> {
    starts: K::PerKey<u32>,
    curves: K::PerKey<[S; 4]>,
}

impl<S, K: Storage> TrackLists<S, K> {
    pub fn new() -> Self {
        Self { starts: Default::default(), curves: Default::default() }
    }

    pub fn tracks(&self) -> Tracks<'_, S> {
        Tracks { starts: &self.starts, curves: &self.curves }
    }

    pub fn cut_to(&mut self, [starts, curves]: [usize; 2]) {
        self.starts.cut_to(starts);
        self.curves.cut_to(curves);
    }
}

/// [`TrackLists`] of any number type and storage.
pub trait TrackStore {
    /// How many starts and how many curves there are.
    fn lengths(&self) -> [usize; 2];
    fn add_start(&mut self, phase: u32) -> Result<u32, Error>;
    fn add_curve(&mut self, terms: [f64; 4]) -> Result<u32, Error>;
}

impl<S: Scalar, K: Storage> TrackStore for TrackLists<S, K> {
    fn lengths(&self) -> [usize; 2] {
        [self.starts.len(), self.curves.len()]
    }

    fn add_start(&mut self, phase: u32) -> Result<u32, Error> {
        self.starts.add(phase, "keyframes")
    }

    fn add_curve(&mut self, terms: [f64; 4]) -> Result<u32, Error> {
        self.curves.add(terms.map(S::from_f64), "keyframes")
    }
}
