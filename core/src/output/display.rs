//! Draws on an embedded-graphics display.

use crate::number::Scalar;
use crate::scene::Scene;
use embedded_graphics_core::pixelcolor::Rgb888;
use embedded_graphics_core::prelude::{DrawTarget, Point, PointsIter, Size};
use embedded_graphics_core::primitives::Rectangle;

impl<S: Scalar, const N: usize> Scene<'_, S, N> {
    /// Draws the scene at the display's origin, with layers one below another.
    ///
    /// It needs no frame buffer and no clearing: each pixel is worked out as the display takes it,
    /// and is written once. Pixels that are off the display cost nothing.
    ///
    /// # Errors
    /// Whatever the display reports.
    pub fn draw<D: DrawTarget<Color: From<Rgb888>>>(
        &self,
        display: &mut D,
    ) -> Result<(), D::Error> {
        let [width, height, depth] = self.size();
        let area = Rectangle::new(Point::zero(), Size::new(width, height * depth))
            .intersection(&display.bounding_box());
        let colors = area.points().map(|Point { x, y }| {
            let [r, g, b] = self.pixel([x as u32, y as u32 % height, y as u32 / height]);
            Rgb888::new(r, g, b).into()
        });
        display.fill_contiguous(&area, colors)
    }
}
