//! Points and directions in any dimension.

use crate::number::fixed_or_float::{add_share, rough_norm};
use crate::number::{Lanes, Operand, Scalar, Unchecked};
use core::ops::{Add, Div, Index, IndexMut, Mul, Neg, Sub};
use musli_zerocopy::ZeroCopy;

/// A point or a direction in `N` dimensions.
///
/// ```
/// use raystrip_core::Vector;
///
/// let diagonal = Vector::from([1.0, 1.0, 1.0, 1.0]);
/// assert_eq!(diagonal.length(), 2.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { T: ZeroCopy })]
#[repr(transparent)]
pub struct Vector<T, const N: usize>(pub [T; N]);

impl<T: Copy, const N: usize> Vector<T, N> {
    /// A vector with each part given by its index. Unlike `array::from_fn`, it always inlines.
    #[inline(always)]
    pub(crate) fn from_fn(mut part: impl FnMut(usize) -> T) -> Self {
        let mut parts = [part(0); N];
        for i in 1..N {
            parts[i] = part(i);
        }
        Self(parts)
    }

    /// A record's vector in lanes.
    #[inline(always)]
    pub(crate) fn splat<L: Lanes>(&self, token: L::Token) -> Vector<L, N>
    where
        T: Operand<L>,
    {
        Vector::from_fn(
            #[inline(always)]
            |i| self.0[i].in_lanes(token),
        )
    }
}

/// A vector from an expression for each part, in a way that keeps the caller's instruction set.
macro_rules! each {
    ($i:ident => $part:expr) => {
        $crate::algebra::Vector::from_fn(
            #[inline(always)]
            |$i| $part,
        )
    };
}
pub(crate) use each;

impl<L: Lanes, const N: usize> Vector<L, N> {
    /// The dot product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> L {
        let mut sum = self[0] * other[0];
        for i in 1..N {
            sum = self[i].mul_add(other[i], sum);
        }
        sum
    }

    /// The dot product of a difference of a scene's points with a unit vector.
    #[inline(always)]
    pub(crate) fn unchecked_dot(self, unit: Self) -> L {
        let mut sum = self[0].unchecked_mul(unit[0]);
        for i in 1..N {
            sum = self[i].unchecked_mul_add(unit[i], sum);
        }
        sum
    }

    /// The difference of two of a scene's points.
    #[inline(always)]
    pub(crate) fn unchecked_sub(self, other: Self) -> Self {
        each!(i => self[i].unchecked_sub(other[i]))
    }

    /// [`along`](Self::along) a unit vector, from one of a scene's points to another.
    #[inline(always)]
    pub(crate) fn unchecked_along(self, unit: Self, distance: L) -> Self {
        each!(i => distance.unchecked_mul_add(unit[i], self[i]))
    }

    /// The same parts, for sums and products that are known to stay in range.
    #[inline(always)]
    pub(crate) fn unchecked(self) -> Vector<Unchecked<L>, N> {
        each!(i => Unchecked(self[i]))
    }

    /// The Euclidean length.
    #[inline(always)]
    pub fn length(self) -> L {
        L::norm(&self.0)
    }

    /// The length, good enough for shading.
    #[inline(always)]
    pub(crate) fn rough_length(self) -> L {
        rough_norm(&self.0)
    }

    /// The same direction with length one. The zero vector stays zero.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        self.shrunk(self.length())
    }

    /// The same direction with length one, for a caller that has the length already.
    #[inline(always)]
    pub(crate) fn shrunk(self, length: L) -> Self {
        Self(L::shrink(self.0, length))
    }

    /// `self + direction · distance`.
    #[inline(always)]
    pub(crate) fn along(self, direction: Self, distance: L) -> Self {
        each!(i => direction[i].mul_add(distance, self[i]))
    }

    /// [`along`](Self::along) a unit vector, whose products need no test for overflow.
    #[inline(always)]
    pub(crate) fn along_unit(self, unit: Self, distance: L) -> Self {
        each!(i => add_share(self[i], distance, unit[i]))
    }

    /// [`along`](Self::along), by [`Lanes::small_mul_add`].
    #[inline(always)]
    pub(crate) fn small_along(self, direction: Self, distance: L) -> Self {
        each!(i => direction[i].small_mul_add(distance, self[i]))
    }

    /// The largest magnitude of any part.
    #[inline(always)]
    pub(crate) fn reach(self) -> L {
        let mut most = self[0].abs();
        for i in 1..N {
            most = most.max(self[i].abs());
        }
        most
    }

    #[inline(always)]
    pub(crate) fn select(mask: L::Mask, yes: Self, no: Self) -> Self {
        each!(i => L::select(mask, yes[i], no[i]))
    }

    /// The same vector in another dimension, cut short or filled with zeros.
    #[inline(always)]
    pub fn resized<const M: usize>(self) -> Vector<L, M> {
        each!(i => if i < N { self[i] } else { self[0].constant(0.0) })
    }
}

impl<L: Lanes, const N: usize> Vector<Unchecked<L>, N> {
    /// The way back from [`Vector::unchecked`].
    #[inline(always)]
    pub(crate) fn checked(self) -> Vector<L, N> {
        each!(i => self[i].0)
    }
}

impl<L: Lanes> Vector<L, 3> {
    /// The cross product.
    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        each!(i => self[(i + 1) % 3] * other[(i + 2) % 3] - self[(i + 2) % 3] * other[(i + 1) % 3])
    }
}

impl<S: Scalar, const N: usize> Vector<S, N> {
    /// The nearest vector in another number type.
    pub fn cast<T: Scalar>(self) -> Vector<T, N> {
        each!(i => T::from_f64(self[i].to_f64()))
    }

    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self([S::from_f64(0.0); N])
    }

    /// [`normalized`](Self::normalized) as a function of its own, which saves flash where speed does not count.
    #[inline(never)]
    pub(crate) fn made_unit(self) -> Self {
        self.normalized()
    }

    /// The unit vector along an axis.
    pub(crate) fn axis(axis: usize) -> Self {
        each!(i => S::from_int((i == axis).into()))
    }
}

impl<const N: usize> Vector<f64, N> {
    pub(crate) fn is_finite(self) -> bool {
        self.0.iter().all(|part| part.is_finite())
    }

    /// The unit vector in this direction, however long or short it is, if it has one.
    pub(crate) fn direction(self) -> Option<Self> {
        (self.is_finite() && self.reach() > 0.0).then(|| {
            let scaled = self / self.reach();
            scaled / scaled.length()
        })
    }
}

impl<T, const N: usize> From<[T; N]> for Vector<T, N> {
    #[inline(always)]
    fn from(parts: [T; N]) -> Self {
        Self(parts)
    }
}

impl<T, const N: usize> Index<usize> for Vector<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, axis: usize) -> &T {
        &self.0[axis]
    }
}

impl<T, const N: usize> IndexMut<usize> for Vector<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, axis: usize) -> &mut T {
        &mut self.0[axis]
    }
}

macro_rules! operators {
    ($($trait:ty, $method:ident($other:ident: $kind:ty), $i:ident => $part:expr;)*) => {$(
        impl<L: Lanes, const N: usize> $trait for Vector<L, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $other: $kind) -> Self {
                each!($i => self[$i].$method($part))
            }
        }
    )*};
}

operators! {
    Add, add(other: Self), i => other[i];
    Sub, sub(other: Self), i => other[i];
    Mul<L>, mul(factor: L), i => factor;
    Div<L>, div(divisor: L), i => divisor;
}

impl<L: Lanes, const N: usize> Neg for Vector<L, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        each!(i => -self[i])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::for_each_scalar;

    #[test]
    fn products_and_lengths() {
        fn check<S: Scalar>() {
            let [a, b] = [[1.0, 2.0, 2.0], [0.0, -3.0, 4.0]].map(|v| Vector(v).cast::<S>());
            assert_eq!(a.dot(b).to_f64(), 2.0);
            assert_eq!(a.cross(b).cast(), Vector([14.0, -4.0, -3.0]));
            for size in [1, 400] {
                let unit = (b * S::from_int(size)).normalized().cast();
                assert!((unit - Vector([0.0, -0.6, 0.8])).reach() <= S::EPSILON);
            }
            assert_eq!(Vector::<S, 3>::zero().normalized(), Vector::zero());
        }
        for_each_scalar!(check);
    }

    #[test]
    fn any_finite_vector_but_zero_has_a_direction() {
        for size in [1e-320, 1.0, 1e308] {
            assert_eq!(Vector([0.0, -size]).direction(), Some(Vector([0.0, -1.0])));
        }
        for part in [0.0, f64::NAN, f64::INFINITY] {
            assert_eq!(Vector([0.0, part]).direction(), None);
        }
    }
}
