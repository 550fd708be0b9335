//! Rays against boxes. The test may pass a box that a ray just misses, but never fails one it meets.

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Precision};
use crate::shape::{Bounds, Ray, Span};

/// Roundings by which every box is widened, at the scale of the ray's whole journey: from the box,
/// the origin, and above all the direction's reciprocal.
const BOX_ROUNDINGS: f64 = 6.0;

/// Rays made ready for the boxes within some bounds.
#[derive(Clone, Copy)]
pub struct Slabs<L, const N: usize> {
    /// The origin moved up and down, which widens each box at no cost. In floats it is then
    /// multiplied by `−per_direction`, so that the distance to a side is one fused step.
    for_min: Vector<L, N>,
    for_max: Vector<L, N>,
    per_direction: Vector<L, N>,
    /// Whether `per_direction` is for [`Lanes::rough_time`].
    is_rough: bool,
}

impl<L: Lanes, const N: usize> Slabs<L, N> {
    /// `reach` is the largest coordinate of any box.
    #[inline(always)]
    pub fn new(ray: &Ray<L, N>, reach: L::Scalar) -> Self {
        let one = ray.origin[0].constant(1.0);
        let journey = ray.origin.reach() + one.with(reach);
        let (margin, per_direction, is_rough) = match journey.rough_margin() {
            Some(margin) => (margin, each!(i => ray.direction[i].rough_reciprocal()), true),
            None => (
                journey.mul_add(
                    one.constant(BOX_ROUNDINGS * L::Scalar::EPSILON),
                    one.constant(2.0 * L::Scalar::TINY),
                ),
                each!(i => one / ray.direction[i].nonzero()),
                false,
            ),
        };
        let (mut for_min, mut for_max) =
            (ray.origin + Vector([margin; N]), ray.origin - Vector([margin; N]));
        if !L::Scalar::IS_FIXED {
            for_min = each!(i => -for_min[i] * per_direction[i]);
            for_max = each!(i => -for_max[i] * per_direction[i]);
        }
        Self { for_min, for_max, per_direction, is_rough }
    }

    /// The lanes that meet a box within the span, and the distance at which they enter it.
    #[inline(always)]
    pub fn entry(&self, bounds: &Bounds<L::Scalar, N>, span: &Span<L>) -> (L::Mask, L) {
        match (L::Scalar::IS_FIXED, self.is_rough) {
            (false, _) => self.entry_by::<false>(bounds, span.near, span.far),
            (true, true) => self.entry_by::<true>(bounds, span.near, span.far),
            (true, false) => {
                let (slabs, near, far) = (*self, span.near, span.far);
                L::outline(
                    near.token(),
                    #[inline(always)]
                    move || slabs.entry_by::<false>(bounds, near, far),
                )
            }
        }
    }

    #[inline(always)]
    fn entry_by<const ROUGH: bool>(
        &self,
        bounds: &Bounds<L::Scalar, N>,
        mut entry: L,
        mut exit: L,
    ) -> (L::Mask, L) {
        for i in 0..N {
            let per_direction = self.per_direction[i];
            let to_min =
                time::<L, ROUGH>(entry.with(bounds.min[i]), self.for_min[i], per_direction);
            let to_max =
                time::<L, ROUGH>(entry.with(bounds.max[i]), self.for_max[i], per_direction);
            (entry, exit) = (entry.max(to_min.min(to_max)), exit.min(to_min.max(to_max)));
        }
        (entry.at_most(exit), entry)
    }
}

#[inline(always)]
fn time<L: Lanes, const ROUGH: bool>(side: L, origin: L, per_direction: L) -> L {
    match (L::Scalar::IS_FIXED, ROUGH) {
        (false, _) => side.mul_add(per_direction, origin),
        (true, false) => (side - origin) * per_direction,
        (true, true) => side.rough_time(origin, per_direction),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Scalar, for_each_scalar};

    #[test]
    fn a_box_that_holds_a_point_of_the_ray_is_entered_in_time() {
        fn check<S: Scalar>() {
            let mut rng = fastrand::Rng::with_seed(10);
            for _ in 0..200_000 {
                let size = 500.0 / 2_f64.powi(rng.i32(0..16));
                let origin = Vector::<f64, 6>::from_fn(|_| size * (rng.f64() - 0.5));
                let direction = Vector::from_fn(|i| {
                    if i == 0 { 1.0 } else { (rng.f64() - 0.5) / 4_f64.powi(rng.i32(-1..9)) }
                });
                let (ray, distance) = (
                    Ray::<S, 6>::new(origin, direction).unwrap(),
                    S::from_f64(3.0 * size * rng.f64()),
                );
                let point =
                    ray.origin.cast::<f64>().along(ray.direction.cast(), distance.to_f64()).cast();
                let bounds = Bounds { min: point, max: point };
                let (meets, entry) =
                    Slabs::new(&ray, bounds.reach()).entry(&bounds, &Span::whole((), true));
                assert!(meets && entry <= distance, "{}: {ray:?}", S::NAME);
            }
        }
        for_each_scalar!(check);
    }
}
