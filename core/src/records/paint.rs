//! Paints as the scene stores them.

use super::Rgb;
use crate::algebra::{OneMore, Vector};
use crate::animation::{Flow, Time};
use crate::maybe::Maybe;
use crate::shape::Placement;
use musli_zerocopy::ZeroCopy;

/// The most colours in a palette.
pub const MOST_COLORS: usize = 16;

/// The most octaves of noise.
pub const MOST_OCTAVES: u32 = 6;

/// A [`Paint`](crate::Paint) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct PaintRecord<S, const N: usize> {
    /// The space of the pattern and the noise.
    pub placement: Placement<S, N>,
    /// What gives each point its place on the palette.
    pub pattern: Pattern<S, N>,
    /// What is added to that place.
    pub noise: Maybe<NoiseRecord<S, N>>,
    /// How far the palette has cycled, in 2⁻³² of its length.
    pub shift: u32,
    /// The palette's index.
    pub palette: u32,
}

impl<S, const N: usize> PaintRecord<S, N> {
    /// Takes it from time zero to a moment.
    pub(crate) fn advance(&mut self, flow: &Flow<N>, time: Time) {
        self.shift = self.shift.wrapping_add(time.phase(flow.cycle));
        if let Maybe::Some(NoiseRecord { origin, .. }) = &mut self.noise {
            *origin =
                OneMore::from_fn(|i| origin.at(i).wrapping_add(time.phase(*flow.noise.at(i))));
        }
    }
}

/// A number for each point of a paint's space.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(u32)]
pub enum Pattern<S, const N: usize> {
    /// A half, everywhere.
    Middle,
    /// The point's dot product with this.
    Gradient(Vector<S, N>),
    /// Its length times this.
    Radial(S),
    /// Zero and one by turns, in cells of which so many make a unit.
    Checker(S),
}

/// Noise, as a slice through a lattice that has one axis more than space. It changes as that slice moves.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct NoiseRecord<S, const N: usize> {
    /// A point's dot product with each of these counts cells along one of the lattice's axes.
    pub axes: OneMore<Vector<S, N>, N>,
    /// Where the origin is in the lattice, in 65536ths of a cell.
    pub origin: OneMore<u32, N>,
    /// How many layers it has, each half as wide and half as strong as the last.
    pub octaves: u32,
    /// What their sum is multiplied by, in 256ths, to span the palette.
    pub gain: i32,
    /// What the result is multiplied by, in 4096ths.
    pub amount: i32,
}

/// Colours as they were typed.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(C)]
pub struct PaletteRecord {
    /// The colours, and then zeros.
    pub colors: [Rgb; MOST_COLORS],
    /// How many there are.
    pub count: u32,
    /// Whether the last leads back to the first.
    pub wraps: bool,
}
