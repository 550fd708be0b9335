//! The pixels, and what becomes of the dimensions that they have no room for.

use super::camera::half_tangent;
use crate::algebra::Vector;
use crate::error::{Error, require};
use crate::number::Scalar;

/// The most pixels along one axis. Twice this is still a number in fixed point.
const LONGEST_AXIS: u32 = 16_383;

/// The most rays from the eye for one pixel.
const MOST_RAYS: u64 = 16_384;

/// How a pixel sums up the camera's hidden axes: those that are neither forward nor on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Collapse {
    /// One ray, leaning along each hidden axis by the screen's offset.
    #[default]
    Slice,
    /// A fan of rays across the aperture. The pixel shows the hit nearest the eye.
    Nearest,
    /// A fan of rays across the aperture. The pixel is their mean colour.
    Mean,
}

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

/// A [`Screen`] as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenRecord<S, const N: usize> {
    /// Pixels along each axis: one, past those in use.
    pub size: [u32; 3],
    /// How many axes are in use.
    pub axes: usize,
    /// How hidden axes are summed up.
    pub collapse: Collapse,
    /// The tangent of half the aperture.
    pub hidden_spread: S,
    /// Rays along each hidden axis, unless the collapse is a slice.
    pub samples: u32,
    /// A slice's offset along each hidden axis in turn.
    pub offset: Vector<S, N>,
    /// Rays along each of the screen's axes within a pixel.
    pub antialias: u32,
}

impl<const N: usize> Screen<N> {
    /// A screen with one, two or three axes of these lengths. It takes a slice at offset zero,
    /// through an aperture of 30°, with one ray to a pixel.
    ///
    /// # Errors
    /// It has as many axes as the world or more, or a length is not from 1 to 16,383.
    pub fn new(size: &[u32]) -> Result<Self, Error> {
        require((1..=3).contains(&size.len()), "size", "one, two or three lengths")?;
        require(size.len() < N, "size", "fewer lengths than the scene has dimensions")?;
        require(
            size.iter().all(|length| (1..=LONGEST_AXIS).contains(length)),
            "size",
            "from 1 to 16383 on each axis",
        )?;
        Ok(Self(ScreenRecord {
            size: core::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1)),
            axes: size.len(),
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
        require(
            offsets.len() == self.0.hidden_axes(),
            "offset",
            "one number for each hidden axis",
        )?;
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

    pub(crate) fn record<S: Scalar>(&self) -> Result<ScreenRecord<S, N>, Error> {
        let ScreenRecord { size, axes, collapse, hidden_spread, samples, offset, antialias } =
            self.0;
        let rays = u64::from(self.0.fan()) * u64::from(self.0.subpixels());
        require(
            rays <= MOST_RAYS,
            "the rays for each pixel, from samples and antialias,",
            "at most 16384",
        )?;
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

impl<S, const N: usize> ScreenRecord<S, N> {
    /// The camera's axes that are neither forward nor on the screen.
    pub fn hidden_axes(&self) -> usize {
        N.saturating_sub(1 + self.axes)
    }

    /// Rays across the hidden axes for one point of the screen.
    pub fn fan(&self) -> u32 {
        if self.collapse == Collapse::Slice { 1 } else { count(self.samples, self.hidden_axes()) }
    }

    /// Points of the screen in one pixel.
    pub fn subpixels(&self) -> u32 {
        count(self.antialias, self.axes)
    }
}

pub(crate) fn check_offset(offset: f64) -> Result<f64, Error> {
    require(offset.abs() <= 100.0, "offset", "from -100 to 100").map(|()| offset)
}

/// The rays of a grid. Any count past the limit is as good as another, which spares a wide multiply.
#[inline]
fn count(each_way: u32, axes: usize) -> u32 {
    if each_way == 1 {
        1
    } else {
        (0..axes).fold(1, |rays: u32, _| rays.min(1 << 16) * each_way.min(1 << 15))
    }
}
