//! Text on a canvas.

use crate::canvas::Canvas;
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::FONT_7X14};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use raystrip_core::Rgb;
use std::convert::Infallible;

#[cfg(feature = "window")]
pub const LETTER_WIDTH: usize = FONT_7X14.character_size.width as usize;
pub const LINE_HEIGHT: usize = 16;

/// A line of text, by its top left corner.
pub fn write_line(canvas: &mut Canvas, text: &str, [left, top]: [usize; 2], [r, g, b]: Rgb) {
    let style = MonoTextStyle::new(&FONT_7X14, Rgb888::new(r, g, b));
    let corner = Point::new(left as i32, top as i32);
    let Ok(_) = Text::with_baseline(text, corner, style, Baseline::Top).draw(&mut Paper(canvas));
}

struct Paper<'a>(&'a mut Canvas);

impl OriginDimensions for Paper<'_> {
    fn size(&self) -> Size {
        Size::new(self.0.width as u32, self.0.area().height as u32)
    }
}

impl DrawTarget for Paper<'_> {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let (bounds, Canvas { width, pixels: all }) = (self.bounding_box(), &mut *self.0);
        for Pixel(at, color) in pixels.into_iter().filter(|pixel| bounds.contains(pixel.0)) {
            all[at.y as usize * *width + at.x as usize] = [color.r(), color.g(), color.b()];
        }
        Ok(())
    }
}
