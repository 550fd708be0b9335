//! Several rays' numbers side by side, and the ways into and out of their lanes.

use super::{Lanes, Operand, Precision, Scalar};
use core::ops::{BitAnd, BitOr, Not};

/// One truth value for each lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Whether some lane may be true, so that the work it guards cannot be skipped.
    fn any(self) -> bool;
    /// One bit for each lane, the first lane lowest.
    fn bits(self) -> u64;
}

impl Mask for bool {
    inlined! {
        fn any(self) -> bool { self }
        fn bits(self) -> u64 { self.into() }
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
    /// The ball around one haze.
    HazeBall,
    /// One axis at one corner of a cell of noise.
    NoiseTerm,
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

    /// Tells such a lane of a record that is read, which on a board may have to come from flash.
    #[inline(always)]
    fn note_read<T: ?Sized>(self, _record: &T) {}

    /// Changes one lane's value.
    #[inline(always)]
    fn set_lane(&mut self, index: usize, value: Self::Scalar) {
        *self =
            Self::from_fn(self.token(), |lane| if lane == index { value } else { self.lane(lane) });
    }

    /// Each lane's [`Precision::to_level`].
    #[inline(always)]
    fn levels(self) -> [u16; WIDEST] {
        core::array::from_fn(|lane| if lane < Self::WIDTH { self.lane(lane).to_level() } else { 0 })
    }

    /// Four packets, from four values for each lane.
    #[inline(always)]
    fn from_fours(token: Self::Token, four: impl Fn(usize) -> [Self::Scalar; 4]) -> [Self; 4] {
        [0, 1, 2, 3].map(|part| Self::from_fn(token, |lane| four(lane)[part]))
    }

    /// The first values of a slice, which has enough.
    #[inline(always)]
    fn load(token: Self::Token, values: &[Self::Scalar]) -> Self {
        Self::from_fn(token, |lane| values[lane])
    }

    /// The way back from [`load`](Self::load).
    #[inline(always)]
    fn store(self, values: &mut [Self::Scalar]) {
        (0..Self::WIDTH).for_each(|lane| values[lane] = self.lane(lane));
    }

    /// The least of all the lanes, in each.
    #[inline(always)]
    fn least(self) -> Self {
        self.with((1..Self::WIDTH).map(|lane| self.lane(lane)).fold(self.lane(0), Lanes::min))
    }

    /// Two packets in which each lane has the values of two whose numbers differ by `bit`. The lanes
    /// without that bit get its own, and the rest those of `other`.
    #[inline(always)]
    fn paired_up(self, other: Self, bit: usize) -> [Self; 2] {
        let token = self.token();
        let across =
            by_lane!(Self, token, |i| if i & bit == 0 { other.lane(i) } else { self.lane(i) });
        [
            by_lane!(Self, token, |i| if i & bit == 0 { self.lane(i) } else { other.lane(i) }),
            by_lane!(Self, token, |i| across.lane(i ^ bit)),
        ]
    }

    /// A record's number in lanes like these.
    #[inline(always)]
    fn with(self, value: impl Operand<Self>) -> Self {
        value.in_lanes(self.token())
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
    let lanes = by_lane!(L, token, |lane| part(&items[lane]));
    // Adding zero makes the compiler assemble the vector in a register. Left to itself, it stores
    // each lane and loads them all back, and the processor stalls on that load.
    lanes + lanes.constant(0.0)
}

/// The most lanes of any type.
pub const WIDEST: usize = 16;

/// The place of each bit that is set, from the lowest up.
#[inline(always)]
pub fn each_bit(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let place = core::num::NonZero::new(bits)?.trailing_zeros();
            bits &= bits - 1;
            Some(place as usize)
        },
    )
}

/// Gives `work` up to `most` packets of items at a time, and the places for their results. Every packet
/// is full, since the last item is repeated as needed.
#[inline(always)]
pub fn in_packets<L: Packet, T: Copy, R: Copy>(
    mut items: &[T],
    mut results: &mut [R],
    most: usize,
    mut work: impl FnMut(&[T], &mut [R]),
) {
    while let (Some(&last), Some(&any_result)) = (items.last(), results.first()) {
        let left = items.len().min(results.len());
        let count = if left < L::WIDTH { left } else { (left / L::WIDTH).min(most) * L::WIDTH };
        let (these, places);
        ((these, items), (places, results)) = (items.split_at(count), results.split_at_mut(count));
        // `work` is the whole kernel, so calling it in two places would double the code.
        let mut spare = None;
        let (these, padded_places) = if count < L::WIDTH {
            let (padded, places) = spare.insert(([last; WIDEST], [any_result; WIDEST]));
            padded[..count].copy_from_slice(these);
            (&padded[..L::WIDTH], &mut places[..L::WIDTH])
        } else {
            (these, &mut *places)
        };
        work(these, padded_places);
        if let Some((_, padded_places)) = &spare {
            places.copy_from_slice(&padded_places[..count]);
        }
    }
}
