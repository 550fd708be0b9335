//! Affine transforms that carry their inverses.

use super::{Matrix, Vector, each};
use crate::error::{Error, finite};
use crate::number::Scalar;
use musli_zerocopy::ZeroCopy;

/// An invertible affine map of `N`-dimensional space.
///
/// ```
/// use raystrip_core::{Transform, Vector};
///
/// let world_from_part = Transform::scaling([2.0, 1.0])?
///     .then(&Transform::rotation([0, 1], 90.0)?)
///     .then(&Transform::translation([10.0, 0.0]));
/// let tip = world_from_part.point(Vector([1.0, 0.0]));
/// assert!((tip - Vector([10.0, 2.0])).length() < 1e-12);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
// A point goes to `origin + scale · forward · point`. With the scale kept apart, both matrices
// stay near one, where fixed point has all of its digits.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Transform<S, const N: usize> {
    pub(crate) forward: Matrix<S, N>,
    pub(crate) inverse: Matrix<S, N>,
    pub(crate) scale: S,
    pub(crate) origin: Vector<S, N>,
    /// Whether `forward` only turns and mirrors.
    pub(crate) keeps_angles: bool,
}

impl<S: Scalar, const N: usize> Transform<S, N> {
    /// The map that moves nothing.
    pub fn identity() -> Self {
        Self::translation(Vector::zero())
    }

    /// A move by `offset`.
    pub fn translation(offset: impl Into<Vector<S, N>>) -> Self {
        Self {
            forward: Matrix::identity(),
            inverse: Matrix::identity(),
            scale: S::from_f64(1.0),
            origin: offset.into(),
            keeps_angles: true,
        }
    }

    /// This map, followed by `outer`.
    #[must_use]
    pub fn then(&self, outer: &Self) -> Self {
        Self {
            forward: &outer.forward * &self.forward,
            inverse: &self.inverse * &outer.inverse,
            scale: self.scale * outer.scale,
            origin: outer.point(self.origin),
            keeps_angles: self.keeps_angles && outer.keeps_angles,
        }
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self {
            forward: self.inverse,
            inverse: self.forward,
            scale: S::from_f64(1.0) / self.scale,
            origin: -self.inverse.apply(self.origin) / self.scale,
            keeps_angles: self.keeps_angles,
        }
    }

    /// Where a point goes.
    pub fn point(&self, point: Vector<S, N>) -> Vector<S, N> {
        self.origin + self.vector(point)
    }

    /// Where a difference of points goes.
    pub fn vector(&self, vector: Vector<S, N>) -> Vector<S, N> {
        self.forward.apply(vector) * self.scale
    }

    /// The nearest map in another number type.
    pub fn cast<T: Scalar>(&self) -> Transform<T, N> {
        Transform {
            forward: self.forward.cast(),
            inverse: self.inverse.cast(),
            scale: T::from_f64(self.scale.to_f64()),
            origin: self.origin.cast(),
            keeps_angles: self.keeps_angles,
        }
    }

    /// Follows the map by a turn about its own origin, from the first axis towards the second.
    pub(crate) fn turn(&mut self, [from, to]: [usize; 2], (sin, cos): (S, S)) {
        if from >= N || to >= N {
            return;
        }
        for i in 0..N {
            let (a, b) = (self.forward.0[from][i], self.forward.0[to][i]);
            (self.forward.0[from][i], self.forward.0[to][i]) =
                (a * cos - b * sin, a * sin + b * cos);
            let (a, b) = (self.inverse.0[i][from], self.inverse.0[i][to]);
            (self.inverse.0[i][from], self.inverse.0[i][to]) =
                (a * cos - b * sin, a * sin + b * cos);
        }
    }

    /// A stretch by factors that an animation may take through zero. Near there it has a scale of zero.
    pub(crate) fn stretch_or_vanish(factors: Vector<S, N>) -> Self {
        let least = factors.0.into_iter().map(S::abs).fold(factors.reach(), S::min);
        let is_nothing = least < S::from_f64(S::TINY)
            || factors.reach() / least > S::from_f64(const { 2.0 * most_distortion::<S>() });
        if is_nothing {
            Self { scale: S::default(), ..Self::identity() }
        } else {
            Self::stretch(factors)
        }
    }

    /// Takes out a stretch along each axis, so that its coordinates are distances in the world, and
    /// returns those factors. It works in place, since a board's stack is small.
    pub(crate) fn take_stretch(&mut self) -> Vector<S, N> {
        let mut factors = Vector([core::mem::replace(&mut self.scale, S::from_int(1)); N]);
        for i in 0..if self.keeps_angles { 0 } else { N } {
            let length = self.inverse.0[i].length();
            (factors[i], self.inverse.0[i]) = (factors[i] / length, self.inverse.0[i] / length);
            self.forward.0.iter_mut().for_each(|row| row[i] = row[i] * length);
        }
        factors
    }

    /// A stretch by factors that are not zero.
    pub(crate) fn stretch(factors: Vector<S, N>) -> Self {
        let scale = factors.reach();
        let diagonal = |entries: Vector<S, N>| Matrix::from_rows(|i| Vector::axis(i) * entries[i]);
        Self {
            forward: diagonal(factors / scale),
            inverse: diagonal(each!(i => scale / factors[i])),
            scale,
            origin: Vector::zero(),
            keeps_angles: factors.0.iter().all(|factor| factor.abs() == scale),
        }
    }
}

impl<const N: usize> Transform<f64, N> {
    /// A rotation in the plane of two axes, turning the first towards the second.
    ///
    /// # Errors
    /// The axes are the same or not below `N`, or the angle is not finite.
    pub fn rotation(plane: [usize; 2], degrees: f64) -> Result<Self, Error> {
        check_plane::<N>(plane)?;
        let mut rotation = Self::identity();
        rotation.turn(plane, libm::sincos(finite("the angle", degrees)?.to_radians()));
        Ok(rotation)
    }

    /// A stretch along each axis. A negative factor mirrors.
    ///
    /// # Errors
    /// A factor is zero or not finite.
    pub fn scaling(factors: impl Into<Vector<f64, N>>) -> Result<Self, Error> {
        let factors = factors.into();
        if factors.0.iter().all(|factor| factor.is_normal()) {
            Ok(Self::stretch(factors))
        } else {
            Err(Error::invalid("a scale", "a finite number other than zero"))
        }
    }

    /// About how many times longer the most stretched direction ends up than the least.
    pub(crate) fn distortion(&self) -> f64 {
        self.inverse.0.iter().map(|row| row.length()).fold(0.0, f64::max)
    }

    /// The map that takes the origin to `origin` and each axis to one of `axes`, if they span space.
    pub(crate) fn from_axes(origin: Vector<f64, N>, axes: Matrix<f64, N>) -> Option<Self> {
        let scale = axes.0.iter().map(|axis| axis.length()).fold(0.0, f64::max);
        let axes = axes.scaled(1.0 / scale);
        let keeps_angles = axes.is_orthonormal();
        Some(Self {
            forward: axes.transposed(),
            inverse: axes.inverse()?.transposed(),
            scale,
            origin,
            keeps_angles,
        })
    }
}

/// The most that a direction may be stretched over another. Beyond this, fewer than six bits of a
/// position are left across an object.
pub(crate) const fn most_distortion<S: Scalar>() -> f64 {
    1.0 / (64.0 * S::EPSILON)
}

pub(crate) fn check_plane<const N: usize>([from, to]: [usize; 2]) -> Result<(), Error> {
    if from != to && from < N && to < N {
        Ok(())
    } else {
        Err(Error::invalid("a plane of rotation", "two different axes of the scene"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::for_each_scalar;

    #[test]
    fn a_chain_applies_in_order_and_its_inverse_undoes_it() {
        fn check<S: Scalar>() {
            let chain = Transform::scaling([2.0, -1.0, 1.0, 4.0])
                .unwrap()
                .cast::<S>()
                .then(&Transform::rotation([0, 3], 90.0).unwrap().cast())
                .then(&Transform::translation([0.0, 0.0, 5.0, 0.0]).cast());
            let point = Vector([1.0, 2.0, 3.0, 1.0]).cast();
            let moved = chain.point(point);
            assert!((moved.cast() - Vector([-4.0, -2.0, 8.0, 2.0])).reach() < 8.0 * S::EPSILON);
            assert!((chain.inverse().point(moved) - point).reach().to_f64() < 8.0 * S::EPSILON);
        }
        for_each_scalar!(check);
    }

    #[test]
    fn maps_with_no_inverse_are_refused() {
        assert!(Transform::scaling([1.0, 0.0]).is_err());
        assert!(Transform::scaling([1.0, f64::NAN]).is_err());
        assert!(Transform::<f64, 3>::rotation([1, 1], 5.0).is_err());
        assert!(Transform::<f64, 3>::rotation([0, 3], 5.0).is_err());
    }
}
