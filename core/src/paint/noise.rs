//! Gradient noise, in whole numbers. "Noise" in `docs/mathematics.md` has the method.
//!
//! A place in the lattice has 16 bits of cell and 16 of fraction along each axis, and wraps with no seam.
//! Nothing overflows in a sound scene; the arithmetic wraps so that a damaged one cannot panic.

use crate::algebra::OneMore;
use crate::records::MOST_OCTAVES;

/// One, for fractions and weights.
const UNIT: i32 = 1 << 15;

/// The standard deviations either way at which the noise reaches the palette's ends.
const REACH: f64 = 2.5;

/// 2³² over the golden ratio: odd, and with no pattern in its bits.
const GOLDEN: u32 = 0x9e37_79b9;

/// One of the two walls of a cell along one axis.
#[derive(Clone, Copy)]
struct Wall {
    hash: u32,
    /// From the wall to the point.
    offset: i32,
    weight: i32,
}

/// A number that looks unrelated to this one, and is different for each.
#[inline(always)]
pub fn scramble(mut bits: u32) -> u32 {
    bits = (bits ^ bits >> 16).wrapping_mul(GOLDEN);
    bits = (bits ^ bits >> 15).wrapping_mul(GOLDEN);
    bits ^ bits >> 16
}

/// The sum of some octaves, from −½ to ½ in 65536ths.
#[inline(never)]
pub fn fractal<const N: usize>(mut place: OneMore<u32, N>, octaves: u32, gain: i32) -> i32 {
    let mut sum = 0;
    for octave in 0..octaves.min(MOST_OCTAVES) {
        sum += one_octave(&place) >> (15 + octave);
        place = OneMore::from_fn(|i| (place.at(i) << 1).wrapping_add(GOLDEN));
    }
    // A cubic that is flat at both ends rounds off what is cut there.
    let x = (sum.wrapping_mul(gain) >> 8).clamp(1 - UNIT, UNIT - 1);
    (x * (3 * UNIT - ((x * x) >> 15))) >> 16
}

/// What [`fractal`] needs to span its range evenly, in a lattice with so many axes.
pub fn gain(axes: usize, octaves: u32) -> i32 {
    // The mean squares of a slope, of a wall's weight times its offset, and of its weight alone. The last
    // two are summed over both walls.
    let of_one = 85.0 * axes as f64 * (19.0 / 315.0) * libm::pow(26.0 / 35.0, axes as f64 - 1.0);
    let of_all = of_one * (1.0 - libm::pow(0.25, octaves.into())) / 0.75;
    libm::round(256.0 * 32.0 / (REACH * libm::sqrt(of_all))) as i32
}

/// Each corner of the cell has a random slope along each axis. This blends their planes, in 2⁻²⁵.
#[inline(always)]
fn one_octave<const N: usize>(place: &OneMore<u32, N>) -> i32 {
    let OneMore(first, last) = OneMore::<_, N>::from_fn(|axis| walls(*place.at(axis), axis));
    let mut sum = 0_i32;
    for corner in 0..1_usize.unbounded_shl(N as u32) {
        let wall = |axis: usize| &first[axis][corner >> axis & 1];
        let hash = (0..N).fold(0, |hash, axis| hash ^ wall(axis).hash);
        let weight = (1..N).fold(wall(0).weight, |all, axis| (all * wall(axis).weight) >> 15);
        for end in &last {
            let hash = (hash ^ end.hash).wrapping_mul(GOLDEN);
            let rise = |axis: usize| slope(hash, axis) * wall(axis).offset;
            let height = (0..N).map(rise).sum::<i32>() + slope(hash, N) * end.offset;
            sum = sum.wrapping_add((height >> 5).wrapping_mul((weight * end.weight) >> 15));
        }
    }
    sum
}

#[inline(always)]
fn walls(place: u32, axis: usize) -> [Wall; 2] {
    let offset = (place as u16 >> 1) as i32;
    let weight = (((offset * offset) >> 15) * (3 * UNIT - 2 * offset)) >> 15;
    let hash = |place: u32| scramble(place >> 16 | (axis as u32 + 1) << 16);
    [
        Wall { hash: hash(place), offset, weight: UNIT - weight },
        Wall { hash: hash(place.wrapping_add(1 << 16)), offset: offset - UNIT, weight },
    ]
}

/// An odd number from −15 to 15, from four bits of a corner's hash.
#[inline(always)]
fn slope(hash: u32, axis: usize) -> i32 {
    hash.rotate_left(4 * axis as u32) as i32 >> 27 | 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples<const N: usize>(octaves: u32) -> Vec<f64> {
        let (mut rng, gain) = (fastrand::Rng::with_seed(3), gain(N + 1, octaves));
        let sample = |_| fractal::<N>(OneMore::from_fn(|_| rng.u32(..)), octaves, gain);
        (0..20_000).map(sample).map(|value| 0.5 + f64::from(value) / 65_536.0).collect()
    }

    #[test]
    fn it_uses_all_of_the_palette_alike_in_every_dimension() {
        for values in [samples::<2>(1), samples::<2>(6), samples::<3>(2), samples::<6>(1)] {
            let mut fifths = [0; 5];
            values.iter().for_each(|value| fifths[(value * 4.999) as usize] += 1);
            assert!(values.iter().all(|value| (0.0..=1.0).contains(value)));
            assert!(fifths.iter().all(|count| (2500..5600).contains(count)), "{fifths:?}");
        }
    }

    #[test]
    fn there_is_no_step_at_a_wall_or_where_the_lattice_wraps() {
        let mut rng = fastrand::Rng::with_seed(4);
        for wall in [0, 1 << 16, 1 << 31, 0xffff << 16_u32] {
            for axis in (0..4).cycle().take(400) {
                let others = OneMore::<u32, 3>::from_fn(|_| rng.u32(..));
                let at = |own: u32| {
                    let place = OneMore::from_fn(|i| if i == axis { own } else { *others.at(i) });
                    fractal::<3>(place, 3, gain(4, 3))
                };
                assert!((at(wall) - at(wall.wrapping_sub(1))).abs() < 100, "{wall} on {axis}");
            }
        }
    }
}
