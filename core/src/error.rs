//! Why a constructor refused its input.

use crate::number::Scalar;
use core::fmt;

/// Why a shape, a scene or a setting was refused.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A value is not of the kind asked for.
    #[non_exhaustive]
    Invalid {
        /// The value.
        what: &'static str,
        /// What it has to be.
        must_be: &'static str,
    },
    /// A patch's focus and its corners A, B and D lie in one plane.
    FlatFrustum,
    /// A patch's normal at a corner is zero, or at right angles to the line of sight.
    #[non_exhaustive]
    EdgeOnNormal {
        /// The corner, from `'A'` to `'D'`.
        corner: char,
    },
    /// A patch runs to infinity, because its g is not positive throughout.
    #[non_exhaustive]
    InfinitePatch {
        /// Where along u.
        u: f64,
        /// Where along v.
        v: f64,
    },
    /// A [`Shell`](crate::Shell)'s profile overhangs, so that no point on its axis sees all of it.
    #[non_exhaustive]
    HiddenProfile {
        /// Of the part that is hidden.
        radius: f64,
        /// Of the same.
        height: f64,
    },
    /// Something is too far, too large, too small or too thin for the number type.
    #[non_exhaustive]
    OutOfRange {
        /// The quantity.
        what: &'static str,
        /// Its value.
        value: f64,
        /// The limit that it passes.
        limit: f64,
        /// The name of the number type.
        scalar: &'static str,
    },
    /// A strip's current limit is less than it draws when dark.
    #[non_exhaustive]
    LimitBelowIdle {
        /// The limit in milliamps.
        limit: u32,
        /// The idle draw in milliamps.
        idle: u32,
    },
    /// A list or a lent buffer has no room. For a list, the message names the capacity to raise.
    #[non_exhaustive]
    Full {
        /// What it holds.
        what: &'static str,
    },
}

impl Error {
    pub(crate) const fn invalid(what: &'static str, must_be: &'static str) -> Self {
        Self::Invalid { what, must_be }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Invalid { what, must_be } => write!(f, "{what} must be {must_be}"),
            Self::FlatFrustum => f.write_str(
                "the frustum is flat: the focus and the corners A, B and D lie in one plane",
            ),
            Self::EdgeOnNormal { corner } => {
                write!(
                    f,
                    "the normal at corner {corner} is zero or at right angles to its line of sight"
                )
            }
            Self::InfinitePatch { u, v } => {
                write!(f, "the patch runs to infinity near u = {u:.2}, v = {v:.2}")
            }
            Self::OutOfRange { what, value, limit, scalar } => {
                let bound = if value < limit { "least" } else { "most" };
                write!(
                    f,
                    "{what} is {}, and {scalar} takes at {bound} {}",
                    Brief(value),
                    Brief(limit)
                )
            }
            Self::LimitBelowIdle { limit, idle } => write!(
                f,
                "the current limit of {limit} mA is below the {idle} mA that the LEDs draw when dark"
            ),
            Self::HiddenProfile { radius, height } => write!(
                f,
                "no point on the axis sees the whole profile: it is hidden near radius {radius:.3}, height {height:.3}"
            ),
            Self::Full { what } => {
                write!(f, "there is no room for more {what}")?;
                let remedy = match what {
                    "objects" | "materials" | "moving parts" => "raise `objects`",
                    "patches" => "raise `patches`",
                    "shading normals" => "give `shading_normals: true`",
                    "lights" => "raise `lights`",
                    "hazes" => "raise `hazes`",
                    "paints" => "raise `paints`",
                    "keyframes" => "raise `keyframe_numbers`",
                    "triangles" => "raise `triangles`",
                    "free-form patches" => "raise `free_forms`",
                    _ => return Ok(()),
                };
                write!(f, ": {remedy} in `room!`")
            }
        }
    }
}

impl core::error::Error for Error {}

/// A number to about four digits.
struct Brief(f64);

impl fmt::Display for Brief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            1e-3..1e6 => write!(f, "{}", libm::round(self.0 * 1e4) / 1e4),
            _ => write!(f, "{:.1e}", self.0),
        }
    }
}

/// `Ok` if the condition holds, and otherwise the error that `what` must be as described.
pub(crate) fn require(
    condition: bool,
    what: &'static str,
    must_be: &'static str,
) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::invalid(what, must_be)) }
}

pub(crate) fn finite(what: &'static str, value: f64) -> Result<f64, Error> {
    require(value.is_finite(), what, "finite").map(|()| value)
}

pub(crate) fn positive(what: &'static str, value: f64) -> Result<f64, Error> {
    require(value.is_finite() && value > 0.0, what, "a number above zero").map(|()| value)
}

/// `Ok` if the value lies between the limits that the number type `S` puts on it.
pub(crate) fn in_range<S: Scalar>(
    what: &'static str,
    value: f64,
    least: f64,
    most: f64,
) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::OutOfRange {
        what,
        value,
        limit: if value < least { least } else { most },
        scalar: S::NAME,
    })
}
