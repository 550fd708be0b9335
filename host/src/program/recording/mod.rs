//! Many frames in one file: a strip's history, a GIF or an animated PNG.

mod palette;

use crate::error::Result;
use crate::files::WriteError;
use crate::render::picture::Picture;
use palette::Histogram;
use std::io::Write;

/// A strip's animation is scaled up to about this width, or nobody could see it.
const STRIP_WIDTH: u32 = 720;

/// A GIF's palette needs every frame first. So many pixels are kept, and the rest are rendered again.
const KEPT_PIXELS: u64 = 1 << 27;

/// A picture with a row for each frame of a strip.
pub fn stack(count: u32, frame: impl Fn(u32) -> Result<Picture>) -> Result<Picture> {
    let width = frame(0)?.size[0];
    let mut history = Picture::black([width, count, 1])?;
    for (row, index) in history.levels.chunks_mut(width as usize).zip(0..) {
        row.copy_from_slice(&frame(index)?.levels);
    }
    Ok(history)
}

/// Frames that are to play in a loop.
pub struct Animation<'a> {
    /// The width, and the height of all the layers.
    pub size: [u32; 2],
    pub count: u32,
    pub fps: f64,
    pub frame: &'a dyn Fn(u32) -> Result<Picture>,
}

/// How many frames are rendered for a GIF with so many, of so many pixels.
pub fn renders_for_gif(count: u32, pixels: u64) -> u64 {
    u64::from(count) + u64::from(count).saturating_sub(KEPT_PIXELS / pixels)
}

impl Animation<'_> {
    pub fn write_gif(&self, out: &mut dyn Write) -> Result<(), WriteError> {
        let (mut histogram, mut kept) = (Histogram::new(), Vec::new());
        for index in 0..self.count {
            let pixels = Vec::from_iter((self.frame)(index)?.pixels());
            histogram.add(&pixels);
            if u64::from(index) < KEPT_PIXELS / pixels.len() as u64 {
                kept.push(pixels);
            }
        }
        let (palette, mut kept) = (histogram.palette()?, kept.into_iter());

        let [width, height] = self.enlarged_size().map(u16::try_from);
        let (width, height) = (width?, height?);
        let mut encoder = gif::Encoder::new(out, width, height, palette.colors.as_flattened())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        for index in 0..self.count {
            let again = || (self.frame)(index).map(|picture| picture.pixels().collect());
            let pixels = kept.next().map_or_else(again, Ok)?;
            let buffer = self.enlarged(pixels.into_iter().map(|pixel| palette.entry(pixel))).into();
            let delay = self.delay(index, 100);
            encoder.write_frame(&gif::Frame {
                width,
                height,
                delay,
                buffer,
                ..Default::default()
            })?;
        }
        encoder.into_inner()?;
        Ok(())
    }

    pub fn write_apng(&self, out: &mut dyn Write) -> Result<(), WriteError> {
        let [width, height] = self.enlarged_size();
        let mut encoder = png::Encoder::new(out, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_animated(self.count, 0)?;
        let mut writer = encoder.write_header()?;
        // A delay has 16 bits.
        let ticks = if self.fps < 1.0 { 100 } else { 10_000 };
        for index in 0..self.count {
            writer.set_frame_delay(self.delay(index, ticks), ticks)?;
            writer.write_image_data(self.enlarged((self.frame)(index)?.pixels()).as_flattened())?;
        }
        Ok(writer.finish()?)
    }

    /// In so many ticks a second. It makes up for the rounding of the delays before it.
    fn delay(&self, index: u32, ticks: u16) -> u16 {
        let start = |index: u32| (f64::from(index) / self.fps * f64::from(ticks)).round() as u64;
        (start(index + 1) - start(index)) as u16
    }

    /// How many times as wide and as high each pixel is made.
    fn zoom(&self) -> [u32; 2] {
        let across = (STRIP_WIDTH / self.size[0]).max(1);
        if self.size[1] == 1 { [across, (4 * across).clamp(8, 48)] } else { [1, 1] }
    }

    fn enlarged_size(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.size[axis] * self.zoom()[axis])
    }

    fn enlarged<T: Copy>(&self, pixels: impl Iterator<Item = T>) -> Vec<T> {
        let [across, down] = self.zoom().map(|times| times as usize);
        Vec::from_iter(pixels.flat_map(|pixel| std::iter::repeat_n(pixel, across))).repeat(down)
    }
}
