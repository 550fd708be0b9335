//! Several rays' numbers side by side, and the ways into and out of their lanes.

use super::{Lanes, Scalar};
use core::ops::{BitAnd, BitOr, Not};

/// One truth value for each lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Whether some lane may be true, so that the work it guards cannot be skipped.
    fn any(self) -> bool;
    /// One bit for each lane, the first lane lowest.
    fn bits(self) -> u64;
}

impl Mask for bool {
    #[inline(always)]
    fn any(self) -> bool {
        self
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.into()
    }
}

/// Work that fixed point does on raw bits.
pub enum OnBits {
    /// One pair of axes of one object's coarse box.
    CoarsePair,
    /// The same, for a box that the ray meets.
    CoarsePairMet,
    /// One axis of a box in a hierarchy.
    Slab,
}

/// One number in each of some lanes. A scalar is a packet of one.
///
/// Code over packets must be `#[inline(always)]` down to the last closure: a function that is left
/// out of line loses the caller's SIMD instruction set.
pub trait Packet: Copy {
    /// What one lane holds.
    type Scalar: Scalar;
    /// Proof that the processor has these lanes.
    type Token: Copy;
    /// The result of a comparison.
    type Mask: Mask;

    /// The number of lanes.
    const WIDTH: usize = 1;
    /// Whether these lanes take every step whatever their data, so that a short cut only adds work.
    const IS_UNIFORM: bool = false;

    /// The proof that this value carries.
    fn token(self) -> Self::Token;
    /// One value in every lane.
    fn splat(token: Self::Token, value: Self::Scalar) -> Self;
    /// A value for each lane, by its number.
    fn from_fn(token: Self::Token, value: impl FnMut(usize) -> Self::Scalar) -> Self;
    /// One lane's value.
    fn lane(&self, index: usize) -> Self::Scalar;
    /// One truth value in every lane.
    fn mask(token: Self::Token, value: bool) -> Self::Mask;
    /// Runs `work` as a function of its own, with these lanes' instruction set. It keeps large or
    /// rare steps from being copied into every caller.
    fn outline<R>(token: Self::Token, work: impl FnOnce() -> R) -> R;

    /// Tells a lane that counts its work of some that was done without it.
    #[inline(always)]
    fn note(self, _work: OnBits, _times: usize) {}

    /// A scalar in lanes like these.
    #[inline(always)]
    fn with(self, value: Self::Scalar) -> Self {
        Self::splat(self.token(), value)
    }

    /// A literal in lanes like these. The conversion happens at compile time.
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        self.with(Self::Scalar::from_f64(value))
    }
}

/// [`Packet::outline`] for the caller's lanes `L`, with the closure marked to keep their instruction set.
macro_rules! outline {
    ($token:expr, $($closure:tt)+) => {
        L::outline($token, #[inline(always)] $($closure)+)
    };
}
pub(crate) use outline;

/// One number from each item of a full packet.
#[inline(always)]
pub fn gather<L: Lanes, T>(token: L::Token, items: &[T], part: impl Fn(&T) -> L::Scalar) -> L {
    let lanes = L::from_fn(
        token,
        #[inline(always)]
        |lane| part(&items[lane]),
    );
    // Adding zero makes the compiler assemble the vector in a register. Left to itself, it stores
    // each lane and loads them all back, and the processor stalls on that load.
    lanes + lanes.constant(0.0)
}

/// The most lanes of any type.
const WIDEST: usize = 16;

/// Gives `work` each packet of items, and the places for their results. Every packet is full, since
/// the last item is repeated as needed.
#[inline(always)]
pub fn in_packets<L: Packet, T: Copy, R: Copy>(
    items: &[T],
    results: &mut [R],
    mut work: impl FnMut(&[T], &mut [R]),
) {
    let width = L::WIDTH;
    for (items, results) in items.chunks(width).zip(results.chunks_mut(width)) {
        // `work` is the whole kernel, so calling it in two places would double the code.
        let mut spare = None;
        let (items, places) = if items.len() == width && results.len() == width {
            (items, &mut *results)
        } else {
            let (padded, places) =
                spare.insert(([items[items.len() - 1]; WIDEST], [results[0]; WIDEST]));
            padded[..items.len()].copy_from_slice(items);
            (&padded[..], &mut places[..])
        };
        work(&items[..width], &mut places[..width]);
        if let Some((_, places)) = &spare {
            results.copy_from_slice(&places[..results.len()]);
        }
    }
}
