//! Renderers: from a scene to pixels.

mod eye;
pub mod polygon;

use crate::algebra::each;
use crate::number::Scalar;
use crate::scene::color::round_levels;
use crate::scene::{Rgb, Scene};

impl<S: Scalar, const N: usize> Scene<'_, S, N> {
    /// The screen's width, height and depth in pixels. An axis that it does not have counts as one.
    pub fn size(&self) -> [u32; 3] {
        self.0.screen.size
    }

    /// The colour of the pixel in a column, row and layer.
    pub fn pixel(&self, place: [u32; 3]) -> Rgb {
        round_levels(self.fine_pixel(place))
    }

    /// Every pixel, worked out as it is asked for, with the column varying fastest.
    pub fn pixels(&self) -> impl Iterator<Item = Rgb> {
        self.places().map(|place| self.pixel(place))
    }

    /// A pixel before it is rounded: each channel is from 0 to 255, with eight bits of fraction.
    #[inline(never)]
    pub fn fine_pixel(&self, place: [u32; 3]) -> [u16; 3] {
        self.0.pixel(each!(i => S::from_int(place[i] as i32))).0.map(S::to_level)
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = [u32; 3]> + use<S, N> {
        let [width, height, depth] = self.size();
        (0..depth)
            .flat_map(move |z| (0..height).flat_map(move |y| (0..width).map(move |x| [x, y, z])))
    }
}
