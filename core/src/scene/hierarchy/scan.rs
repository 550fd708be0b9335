//! For one fixed-point ray among a handful of objects, trying every box beats a walk.
//!
//! The test is by separating axes on coarse whole numbers, so it needs no division, and each of its
//! products is a single multiply on the smallest processor.

use super::{Branch, Node};
use crate::number::Scalar;
use crate::shape::{Bounds, Ray};

/// The most nodes that are scanned: one fewer than the objects.
const MOST_NODES: usize = 7;

/// Lengths keep eight bits of fraction and directions twelve.
const LENGTH_SHIFT: u32 = 8;
const DIRECTION_SHIFT: u32 = 4;

/// The root's box and the ray's origin have to lie within this many bits, which is 64, or a product
/// would overflow.
const REACH_BITS: u32 = 22;

/// One bit for each item whose box the ray may meet within `far`, leaving out the item `missed`.
/// None if a scan does not suit the scene.
#[inline(never)]
pub fn scan<S: Scalar, const N: usize>(
    nodes: &[Node<S, N>],
    all: &Bounds<S, N>,
    ray: &Ray<S, N>,
    far: S,
    missed: usize,
) -> Option<u32> {
    if !S::IS_FIXED || nodes.is_empty() || nodes.len() > MOST_NODES {
        return None;
    }
    let origin: [i32; N] = core::array::from_fn(|i| bits(ray.origin[i]));
    let direction: [i32; N] = core::array::from_fn(|i| bits(ray.direction[i]) >> DIRECTION_SHIFT);
    let magnitude = |bits: i32| bits ^ (bits >> 31);
    let reach = (0..N).fold(0, |reach, i| {
        reach | magnitude(origin[i]) | magnitude(bits(all.min[i])) | magnitude(bits(all.max[i]))
    });
    if reach >> REACH_BITS != 0 {
        return None;
    }
    // The box around the ray. Its end is rounded outwards, since the direction has lost bits.
    let far = (bits(far) >> LENGTH_SHIFT).min(1 << 17);
    let (mut least, mut most) = (origin, origin);
    for i in 0..N {
        let (end, outwards) =
            if direction[i] < 0 { (&mut least[i], -1) } else { (&mut most[i], 1) };
        *end += (((direction[i] + outwards) * (far + 1)) >> (16 - LENGTH_SHIFT - DIRECTION_SHIFT))
            + outwards;
    }
    let line = Line {
        origin,
        direction,
        drift: (reach >> (LENGTH_SHIFT - 3)) + (2 << (16 - DIRECTION_SHIFT)),
    };

    let mut items = 0;
    for Branch { bounds, link } in nodes.as_flattened() {
        let is_near =
            || (0..N).all(|i| bits(bounds.min[i]) <= most[i] && least[i] <= bits(bounds.max[i]));
        if link.is_item() && link.index() != missed && is_near() && line.may_cross(bounds) {
            items |= 1 << (link.index() % 32);
        }
    }
    Some(items)
}

/// In fixed point, a tag is the number's bits.
#[inline(always)]
fn bits<S: Scalar>(value: S) -> i32 {
    value.untag() as i32
}

struct Line<const N: usize> {
    origin: [i32; N],
    direction: [i32; N],
    /// What the lost bits, of the direction and of any length in the scene, can add to their product.
    drift: i32,
}

impl<const N: usize> Line<N> {
    /// Whether it crosses the box's shadow on each plane of two axes.
    #[inline(always)]
    fn may_cross<S: Scalar>(&self, bounds: &Bounds<S, N>) -> bool {
        let side = |axis: usize, is_upper: bool| {
            (bits(if is_upper { bounds.max[axis] } else { bounds.min[axis] }) - self.origin[axis])
                >> LENGTH_SHIFT
        };
        let crosses = |i: usize, j: usize| {
            let (di, dj) = (self.direction[i], self.direction[j]);
            // The corners that are farthest to the line's left and to its right.
            let aside = |leftmost: bool| {
                side(j, leftmost == (di >= 0)) * di - side(i, leftmost != (dj >= 0)) * dj
            };
            aside(true) >= -self.drift && aside(false) <= self.drift
        };
        (1..N).all(|i| (0..i).all(|j| crosses(i, j)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::Link;
    use super::*;
    use crate::{Fixed, Vector};

    #[test]
    fn a_box_on_the_ray_is_found_and_one_beside_it_is_not() {
        let (mut rng, mut turned_away) = (fastrand::Rng::with_seed(15), 0);
        for _ in 0..200_000 {
            let size = 30.0 / 2_f64.powi(rng.i32(0..10));
            let origin = Vector::<f64, 3>::from_fn(|_| size * (rng.f64() - 0.5));
            let direction = Vector::from_fn(|_| (rng.f64() - 0.5) / 4_f64.powi(rng.i32(0..9)));
            let (ray, distance) = (
                Ray::<Fixed, 3>::new(origin, direction).unwrap(),
                Fixed::from_f64(1.5 * size * rng.f64()),
            );
            let on_ray = ray.origin.cast::<f64>().along(ray.direction.cast(), distance.to_f64());
            let beside = on_ray + direction.cross(Vector([1.0, 2.0, 3.0])).normalized() * 0.2;
            let node = [(on_ray, 5), (beside, 2)].map(|(point, index)| Branch {
                bounds: Bounds { min: point.cast(), max: point.cast() },
                link: Link::to_item(index),
            });
            let all = node[0].bounds.union(&node[1].bounds);
            let items = scan(
                &[node],
                &all,
                &ray,
                if rng.bool() { distance } else { Fixed::from_f64(32000.0) },
                0,
            )
            .unwrap();
            assert!(items & 1 << 5 != 0, "{ray:?} at {distance}");
            turned_away += u32::from(items == 1 << 5);
        }
        assert!(turned_away > 199_000);
    }
}
