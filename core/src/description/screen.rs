//! The pixels, and what becomes of the dimensions that they have no room for.

use super::half_tangent;
use crate::algebra::{Vector, checked};
use crate::error::{self, Error, require};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{Collapse, Inside, ScreenRecord};

/// The most pixels along one axis. Twice this is still a number in fixed point.
pub const LONGEST_AXIS: u32 = 16_383;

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
        let screen = Self::of_size(size)?;
        require(size.len() < N, "size", "fewer lengths than the scene has dimensions")?;
        Ok(screen)
    }

    /// A screen whose pixels hang in the world, as the LEDs of a cube do. Each shows the hazes at its own
    /// point, and the last solid that holds it or else the background. The camera plays no part.
    ///
    /// Its middle is at `center`, and its longest axis spans `extent` from the first pixel to the last.
    /// Rows run along x. With two axes y is up, and with three z is, if the world has one.
    ///
    /// ```
    /// # use raystrip_core::*;
    /// let mut builder = SceneBuilder::<Fixed, 2, room!(objects: 1)>::new(Shading::phong())?;
    /// let red = builder.add_material(Material::new([255, 0, 0]))?;
    /// builder.add_object(&Shape::ball([1.0, 1.0], 0.5)?, red)?;
    /// let stored = builder.build(&Camera::new([0.0; 2]), &Screen::inside(&[2, 2], [0.0; 2], 2.0)?)?;
    ///
    /// assert!(stored.scene().pixels().eq([[0; 3], [255, 0, 0], [0; 3], [0; 3]]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// It does not have one to three lengths from 1 to 16,383, or the extent is not above zero.
    pub fn inside(size: &[u32], center: [f64; N], extent: f64) -> Result<Self, Error> {
        let Self(screen) = Self::of_size(size)?;
        let inside = Inside {
            center: checked::finite_point("center", center)?,
            half_extent: 0.5 * error::positive("extent", extent)?,
            span: f64::from(screen.size.into_iter().fold(2, u32::max) - 1),
            dust: 0.0,
        };
        Ok(Self(ScreenRecord { inside: Maybe::Some(inside), ..screen }))
    }

    /// Sets the share of the light at a point in the open that a screen [`inside`](Self::inside) the
    /// world shows there, so that beams and shadows are seen. The default is 0.
    ///
    /// # Errors
    /// It is not from 0 to 10, or the screen looks through the camera.
    pub fn with_dust(self, dust: f64) -> Result<Self, Error> {
        require((0.0..=10.0).contains(&dust), "dust", "from 0 to 10")?;
        let elsewhere = Error::invalid("dust", "for a screen inside the world");
        let inside = Inside { dust, ..*self.0.inside.get().ok_or(elsewhere)? };
        Ok(Self(ScreenRecord { inside: Maybe::Some(inside), ..self.0 }))
    }

    pub(crate) fn of_size(size: &[u32]) -> Result<Self, Error> {
        require((1..=3).contains(&size.len()), "size", "one, two or three lengths")?;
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
            mapped_size: [0; 3],
            inside: Maybe::None,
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
        let ScreenRecord {
            size, axes, collapse, hidden_spread, samples, offset, antialias, ..
        } = self.0;
        self.check_rays()?;
        let inside = self.0.inside.get().map(|&Inside { center, half_extent, span, dust }| {
            // A pixel's samples reach half a pixel past the last LED.
            let reach = center.reach() + half_extent * (1.0 + 1.0 / span);
            error::in_range::<S>("the farthest coordinate of an LED", reach, 0.0, S::WORLD)?;
            error::in_range::<S>("the extent", 2.0 * half_extent, S::SMALLEST, S::MAX)?;
            let [half_extent, span, dust] = [half_extent, span, dust].map(S::from_f64);
            Ok(Inside { center: center.cast(), half_extent, span, dust })
        });
        Ok(ScreenRecord {
            size,
            axes,
            collapse,
            hidden_spread: S::from_f64(hidden_spread),
            samples,
            offset: offset.cast(),
            antialias,
            mapped_size: [0; 3],
            inside: inside.transpose()?.into(),
        })
    }
}

pub(crate) fn check_offset(offset: f64) -> Result<f64, Error> {
    require(offset.abs() <= 100.0, "offset", "from -100 to 100").map(|()| offset)
}
