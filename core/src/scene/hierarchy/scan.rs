//! For one fixed-point ray among a handful of objects, trying every box beats a walk.
//!
//! The test is by separating axes on coarse whole numbers, so it needs no division, and each of its
//! products is a single multiply on the smallest processor.

use super::{Branch, Link, Node};
use crate::number::Scalar;
use crate::shape::{Bounds, Ray};

/// The most nodes that are scanned: one fewer than the objects.
const MOST_NODES: usize = 7;

/// Lengths keep eight bits of fraction and directions twelve.
const LENGTH_SHIFT: u32 = 8;
const DIRECTION_SHIFT: u32 = 4;

/// The root's box and the ray's origin have to lie within this, which is 32.
const REACH: i32 = 1 << 21;

/// What a direction's lost bits can add to a sum of two products with the longest doubled length.
const DRIFT: i32 = 2 * ((4 * REACH + 2 * REACH) >> LENGTH_SHIFT);

/// One bit for each item whose box the ray may meet within `far`, leaving out the item `missed`.
/// None if a scan does not suit the scene.
#[inline(never)]
pub fn scan<S: Scalar, const N: usize>(
    nodes: &[Node<S, N>],
    all: &Bounds<S, N>,
    ray: &Ray<S, N>,
    far: S,
    missed: u32,
) -> Option<u32> {
    let spill = |sum: u32, value: S| sum | bits(value).wrapping_add(REACH) as u32;
    let spilled =
        (0..N).fold(0, |sum, i| spill(spill(spill(sum, ray.origin[i]), all.min[i]), all.max[i]));
    if !S::IS_FIXED || !(1..=MOST_NODES).contains(&nodes.len()) || spilled >= 2 * REACH as u32 {
        return None;
    }
    let (mut items, missed) = (0, Link::to_item(missed));
    for Branch { bounds, link } in nodes.as_flattened() {
        if link.is_item() && *link != missed && may_meet(bounds, ray, far) {
            items |= 1 << (link.index() % 32);
        }
    }
    Some(items)
}

#[inline(always)]
fn may_meet<S: Scalar, const N: usize>(bounds: &Bounds<S, N>, ray: &Ray<S, N>, far: S) -> bool {
    // Twice the box's middle, from the ray's origin, and twice its half-size, rounded up.
    let middle = |i: usize| {
        (bits(bounds.min[i]) + bits(bounds.max[i]) - 2 * bits(ray.origin[i])) >> LENGTH_SHIFT
    };
    let size = |i: usize| ((bits(bounds.max[i]) - bits(bounds.min[i])) >> LENGTH_SHIFT) + 2;
    let direction = |i: usize| bits(ray.direction[i]) >> DIRECTION_SHIFT;
    let passes_by = |i: usize, j: usize| {
        let aside = middle(i) * direction(j) - middle(j) * direction(i);
        aside.abs() > size(i) * direction(j).abs() + size(j) * direction(i).abs() + DRIFT
    };
    if (1..N).any(|i| (0..i).any(|j| passes_by(i, j))) {
        return false;
    }
    let mut nearest = 0;
    for i in 0..N {
        let (ahead, depth) = (middle(i) * direction(i), size(i) * direction(i).abs());
        if ahead + depth < 0 {
            return false;
        }
        nearest += ahead - depth - DRIFT;
    }
    nearest >> (16 - DIRECTION_SHIFT + 1) <= (bits(far) >> LENGTH_SHIFT) + 1
}

/// In fixed point, a tag is the number's bits.
#[inline(always)]
fn bits<S: Scalar>(value: S) -> i32 {
    value.untag() as i32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Fixed, Vector};

    #[test]
    fn a_box_on_the_ray_is_found_and_one_beside_it_is_not() {
        let (mut rng, mut turned_away) = (fastrand::Rng::with_seed(15), 0);
        for _ in 0..200_000 {
            let size = 15.0 / 2_f64.powi(rng.i32(0..10));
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
