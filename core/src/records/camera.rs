//! The camera as the scene stores it.

use crate::algebra::{Matrix, Vector};
use crate::maybe::Maybe;
use crate::number::Scalar;
use musli_zerocopy::ZeroCopy;

/// A [`Camera`](crate::Camera) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Eye<S, const N: usize> {
    /// Where it is.
    pub position: Vector<S, N>,
    /// Its orthonormal axes, one to a row.
    pub axes: Matrix<S, N>,
    /// The tangent of half the field of view.
    pub spread: S,
    /// Its projection, unless that is a centred perspective over the whole screen.
    pub lens: Maybe<Lens<S>>,
}

/// How a camera departs from a centred perspective that fills the screen. Its vectors run along the
/// screen's axes, which point left and up.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Lens<S> {
    /// Whether the lines of sight are parallel. The eye's `spread` is then half the view's extent.
    pub is_parallel: bool,
    /// Whether the screen's first axis goes all the way round. The eye's `spread` is then π.
    pub is_panorama: bool,
    /// Where the middle of the view is, in units of `spread`.
    pub shift: Vector<S, 3>,
    /// How far parallel lines of sight lean for each step forward.
    pub slant: Vector<S, 3>,
    /// How far ahead the plane is that a slant leaves in place.
    pub plane: S,
    /// Nothing is seen that is less far ahead.
    pub near: S,
    /// Nothing is seen that is farther ahead.
    pub far: Maybe<S>,
    /// How far right of and below the screen's middle the viewport's is, in half screens.
    pub viewport_offset: Vector<S, 3>,
    /// The share of the screen that the viewport spans.
    pub viewport_size: Vector<S, 3>,
}

impl<S: Scalar, const N: usize> Eye<S, N> {
    /// Its lens, even if that changes nothing.
    pub fn lens(&self) -> Lens<S> {
        self.lens.get().copied().unwrap_or_else(Lens::plain)
    }

    /// Turns to face a target. If that is straight up or down, it keeps its left; if it is at the
    /// target, it stays as it is.
    pub(crate) fn aim(&mut self, target: Vector<S, N>, up: Vector<S, 3>) {
        let forward = (target - self.position).made_unit();
        let ups = [up, forward.resized().cross(self.axes.0[1].resized())];
        if let Some(axes) = ups.into_iter().find_map(|up| upright(forward, up)) {
            self.axes.0[..N.min(3)].copy_from_slice(&axes[..N.min(3)]);
            self.axes.straighten();
        }
    }
}

/// Forward, left and up, unless `forward` and `up` are parallel. Both are unit vectors.
pub fn upright<S: Scalar, const N: usize>(
    forward: Vector<S, N>,
    up: Vector<S, 3>,
) -> Option<[Vector<S, N>; 3]> {
    let left = if N == 2 { Vector::axis(2) } else { up }.cross(forward.resized());
    let above = forward.resized().cross(left.normalized());
    (left.length() > S::from_f64(S::SETTLED))
        .then(|| [forward, left.normalized().resized(), above.resized()])
}

impl<S: Scalar> Lens<S> {
    pub(crate) fn plain() -> Self {
        let zero = Vector::zero();
        Self {
            is_parallel: false,
            is_panorama: false,
            shift: zero,
            slant: zero,
            plane: S::default(),
            near: S::default(),
            far: Maybe::None,
            viewport_offset: zero,
            viewport_size: Vector([S::from_int(1); 3]),
        }
    }

    /// The same lens in another number type.
    pub fn cast<T: Scalar>(&self) -> Lens<T> {
        let cast = |number: S| T::from_f64(number.to_f64());
        Lens {
            is_parallel: self.is_parallel,
            is_panorama: self.is_panorama,
            shift: self.shift.cast(),
            slant: self.slant.cast(),
            plane: cast(self.plane),
            near: cast(self.near),
            far: self.far.get().copied().map(cast).into(),
            viewport_offset: self.viewport_offset.cast(),
            viewport_size: self.viewport_size.cast(),
        }
    }
}
