//! Where the eye is, and which way it looks.

use super::lens::check_lens;
use crate::algebra::{Matrix, Vector, checked};
use crate::error::{Error, require};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{Eye, Lens, ScreenRecord, upright};

/// A camera: in perspective, unless it is made [`orthographic`](Self::orthographic),
/// [`oblique`](Self::oblique) or a [`panorama`](Self::panorama).
///
/// Its axes are forward, then the screen's, then the hidden ones. By default they are x, y (to the
/// left), z (up), w and so on, and the field of view is 60°.
///
/// ```
/// use raystrip_core::Camera;
///
/// let camera = Camera::look_at([4.0, -3.0, 2.0], [0.0, 0.0, 0.5], [0.0, 0.0, 1.0])?.with_fov(35.0)?;
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera<const N: usize>(pub(crate) Eye<f64, N>);

impl<const N: usize> Camera<N> {
    /// A camera that looks along x.
    pub fn new(position: [f64; N]) -> Self {
        Self(Eye {
            position: Vector(position),
            axes: Matrix::identity(),
            spread: half_tangent(60.0),
            lens: Maybe::None,
        })
    }

    /// A camera with the given axes, made orthonormal in order. Axes that are left off are taken
    /// from the standard ones.
    ///
    /// # Errors
    /// There are more than `N`, or one adds no new direction to those before it.
    pub fn from_axes(position: [f64; N], axes: &[[f64; N]]) -> Result<Self, Error> {
        require(axes.len() <= N, "the axes", "no more than the scene has dimensions")?;
        let given = Matrix::from_rows(|i| axes.get(i).copied().map_or(Vector::zero(), Vector));
        let axes = Matrix::orthonormal(&given.0[..axes.len()]);
        let axes = axes.map_err(|_| Error::invalid("the axes", "independent, and none zero"))?;
        Ok(Self(Eye { axes, ..Self::new(position).0 }))
    }

    /// A camera that looks at a target. Left is `up × forward` in the first three dimensions; in two,
    /// it is forward turned a quarter anticlockwise, whatever `up` is.
    ///
    /// # Errors
    /// The target is the camera's own position, or `up` is parallel to the view.
    pub fn look_at(position: [f64; N], target: [f64; N], up: [f64; 3]) -> Result<Self, Error> {
        let forward = (Vector(target) - Vector(position)).direction();
        let forward = forward
            .ok_or(Error::invalid("the point to look at", "finite and apart from the camera"))?;
        let axes = upright(forward, checked::direction("up", up)?)
            .ok_or(Error::invalid("up", "at an angle to the view, not parallel to it"))?;
        Self::from_axes(position, &axes.map(|axis| axis.0)[..N.min(3)])
    }

    /// Makes it a perspective, with an angle in degrees that spans a strip's length or a picture's height.
    ///
    /// # Errors
    /// It is not above 0 and at most 179.
    pub fn with_fov(self, degrees: f64) -> Result<Self, Error> {
        Ok(Self(Eye { spread: spread_of_fov(degrees)?, ..self.0 }).with_lens(self.in_perspective()))
    }

    pub(crate) fn record<S: Scalar>(
        &self,
        screen: &ScreenRecord<f64, N>,
    ) -> Result<Eye<S, N>, Error> {
        let Eye { position, axes, spread, lens } = self.0;
        lens.get().map_or(Ok(()), |lens| check_lens::<S, N>(lens, spread, screen))?;
        Ok(Eye {
            position: checked::in_world("the camera's position", position)?,
            axes: axes.cast(),
            spread: S::from_f64(spread),
            lens: lens.get().map(Lens::cast).into(),
        })
    }
}

pub(crate) fn spread_of_fov(degrees: f64) -> Result<f64, Error> {
    require(degrees > 0.0 && degrees <= 179.0, "fov", "above 0 and at most 179 degrees")
        .map(|()| half_tangent(degrees))
}

pub(crate) fn half_tangent(degrees: f64) -> f64 {
    libm::tan((0.5 * degrees).to_radians())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn look_at_gives_forward_left_and_up() {
        let axes =
            Camera::look_at([0.0, 5.0, 1.0], [0.0, 0.0, 1.0], [0.0, 3.0, 2.0]).unwrap().0.axes;
        assert_eq!(axes.0.map(|axis| axis.0), [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
        let axes = Camera::look_at([0.0, 0.0], [0.0, 2.0], [1.0; 3]).unwrap().0.axes;
        assert_eq!(axes.0.map(|axis| axis.0), [[0.0, 1.0], [-1.0, 0.0]]);
        let axes = Camera::look_at([0.0; 4], [2.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0]).unwrap().0.axes;
        assert_eq!(axes, Matrix::identity());
    }

    #[test]
    fn a_view_with_no_direction_is_refused() {
        assert!(Camera::look_at([1.0; 3], [1.0; 3], [0.0, 0.0, 1.0]).is_err());
        assert!(Camera::look_at([0.0; 3], [0.0, 0.0, -4.0], [0.0, 0.0, 1.0]).is_err());
        assert!(Camera::from_axes([0.0; 2], &[[1.0, 1.0], [-2.0, -2.0]]).is_err());
        assert!(Camera::new([0.0; 2]).with_fov(180.0).is_err());
    }
}
