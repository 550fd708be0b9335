//! Pixels to compose a view in, whichever display or file shows them.

use raystrip_core::Rgb;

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

/// Rows of pixels, from the top.
#[allow(missing_docs)]
pub struct Canvas {
    pub width: usize,
    pub pixels: Vec<Rgb>,
}

impl Canvas {
    pub(crate) fn new([width, height]: [usize; 2]) -> Self {
        Self { width: width.max(1), pixels: vec![BACKDROP; width.max(1) * height] }
    }

    pub(crate) fn area(&self) -> Area {
        Area { left: 0, top: 0, width: self.width, height: self.pixels.len() / self.width }
    }

    /// One row of an area, counted from its top.
    pub(crate) fn row(&mut self, area: Area, y: usize) -> &mut [Rgb] {
        &mut self.pixels[(area.top + y) * self.width + area.left..][..area.width]
    }
}

pub fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    std::array::from_fn(|i| {
        (f64::from(from[i]) + (f64::from(to[i]) - f64::from(from[i])) * share + 0.5) as u8
    })
}
