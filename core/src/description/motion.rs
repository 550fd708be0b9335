//! What moves and what changes, and the handles that name it.

use super::Keyframes;
use crate::records::Rgb;

/// A material in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaterialId(pub(crate) u32);

/// A light in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightId(pub(crate) u32);

/// A paint in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaintId(pub(crate) u32);

/// A moving part in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartId(pub(crate) u32);

/// One way for a part to move. For several at once, make each the parent of the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Motion<'a, const N: usize> {
    /// It stays where it is on its parent.
    Still,
    /// It moves through positions.
    Move(Keyframes<'a, [f64; N]>),
    /// It scales along each axis. While a factor is at zero, what rides on it is not there.
    Stretch(Keyframes<'a, [f64; N]>),
    /// It turns through angles in degrees, from a plane's first axis towards its second.
    Turn([usize; 2], Keyframes<'a, f64>),
    /// It turns in a plane at so many degrees a second.
    Spin([usize; 2], f64),
}

/// Keyframes for anything but a part.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Animation<'a, const N: usize> {
    /// A material's colour, in place of any paint.
    Color(MaterialId, Keyframes<'a, Rgb>),
    /// A material's glow.
    Glow(MaterialId, Keyframes<'a, f64>),
    /// A light's colour.
    LightColor(LightId, Keyframes<'a, Rgb>),
    /// A light's intensity.
    LightIntensity(LightId, Keyframes<'a, f64>),
    /// A light's position.
    LightPosition(LightId, Keyframes<'a, [f64; N]>),
    /// A light's direction.
    LightDirection(LightId, Keyframes<'a, [f64; N]>),
    /// The camera's position.
    CameraPosition(Keyframes<'a, [f64; N]>),
    /// The point that the camera looks at, and its way up.
    CameraTarget(Keyframes<'a, [f64; N]>, [f64; 3]),
    /// The camera's field of view, in degrees.
    Fov(Keyframes<'a, f64>),
    /// The slice's offset along a hidden axis, counted from zero.
    Offset(usize, Keyframes<'a, f64>),
    /// The colour of a miss, in place of any paint.
    Background(Keyframes<'a, Rgb>),
    /// The red, green and blue light that reaches everything, each from 0 to 1.
    Ambient(Keyframes<'a, [f64; 3]>),
}
