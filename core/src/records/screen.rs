//! The screen as the scene stores it.

use crate::algebra::Vector;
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
}

impl<S, const N: usize> ScreenRecord<S, N> {
    /// The camera's axes that are neither forward nor on the screen.
    pub fn hidden_axes(&self) -> usize {
        N.saturating_sub(1 + self.axes as usize)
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
