//! The way that the wire runs through a strip or a matrix.

use musli_zerocopy::ZeroCopy;

/// A corner of a matrix, as it is seen from the front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ZeroCopy)]
#[repr(u8)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Corner {
    #[default]
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
}

/// Which pixel each LED shows.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(C)]
pub struct Wiring {
    /// The screen's width, height and depth.
    pub size: [u32; 3],
    /// Panels across and down, chained row by row.
    pub panels: [u32; 2],
    /// Dark LEDs before the first that shows a pixel.
    pub skip: u32,
    /// Where the wire enters each panel.
    pub first: Corner,
    /// Whether it runs down or up, rather than across.
    pub in_columns: bool,
    /// Whether every other run goes backwards.
    pub serpentine: bool,
    /// Whether all of that is turned half round.
    pub reversed: bool,
}

impl Wiring {
    /// Row by row from the top left.
    pub const fn in_rows(size: [u32; 3]) -> Self {
        let (first, panels) = (Corner::TopLeft, [1; 2]);
        Self { size, panels, skip: 0, first, in_columns: false, serpentine: false, reversed: false }
    }

    /// Whether the panels divide the width and the height.
    pub(crate) fn has_whole_panels(&self) -> bool {
        (0..2).all(|axis| self.size[axis].checked_rem(self.panels[axis]) == Some(0))
    }

    /// For each LED along the wire, the index of its pixel. That of a dark one is `pixels` or more.
    #[inline(always)]
    pub fn pixel_indices(&self, pixels: usize) -> impl ExactSizeIterator<Item = usize> {
        let (skip, width) = (self.skip as usize, self.size[0].max(1) as usize);
        let is_in_rows = self.panels == [1; 2] && self.first == Corner::TopLeft && !self.in_columns;
        (0..pixels + skip).map(move |led| {
            let place = led.wrapping_sub(skip);
            let pixel = if !is_in_rows && place < pixels {
                self.on_panels(place as u32) as usize
            } else if self.serpentine && place < pixels && place / width % 2 == 1 {
                place - place % width + (width - 1 - place % width)
            } else {
                place
            };
            if self.reversed { pixels.wrapping_sub(1).wrapping_sub(pixel) } else { pixel }
        })
    }

    /// Each layer of a stack is wired as the first is.
    #[inline(never)]
    fn on_panels(&self, place: u32) -> u32 {
        let [width, height] = [0, 1].map(|i| (self.size[i] / self.panels[i].max(1)).max(1));
        let (length, runs) = if self.in_columns { (height, width) } else { (width, height) };
        let (panel, run, along) = (place / length / runs, place / length % runs, place % length);
        // With one panel, the wire snakes on from layer to layer.
        let turns = if self.panels == [1; 2] { place / length } else { run };
        let along = if self.serpentine && turns % 2 == 1 { length - 1 - along } else { along };
        let (x, y) = if self.in_columns { (run, along) } else { (along, run) };
        let (x, y) = match self.first {
            Corner::TopLeft => (x, y),
            Corner::TopRight => (width - 1 - x, y),
            Corner::BottomLeft => (x, height - 1 - y),
            Corner::BottomRight => (width - 1 - x, height - 1 - y),
        };
        let across = self.panels[0].max(1);
        (panel / across * height + y) * self.size[0] + panel % across * width + x
    }
}
