//! For one fixed-point ray among a handful of objects, trying every box beats walking a hierarchy.
//!
//! The test is by separating axes on coarse whole numbers, so it needs no division, and each of its
//! products is a single multiply on the smallest processor. Nothing overflows in a sound scene; the
//! arithmetic wraps so that a damaged one cannot panic.

use crate::algebra::Vector;
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::number::fixed_or_float::bits_of;
use crate::shape::{Bounds, Ray};
use core::array::from_fn;
use core::num::Wrapping as W;
use musli_zerocopy::ZeroCopy;

/// The most objects that are scanned.
pub const MOST_OBJECTS: usize = 8;

/// Lengths keep nine bits of fraction and directions twelve.
const LENGTH_SHIFT: u32 = 7;
const DIRECTION_SHIFT: u32 = 4;

/// Boxes and origins have to lie within ±32, which is this in bits, or the products would overflow.
const REACH: i32 = 1 << 21;

/// How far dropping a direction's low bits can move the sum of two products. Each is off by up to its
/// length, which is at most two reaches from an origin to a middle, and one more for a half-size.
const DRIFT: i32 = 2 * ((3 * REACH) >> LENGTH_SHIFT);

/// A box in coarse whole numbers, rounded outwards.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(C)]
pub struct CoarseBox<const N: usize> {
    /// Its middle.
    pub middle: [i32; N],
    /// Its half-size.
    pub half: [i32; N],
    /// The radius of a ball around the object, with room for rounding, in the units that `aside` returns.
    pub girth: i32,
}

impl<const N: usize> CoarseBox<N> {
    /// The box around some bounds, in fixed point, if they are within reach. What is in them
    /// lies within `radius` of their middle.
    pub(crate) fn around<S: Scalar>(bounds: &Bounds<S, N>, radius: S) -> Option<Self> {
        let ends = |i: usize| (bits_of(bounds.min[i]), bits_of(bounds.max[i]));
        (0..N).all(|i| is_in_reach(ends(i).0) && is_in_reach(ends(i).1)).then(|| Self {
            middle: from_fn(|i| (ends(i).0 + ends(i).1) >> (LENGTH_SHIFT + 1)),
            // Two units wider: one for its own rounding, and one for that of the middle and the origin.
            half: from_fn(|i| ((ends(i).1 - ends(i).0) >> (LENGTH_SHIFT + 1)) + 2),
            girth: (((bits_of(radius).clamp(0, 4 * REACH) >> LENGTH_SHIFT) + 4)
                << (16 - DIRECTION_SHIFT))
                + DRIFT,
        })
    }

    /// How far the ray's line passes from the middle, on the plane of two axes.
    #[inline(always)]
    fn aside(&self, ray: &CoarseRay<N>, i: usize, j: usize) -> W<i32> {
        let moment = W(self.middle[i]) * ray.direction[j] - W(self.middle[j]) * ray.direction[i];
        magnitude(moment - ray.moment[i][j])
    }

    /// Whether the ray's line may pass through the ball around the object. It turns most rays away.
    #[inline(always)]
    fn is_near_line(&self, ray: &CoarseRay<N>) -> bool {
        (1..N).all(|i| (0..i).all(|j| self.aside(ray, i, j) <= W(self.girth)))
    }

    // Out of line, so that the loop over the boxes keeps its few numbers in registers.
    #[inline(never)]
    fn may_meet(&self, ray: &CoarseRay<N>) -> bool {
        let spread = |i: usize, j: usize| W(self.half[i]) * magnitude(ray.direction[j]);
        let passes_by =
            |i: usize, j: usize| self.aside(ray, i, j) > spread(i, j) + spread(j, i) + W(DRIFT);
        let mut nearest = W(0);
        for i in 0..N {
            let (ahead, depth) =
                ((W(self.middle[i]) - ray.origin[i]) * ray.direction[i], spread(i, i));
            if ahead + depth < W(0) || (N > 2 && (0..i).any(|j| passes_by(i, j))) {
                return false;
            }
            nearest += ahead - depth - W(DRIFT);
        }
        nearest.0 >> (16 - DIRECTION_SHIFT) <= ray.far
    }
}

struct CoarseRay<const N: usize> {
    origin: [W<i32>; N],
    direction: [W<i32>; N],
    /// The cross product of the origin and the direction, on the plane of each axis and each one before it.
    moment: [[W<i32>; N]; N],
    far: i32,
}

/// As [`shortlist`](super::shortlist).
#[inline(never)]
pub fn scan<S: Scalar, const N: usize>(
    boxes: &[Maybe<CoarseBox<N>>],
    ray: &Ray<S, N>,
    far: S,
    skipped: usize,
) -> Option<u32> {
    if boxes.is_empty() || !(0..N).all(|i| is_in_reach(bits_of(ray.origin[i]))) {
        return None;
    }
    let origin = from_fn(|i| W(bits_of(ray.origin[i]) >> LENGTH_SHIFT));
    let direction = from_fn(|i| W(bits_of(ray.direction[i]) >> DIRECTION_SHIFT));
    let moment = from_fn(|i| {
        from_fn(|j| if j < i { origin[i] * direction[j] - origin[j] * direction[i] } else { W(0) })
    });
    let ray = CoarseRay { origin, direction, moment, far: (bits_of(far) >> LENGTH_SHIFT) + 1 };
    let mut items = 0;
    for (index, coarse) in boxes.iter().map(Maybe::get).enumerate() {
        if index != skipped
            && coarse.is_none_or(|coarse| coarse.is_near_line(&ray) && coarse.may_meet(&ray))
        {
            items |= 1 << index;
        }
    }
    Some(items)
}

/// As [`super::may_pass_near`]. It holds across the whole world, so it is coarser than a box's test.
#[inline(always)]
pub fn may_pass_near<S: Scalar, const N: usize>(
    ray: &Ray<S, N>,
    center: &Vector<S, N>,
    radius: S,
) -> bool {
    // Lengths keep seven bits of fraction and directions ten.
    let offset = |i: usize| (W(bits_of(center[i])) - W(bits_of(ray.origin[i]))) >> 9;
    let direction = |i: usize| W(bits_of(ray.direction[i]) >> 6);
    let girth = W((bits_of(radius) >> 9) + 3) << 10;
    let is_near = |i: usize, j: usize| {
        let aside = magnitude(offset(i) * direction(j) - offset(j) * direction(i));
        aside - magnitude(offset(i)) - magnitude(offset(j)) <= girth
    };
    (1..N).all(|i| (0..i).all(|j| is_near(i, j)))
}

#[inline(always)]
fn magnitude(number: W<i32>) -> W<i32> {
    W(number.0.wrapping_abs())
}

#[inline(always)]
fn is_in_reach(bits: i32) -> bool {
    (-REACH..REACH).contains(&bits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Fixed;

    #[test]
    fn a_ball_that_a_ray_grazes_is_kept_anywhere_in_the_world() {
        let (mut rng, mut turned_away) = (fastrand::Rng::with_seed(16), 0);
        for _ in 0..100_000 {
            let size = 900.0 / 2_f64.powi(rng.i32(0..14));
            let [origin, direction] = [(); 2].map(|()| Vector::from_fn(|_| rng.f64() - 0.5));
            let (ray, radius) =
                (Ray::new(origin * size, direction).unwrap(), 0.2 * size * rng.f64());
            let aside = direction.cross(Vector([1.0, 2.0, 3.0])).normalized();
            let on_ray = ray.origin.cast::<f64>().along(ray.direction.cast(), size * rng.f64());
            let is_kept = |distance: f64| {
                may_pass_near(&ray, &on_ray.along(aside, distance).cast(), Fixed::from_f64(radius))
            };
            assert!(is_kept(radius), "{ray:?}, {radius}");
            turned_away += u32::from(!is_kept(1.8 * radius + 0.1 + 0.01 * size));
        }
        assert_eq!(turned_away, 100_000);
    }

    #[test]
    fn a_box_on_the_ray_is_found_and_one_beside_it_is_not() {
        let (mut rng, mut turned_away) = (fastrand::Rng::with_seed(15), 0);
        let speck = |point: Vector<f64, 3>| {
            let bounds = Bounds { min: point.cast::<Fixed>(), max: point.cast() };
            CoarseBox::around(&bounds, Fixed::default()).into()
        };
        for _ in 0..200_000 {
            let size = 15.0 / 2_f64.powi(rng.i32(0..10));
            let origin = Vector::<f64, 3>::from_fn(|_| size * (rng.f64() - 0.5));
            let direction = Vector::from_fn(|_| (rng.f64() - 0.5) / 4_f64.powi(rng.i32(0..9)));
            let ray = Ray::<Fixed, 3>::new(origin, direction).unwrap();
            let distance = Fixed::from_f64(1.5 * size * rng.f64());
            let on_ray = ray.origin.cast::<f64>().along(ray.direction.cast(), distance.to_f64());
            let beside = on_ray + direction.cross(Vector([1.0, 2.0, 3.0])).normalized() * 0.2;
            let far = if rng.bool() { distance } else { Fixed::from_f64(32000.0) };
            let items = scan(&[speck(on_ray), speck(on_ray), speck(beside)], &ray, far, 0).unwrap();
            assert!(items & 0b11 == 0b10, "{ray:?} at {distance}");
            turned_away += u32::from(items == 0b10);
        }
        assert!(turned_away > 199_000);
    }
}
