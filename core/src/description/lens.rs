//! Every projection but the plain perspective one.

use super::Camera;
use crate::algebra::{Vector, each};
use crate::error::{self, Error, require};
use crate::number::Scalar;
use crate::records::{Eye, Lens, ScreenRecord};

/// The largest shift, in heights of the picture, and the largest slant, per unit of depth.
const STEEPEST: f64 = 20.0;

/// The least share of the screen that a viewport spans. Less has too few digits in fixed point.
const NARROWEST: f64 = 0.01;

impl<const N: usize> Camera<N> {
    /// Makes the lines of sight parallel. `extent` is the length that spans a picture's height, or a strip.
    ///
    /// # Errors
    /// It is not above zero.
    pub fn orthographic(self, extent: f64) -> Result<Self, Error> {
        self.oblique(extent, 0.0, [0.0; 2])
    }

    /// Makes the lines of sight parallel and slanted. The plane that is `distance` ahead is shown
    /// as it is, and each unit of depth behind it moves a point by `receding`, to the right and up.
    /// That has a length of 1 in a cavalier drawing, and ½ in a cabinet one.
    ///
    /// # Errors
    /// The extent is not above zero, or a part of `receding` is beyond ±20.
    pub fn oblique(self, extent: f64, distance: f64, receding: [f64; 2]) -> Result<Self, Error> {
        let (spread, plane) =
            (0.5 * error::positive("extent", extent)?, error::finite("the distance", distance)?);
        let slant = -along_screen("the slant of receding lines", receding)?;
        let lens = Lens { is_parallel: true, slant, plane, ..self.in_perspective() };
        Ok(Self(Eye { spread, ..self.0 }).with_lens(lens))
    }

    /// Makes the screen's first axis look all the way round, from behind by way of the left, so that a
    /// ring of LEDs has no seam. A picture is then a cylinder around the eye, with square pixels.
    #[must_use]
    pub fn panorama(self) -> Self {
        let lens = Lens { is_panorama: true, ..self.in_perspective() };
        Self(Eye { spread: core::f64::consts::PI, ..self.0 }).with_lens(lens)
    }

    /// Moves the view to the right and up without turning the camera, in heights of the picture. In
    /// perspective that is an off-centre frustum, which keeps upright lines upright.
    ///
    /// # Errors
    /// A part is beyond ±20.
    pub fn with_shift(self, shift: [f64; 2]) -> Result<Self, Error> {
        Ok(self.with_lens(Lens { shift: along_screen("shift", shift)? * 2.0, ..self.0.lens() }))
    }

    /// Hides whatever is less than `near` ahead, or more than `far`, which may be infinite. What is
    /// hidden still casts shadows.
    ///
    /// # Errors
    /// `near` is negative, or at or past `far`.
    pub fn with_depths(self, near: f64, far: f64) -> Result<Self, Error> {
        require(near >= 0.0 && near.is_finite(), "near", "zero or more")?;
        require(near < far, "far", "beyond near")?;
        Ok(self.with_lens(Lens {
            near,
            far: far.is_finite().then_some(far).into(),
            ..self.0.lens()
        }))
    }

    /// Draws the view in part of the screen, and the background around it. The left, the top, the
    /// width and the height are shares of the screen's.
    ///
    /// # Errors
    /// It is less than a hundredth of the screen across, or not all on it.
    pub fn with_viewport(self, [left, top, width, height]: [f64; 4]) -> Result<Self, Error> {
        let fits =
            |start: f64, size: f64| start >= 0.0 && size >= NARROWEST && start + size <= 1.0 + 1e-9;
        require(
            fits(left, width) && fits(top, height),
            "viewport",
            "a left, a top, a width and a height that lie from 0 to 1, at least 0.01 across",
        )?;
        Ok(self.with_lens(Lens {
            viewport_offset: Vector([2.0 * left + width - 1.0, 2.0 * top + height - 1.0, 0.0]),
            viewport_size: Vector([width, height, 1.0]),
            ..self.0.lens()
        }))
    }

    pub(super) fn in_perspective(self) -> Lens<f64> {
        let (slant, plane) = (Vector::zero(), 0.0);
        Lens { is_parallel: false, is_panorama: false, slant, plane, ..self.0.lens() }
    }

    pub(super) fn with_lens(self, lens: Lens<f64>) -> Self {
        Self(Eye { lens: (lens != Lens::plain()).then_some(lens).into(), ..self.0 })
    }
}

/// From right and up to the screen's axes.
fn along_screen(what: &'static str, [right, up]: [f64; 2]) -> Result<Vector<f64, 3>, Error> {
    require(right.abs() <= STEEPEST && up.abs() <= STEEPEST, what, "from -20 to 20")?;
    Ok(Vector([-right, up, 0.0]))
}

/// Checks that rays start and end within the range of `S`.
pub fn check_lens<S: Scalar, const N: usize>(
    lens: &Lens<f64>,
    spread: f64,
    screen: &ScreenRecord<f64, N>,
) -> Result<(), Error> {
    let depth = *lens.far.get().unwrap_or(&lens.near);
    error::in_range::<S>("the camera's farthest plane", depth, 0.0, 8.0 * S::WORLD)?;
    if !lens.is_parallel {
        return Ok(());
    }
    let pixels: Vector<f64, 3> = each!(i => f64::from(screen.size[i]) * lens.viewport_size[i]);
    let half_width =
        spread * (pixels.reach() / pixels[screen.axes as usize - 1] + lens.shift.reach());
    error::in_range::<S>("the camera's extent", 2.0 * spread, S::SMALLEST, S::MAX)?;
    let reach = half_width + (lens.slant * lens.plane).reach();
    error::in_range::<S>("the half-width of the camera's view", reach, 0.0, S::WORLD)
}
