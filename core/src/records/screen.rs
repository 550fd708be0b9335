//! The screen as the scene stores it.

use crate::algebra::Vector;
use crate::maybe::Maybe;
use musli_zerocopy::ZeroCopy;

/// How a pixel sums up the camera's hidden axes: those that are neither forward nor on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ZeroCopy)]
#[repr(u8)]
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

/// A [`Screen`](crate::Screen) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct ScreenRecord<S, const N: usize> {
    /// Pixels along each axis. An axis that is not in use has one.
    pub size: [u32; 3],
    /// How many axes are in use.
    pub axes: u32,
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
    /// The size of a frame, if the scene has a map of where its pixels are on this screen.
    pub mapped_size: [u32; 3],
    /// Where it hangs in the world, unless it looks through the camera.
    pub inside: Maybe<Inside<S, N>>,
}

/// How a screen hangs in the world. Its rows run along x. Its columns run down the world's z if it has
/// three axes and there is a z, and else down y. Its layers run along y.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Inside<S, const N: usize> {
    /// Where its middle is.
    pub center: Vector<S, N>,
    /// Half the length in the world of `span` pixels.
    pub half_extent: S,
    /// The pixels between the two LEDs that are farthest apart along an axis.
    pub span: S,
    /// The share of the light that reaches a point which shows there.
    pub dust: S,
}

/// The place on the screen of a mapped LED that has none, and is dark.
pub const UNPLACED: [f64; 3] = [-2.0; 3];

impl<S, const N: usize> ScreenRecord<S, N> {
    /// The camera's axes that are neither forward nor on the screen.
    pub fn hidden_axes(&self) -> usize {
        if self.inside.get().is_some() { 0 } else { N.saturating_sub(1 + self.axes as usize) }
    }

    /// Rays across the hidden axes for one point of the screen.
    pub fn fan(&self) -> u32 {
        if self.collapse == Collapse::Slice { 1 } else { count(self.samples, self.hidden_axes()) }
    }

    /// Points of the screen in one pixel.
    pub fn subpixels(&self) -> u32 {
        count(self.antialias, self.axes as usize)
    }
}

/// The rays of a grid. A count that is too large to be allowed is not exact, but does not overflow.
#[inline]
fn count(each_way: u32, axes: usize) -> u32 {
    if each_way == 1 {
        1
    } else {
        (0..axes).fold(1, |rays: u32, _| rays.min(1 << 16) * each_way.min(1 << 15))
    }
}
