//! Axis-aligned boxes.

use crate::algebra::{Transform, Vector, each};
use crate::number::Scalar;
use musli_zerocopy::ZeroCopy;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Bounds<S, const N: usize> {
    /// The least corner.
    pub min: Vector<S, N>,
    /// The greatest corner.
    pub max: Vector<S, N>,
}

impl<S: Scalar, const N: usize> Bounds<S, N> {
    /// The least box that holds both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: each!(i => self.min[i].min(other.min[i])),
            max: each!(i => self.max[i].max(other.max[i])),
        }
    }

    /// The middle of the box.
    pub fn center(&self) -> Vector<S, N> {
        (self.min + self.max) * S::from_f64(0.5)
    }

    /// The full extent along each axis.
    pub fn size(&self) -> Vector<S, N> {
        self.max - self.min
    }

    /// Its 2ᴺ corners.
    pub fn corners(&self) -> impl Iterator<Item = Vector<S, N>> + use<S, N> {
        let Self { min, max } = *self;
        (0..1_usize << N)
            .map(move |corner| each!(i => if corner >> i & 1 == 0 { min[i] } else { max[i] }))
    }

    /// The box that adds nothing to a union.
    pub fn empty() -> Self {
        let most = Vector([S::from_f64(S::MAX); N]);
        Self { min: most, max: -most }
    }

    pub(crate) fn around(center: Vector<S, N>, half: Vector<S, N>) -> Self {
        Self { min: center - half, max: center + half }
    }

    /// The least box that holds a point as well.
    #[must_use]
    pub fn including(&self, point: Vector<S, N>) -> Self {
        self.union(&Self { min: point, max: point })
    }

    pub(crate) fn padded(&self, margin: S) -> Self {
        Self { min: self.min - Vector([margin; N]), max: self.max + Vector([margin; N]) }
    }

    /// The largest magnitude of any coordinate inside.
    #[inline(always)]
    pub(crate) fn reach(&self) -> S {
        let least = self.min.0.into_iter().fold(S::default(), S::min);
        let most = self.max.0.into_iter().fold(S::default(), S::max);
        (-least).max(most)
    }

    /// The least box that holds this one's image.
    pub(crate) fn transformed(&self, transform: &Transform<S, N>) -> Self {
        let half = self.size() * S::from_f64(0.5);
        let spread = |row: Vector<S, N>| half.dot(each!(j => row[j].abs())) * transform.scale;
        Self::around(transform.point(self.center()), each!(i => spread(transform.forward.0[i])))
    }

    pub(crate) fn cast<T: Scalar>(&self) -> Bounds<T, N> {
        Bounds { min: self.min.cast(), max: self.max.cast() }
    }
}
