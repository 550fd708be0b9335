//! Noise as people give it, and its way into the lattice. "Noise" in `docs/mathematics.md` has the method.

use crate::algebra::{OneMore, Vector};
use crate::animation::Rate;
use crate::error::{Error, positive, require};
use crate::number::{Precision, Scalar};
use crate::paint::{gain, scramble};
use crate::records::{MOST_OCTAVES, NoiseRecord};

/// The cells after which the lattice repeats along each axis.
const CELLS: f64 = 65_536.0;

/// The lattice is turned in the plane of each two of its axes by a multiple of this, in radians. Of those
/// that were tried, it leaves the least of a square grid on the planes of x, y and z.
const TWIST: f64 = 1.188;

/// Smooth randomness, for a [`Paint`](crate::Paint). It is worked out in whole numbers, so it is the same
/// in every number type and at any age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise<const N: usize> {
    pub(super) size: f64,
    octaves: u32,
    seed: u32,
    drift: [f64; N],
    churn: f64,
}

impl<const N: usize> Noise<N> {
    /// One still octave, with features about so wide.
    pub const fn new(size: f64) -> Self {
        Self { size, octaves: 1, seed: 0, drift: [0.0; N], churn: 0.0 }
    }

    setters! {
        /// Sets how many layers it has, from 1 to 6. Each is half as wide and half as strong as the last.
        with_octaves(octaves: u32): octaves = octaves;
        /// Chooses other noise of the same kind.
        with_seed(seed: u32): seed = seed;
        /// Moves it by so much each second.
        with_drift(drift: [f64; N]): drift = drift;
        /// Changes it in place, about so many times a second.
        with_churn(churn: f64): churn = churn;
    }

    pub(super) fn check(&self, amount: f64) -> Result<(), Error> {
        positive("the size", self.size)?;
        require((1..=MOST_OCTAVES).contains(&self.octaves), "octaves", "from 1 to 6")?;
        let is_slow = self.drift.iter().all(|speed| speed.abs() <= 1000.0 * self.size);
        require(is_slow, "the drift", "within a thousand times the size each second")?;
        require((0.0..=1000.0).contains(&self.churn), "the churn", "from 0 to 1000")?;
        require((0.0..=10.0).contains(&amount), "the amount", "from 0 to 10")
    }

    /// For a space with this unit, and at so many seconds before time zero.
    pub(super) fn record<S: Scalar>(
        &self,
        amount: f64,
        unit: f64,
        delay: f64,
    ) -> NoiseRecord<S, N> {
        let (axes, speeds) = (lattice_axes::<N>(), self.speeds());
        let origin = |i: usize| {
            let late = (delay * speeds.at(i) / CELLS % 1.0).to_fraction();
            scramble(scramble(self.seed).wrapping_add(i as u32)).wrapping_sub(late)
        };
        NoiseRecord {
            axes: OneMore::from_fn(|i| (axes.at(i).0 * (unit / self.size)).cast()),
            origin: OneMore::from_fn(origin),
            octaves: self.octaves,
            gain: gain(N + 1, self.octaves),
            amount: libm::round(amount * 4096.0) as i32,
        }
    }

    pub(super) fn rates(&self) -> OneMore<Rate, N> {
        let speeds = self.speeds();
        OneMore::from_fn(|i| Rate::per_second(speeds.at(i) / CELLS))
    }

    /// In cells a second, along each axis of the lattice.
    fn speeds(&self) -> OneMore<f64, N> {
        let axes = lattice_axes::<N>();
        OneMore::from_fn(|i| {
            let &OneMore(in_space, in_time) = axes.at(i);
            in_time * self.churn - in_space.dot(Vector(self.drift)) / self.size
        })
    }
}

/// The lattice's orthonormal axes, in space and in time. None lies along an axis of the scene.
fn lattice_axes<const N: usize>() -> OneMore<OneMore<f64, N>, N> {
    let mut axes = OneMore::from_fn(|i| OneMore::from_fn(|j| f64::from(i == j)));
    for (i, j) in (1..=N).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (sin, cos) = libm::sincos(TWIST * (i * i + j + 1) as f64);
        let (a, b): (OneMore<f64, N>, _) = (*axes.at(i), *axes.at(j));
        axes = OneMore::from_fn(|row| match row {
            _ if row == i => OneMore::from_fn(|k| cos * a.at(k) - sin * b.at(k)),
            _ if row == j => OneMore::from_fn(|k| sin * a.at(k) + cos * b.at(k)),
            _ => *axes.at(row),
        });
    }
    axes
}
