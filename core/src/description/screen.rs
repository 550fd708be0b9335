//! The pixels, and what becomes of the dimensions that they have no room for.

use super::half_tangent;
use crate::algebra::Vector;
use crate::error::{Error, require};
use crate::number::Scalar;
use crate::records::{Collapse, ScreenRecord};

/// The most pixels along one axis. Twice this is still a number in fixed point.
const LONGEST_AXIS: u32 = 16_383;

/// The most rays from the eye for one pixel.
const MOST_RAYS: u64 = 16_384;

/// A strip, a picture or a stack of pictures, for a world of `N` dimensions.
///
/// Pixels are square, and are stored with the first axis varying fastest, from the left and the top.
///
/// ```
/// use raystrip_core::{Collapse, Screen};
///
/// let strip = Screen::<3>::new(&[144])?.with_collapse(Collapse::Mean).with_samples(4)?;
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Screen<const N: usize>(pub(crate) ScreenRecord<f64, N>);

impl<const N: usize> Screen<N> {
    /// A screen with one, two or three axes of these lengths. It takes a slice at offset zero,
    /// through an aperture of 30°, with one ray to a pixel.
    ///
    /// # Errors
    /// It has as many axes as the world or more, or a length is not from 1 to 16,383.
    pub fn new(size: &[u32]) -> Result<Self, Error> {
        require((1..=3).contains(&size.len()), "size", "one, two or three lengths")?;
        require(size.len() < N, "size", "fewer lengths than the scene has dimensions")?;
        let are_lengths = size.iter().all(|length| (1..=LONGEST_AXIS).contains(length));
        require(are_lengths, "size", "from 1 to 16383 on each axis")?;
        Ok(Self(ScreenRecord {
            size: core::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1)),
            axes: size.len() as u32,
            collapse: Collapse::Slice,
            hidden_spread: half_tangent(30.0),
            samples: 5,
            offset: Vector::zero(),
            antialias: 1,
        }))
    }

    /// Sets how hidden axes are summed up.
    #[must_use]
    pub fn with_collapse(self, collapse: Collapse) -> Self {
        Self(ScreenRecord { collapse, ..self.0 })
    }

    /// Sets the field of view along each hidden axis, in degrees.
    ///
    /// # Errors
    /// It is not from 0 to 179.
    pub fn with_aperture(self, degrees: f64) -> Result<Self, Error> {
        require((0.0..=179.0).contains(&degrees), "aperture", "from 0 to 179 degrees")?;
        Ok(Self(ScreenRecord { hidden_spread: half_tangent(degrees), ..self.0 }))
    }

    /// Sets the rays along each hidden axis for [`Collapse::Nearest`] and [`Collapse::Mean`]. The default is 5.
    ///
    /// # Errors
    /// It is not from 1 to 1,024.
    pub fn with_samples(self, samples: u32) -> Result<Self, Error> {
        require((1..=1024).contains(&samples), "samples", "from 1 to 1024")?;
        Ok(Self(ScreenRecord { samples, ..self.0 }))
    }

    /// Sets where a slice is taken along each hidden axis: −1 and 1 are the aperture's edges.
    ///
    /// # Errors
    /// There is not one offset for each hidden axis, or one is beyond ±100.
    pub fn with_offset(self, offsets: &[f64]) -> Result<Self, Error> {
        let is_whole = offsets.len() == self.0.hidden_axes();
        require(is_whole, "offset", "one number for each hidden axis")?;
        offsets.iter().try_for_each(|&offset| check_offset(offset).map(drop))?;
        Ok(Self(ScreenRecord {
            offset: Vector::from_fn(|i| offsets.get(i).copied().unwrap_or(0.0)),
            ..self.0
        }))
    }

    /// Sets the rays along each of the screen's axes within a pixel, so that edges move smoothly.
    ///
    /// # Errors
    /// It is not from 1 to 64.
    pub fn with_antialias(self, antialias: u32) -> Result<Self, Error> {
        require((1..=64).contains(&antialias), "antialias", "from 1 to 64")?;
        Ok(Self(ScreenRecord { antialias, ..self.0 }))
    }

    pub(crate) fn check_rays(&self) -> Result<(), Error> {
        let rays = u64::from(self.0.fan()) * u64::from(self.0.subpixels());
        let what = "the rays for each pixel, from samples and antialias,";
        require(rays <= MOST_RAYS, what, "at most 16384")
    }

    pub(crate) fn record<S: Scalar>(&self) -> Result<ScreenRecord<S, N>, Error> {
        let ScreenRecord { size, axes, collapse, hidden_spread, samples, offset, antialias } =
            self.0;
        self.check_rays()?;
        Ok(ScreenRecord {
            size,
            axes,
            collapse,
            hidden_spread: S::from_f64(hidden_spread),
            samples,
            offset: offset.cast(),
            antialias,
        })
    }
}

pub(crate) fn check_offset(offset: f64) -> Result<f64, Error> {
    require(offset.abs() <= 100.0, "offset", "from -100 to 100").map(|()| offset)
}
