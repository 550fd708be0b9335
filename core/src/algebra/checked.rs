//! Points and directions as a constructor takes them.

use super::Vector;
use crate::error::{Error, in_range, require};
use crate::number::Scalar;

pub fn finite_point<const N: usize>(
    what: &'static str,
    point: impl Into<Vector<f64, N>>,
) -> Result<Vector<f64, N>, Error> {
    let point = point.into();
    require(point.is_finite(), what, "finite").map(|()| point)
}

pub fn direction<const N: usize>(
    what: &'static str,
    vector: impl Into<Vector<f64, N>>,
) -> Result<Vector<f64, N>, Error> {
    vector.into().direction().ok_or(Error::invalid(what, "finite and not zero"))
}

/// The point in the number type `S`, if it lies in that type's world.
pub fn in_world<S: Scalar, const N: usize>(
    what: &'static str,
    point: Vector<f64, N>,
) -> Result<Vector<S, N>, Error> {
    in_range::<S>(what, finite_point(what, point)?.reach(), 0.0, S::WORLD).map(|()| point.cast())
}
