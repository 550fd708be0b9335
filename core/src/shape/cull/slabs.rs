//! Rays against boxes, by the distances at which they cross each pair of sides.

use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::{bits_of, from_bits};
use crate::number::{Lanes, OnBits, Precision, Scalar, outline};
use crate::shape::{Bounds, Ray};

/// Roundings by which every box is widened, relative to `journey`: the origin's largest coordinate plus
/// any box's. They come from the box, the origin, and above all the direction's reciprocal.
const BOX_ROUNDINGS: f64 = 6.0;

/// The largest `journey`, as Q16.16 bits, for which a rough distance cannot overflow.
const LONGEST_ROUGH: i32 = 120 << 16;

#[derive(Clone, Copy)]
pub struct Slabs<L, const N: usize> {
    /// The origin moved up and down by a margin, which has the effect of widening each box.
    for_min: Vector<L, N>,
    for_max: Vector<L, N>,
    per_direction: Vector<L, N>,
    /// Whether `per_direction` is in fixed point with only eight bits of fraction.
    is_rough: bool,
}

/// In the constructors, `reach` is the largest coordinate of any box.
impl<L: Lanes, const N: usize> Slabs<L, N> {
    /// Stores each origin as `−origin / direction`, so that the distance to a side is one multiply-add.
    #[inline(always)]
    pub fn in_floats(ray: &Ray<L, N>, reach: L::Scalar) -> Self {
        let plain = Self::plain(ray, ray.origin.reach() + ray.origin[0].with(reach));
        let for_min = each!(i => -plain.for_min[i] * plain.per_direction[i]);
        Self { for_min, for_max: each!(i => -plain.for_max[i] * plain.per_direction[i]), ..plain }
    }

    #[inline(always)]
    pub fn lone(&self, lane: usize) -> LoneRay<L::Scalar, N> {
        let per_direction: Vector<_, N> = each!(i => self.per_direction[i].lane(lane));
        LoneRay {
            origins: each!(i => [self.for_min[i].lane(lane), self.for_max[i].lane(lane)]),
            first_sides: each!(i => usize::from(per_direction[i].negative())),
            per_direction,
        }
    }

    #[inline(always)]
    pub fn in_fixed_point(ray: &Ray<L, N>, reach: L::Scalar) -> Self {
        let journey = ray.origin.unchecked().reach().0.unchecked_add(ray.origin[0].with(reach));
        if bits_of(journey) >= LONGEST_ROUGH {
            return Self::plain(ray, journey);
        }
        // Eight bits of fraction bend a ray by up to 1/256 of its length. In six dimensions that is
        // 1/104 of its journey along one axis, so a margin of 1/64, and 1/128 more, loses no box.
        let margin = from_bits(journey, (bits_of(journey) >> 6) + (1 << 9));
        Self::widened(ray, margin, each!(i => rough_reciprocal(ray.direction[i])), true)
    }

    #[inline(always)]
    fn plain(ray: &Ray<L, N>, journey: L) -> Self {
        let roundings = journey.constant(BOX_ROUNDINGS * L::Scalar::EPSILON);
        let margin = journey.mul_add(roundings, journey.constant(2.0 * L::Scalar::TINY));
        let per_direction = each!(i => journey.constant(1.0) / ray.direction[i].nonzero());
        Self::widened(ray, margin, per_direction, false)
    }

    #[inline(always)]
    fn widened(ray: &Ray<L, N>, margin: L, per_direction: Vector<L, N>, is_rough: bool) -> Self {
        let for_min = each!(i => ray.origin[i].unchecked_add(margin));
        let for_max = each!(i => ray.origin[i].unchecked_sub(margin));
        Self { for_min, for_max, per_direction, is_rough }
    }

    #[inline(always)]
    pub fn entry_in_floats(&self, bounds: &Bounds<L::Scalar, N>, near: L, far: L) -> (L::Mask, L) {
        self.entry(
            bounds,
            near,
            far,
            #[inline(always)]
            |side, origin, per| side.mul_add(per, origin),
        )
    }

    #[inline(always)]
    pub fn entry_in_fixed_point(
        &self,
        bounds: &Bounds<L::Scalar, N>,
        near: L,
        far: L,
    ) -> (L::Mask, L) {
        if !self.is_rough {
            let (slabs, distance) = (*self, |side: L, origin: L, per: L| (side - origin) * per);
            return outline!(near.token(), move || slabs.entry(bounds, near, far, distance));
        }
        let (mut entry, mut exit) = (bits_of(near), bits_of(far));
        for i in 0..N {
            near.note(OnBits::Slab, 1);
            // With eight bits of fraction in each factor, a distance is one 32-bit multiply.
            let per = bits_of(self.per_direction[i]);
            let distance = |side, origin: L| {
                (bits_of::<L::Scalar>(side).wrapping_sub(bits_of(origin)) >> 8).wrapping_mul(per)
            };
            let to_min = distance(bounds.min[i], self.for_min[i]);
            let to_max = distance(bounds.max[i], self.for_max[i]);
            // A ray that goes down this axis meets the two sides in the other order.
            let swap = (to_min ^ to_max) & (per >> 31);
            (entry, exit) = (entry.max(to_min ^ swap), exit.min(to_max ^ swap));
            if exit < entry {
                break;
            }
        }
        (L::mask(near.token(), entry <= exit), from_bits(near, entry))
    }

    /// The lanes that meet a box from `entry` to `exit`, and where they enter it. `distance` is how far
    /// a ray goes to a side, given its origin and reciprocal direction along that axis.
    #[inline(always)]
    fn entry(
        &self,
        bounds: &Bounds<L::Scalar, N>,
        mut entry: L,
        mut exit: L,
        distance: impl Fn(L, L, L) -> L,
    ) -> (L::Mask, L) {
        for i in 0..N {
            let to_min =
                distance(entry.with(bounds.min[i]), self.for_min[i], self.per_direction[i]);
            let to_max =
                distance(entry.with(bounds.max[i]), self.for_max[i], self.per_direction[i]);
            (entry, exit) = (entry.max(to_min.min(to_max)), exit.min(to_min.max(to_max)));
        }
        (entry.at_most(exit), entry)
    }
}

/// One ray of some [`Slabs`] in floats, for a box in each lane.
pub struct LoneRay<S, const N: usize> {
    origins: Vector<[S; 2], N>,
    per_direction: Vector<S, N>,
    /// Along each axis, 0 if it comes to a box's lower side first, and 1 for the upper.
    first_sides: Vector<usize, N>,
}

impl<S: Scalar, const N: usize> LoneRay<S, N> {
    /// The boxes that it meets from `entry` to `exit`, and where it enters them. `sides` takes an
    /// axis, and 0 for the lower sides or 1 for the upper.
    #[inline(always)]
    pub fn entry<L: Lanes<Scalar = S>>(
        &self,
        sides: impl Fn(usize, usize) -> L,
        mut entry: L,
        mut exit: L,
    ) -> (L::Mask, L) {
        for i in 0..N {
            let (first, per) = (self.first_sides[i] % 2, entry.with(self.per_direction[i]));
            entry = entry.max(sides(i, first).mul_add(per, per.with(self.origins[i][first])));
            exit = exit.min(sides(i, 1 - first).mul_add(per, per.with(self.origins[i][1 - first])));
        }
        (entry.at_most(exit), entry)
    }
}

/// One over a part of a unit vector in fixed point, with eight bits of fraction.
#[inline(always)]
fn rough_reciprocal<L: Lanes>(part: L) -> L {
    let magnitude = ((1 << 24) / bits_of(part).unsigned_abs().max(257)) as i32;
    from_bits(part, if bits_of(part) < 0 { -magnitude } else { magnitude })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::for_each_scalar;
    use crate::shape::{Span, cull::BoxTest};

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
                let ray = Ray::<S, 6>::new(origin, direction).unwrap();
                let distance = S::from_f64(3.0 * size * rng.f64());
                let point =
                    ray.origin.cast::<f64>().along(ray.direction.cast(), distance.to_f64()).cast();
                let bounds = Bounds { min: point, max: point };
                let (meets, entry) = BoxTest::new(&ray, &bounds, false)
                    .unwrap()
                    .entry(&bounds, &Span::whole((), true));
                assert!(meets && entry <= distance, "{}: {ray:?}", S::NAME);
            }
        }
        for_each_scalar!(check);
    }
}
