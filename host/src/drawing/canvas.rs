//! Pixels to compose a view in, whichever display or file shows them.

use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::FONT_7X14};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use raystrip_core::Rgb;
use std::convert::Infallible;

#[cfg(feature = "window")]
pub const LETTER_WIDTH: usize = FONT_7X14.character_size.width as usize;
pub const LINE_HEIGHT: usize = 16;

pub const BACKDROP: Rgb = [12, 13, 17];

/// A rectangle of a canvas.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    /// Its first rows, and the rest.
    pub fn split(self, rows: usize) -> (Self, Self) {
        let rows = rows.min(self.height);
        (
            Self { height: rows, ..self },
            Self { top: self.top + rows, height: self.height - rows, ..self },
        )
    }
}

pub struct Canvas {
    pub width: usize,
    pub pixels: Vec<Rgb>,
}

impl Canvas {
    pub fn new([width, height]: [usize; 2]) -> Self {
        Self { width: width.max(1), pixels: vec![BACKDROP; width.max(1) * height] }
    }

    pub fn area(&self) -> Area {
        Area { left: 0, top: 0, width: self.width, height: self.pixels.len() / self.width }
    }

    /// One row of an area, counted from its top.
    pub fn row(&mut self, area: Area, y: usize) -> &mut [Rgb] {
        &mut self.pixels[(area.top + y) * self.width + area.left..][..area.width]
    }

    /// A line of text, by its top left corner.
    pub fn text(&mut self, text: &str, [left, top]: [usize; 2], [r, g, b]: Rgb) {
        let style = MonoTextStyle::new(&FONT_7X14, Rgb888::new(r, g, b));
        let Ok(_) =
            Text::with_baseline(text, Point::new(left as i32, top as i32), style, Baseline::Top)
                .draw(self);
    }
}

pub fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    std::array::from_fn(|i| {
        (f64::from(from[i]) + (f64::from(to[i]) - f64::from(from[i])) * share + 0.5) as u8
    })
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.width as u32, self.area().height as u32)
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let bounds = self.bounding_box();
        for Pixel(at, color) in pixels.into_iter().filter(|pixel| bounds.contains(pixel.0)) {
            self.pixels[at.y as usize * self.width + at.x as usize] =
                [color.r(), color.g(), color.b()];
        }
        Ok(())
    }
}
