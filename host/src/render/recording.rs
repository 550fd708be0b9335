//! Many frames in one file: a strip's history, or a GIF.

use crate::error::Result;
use crate::files::WriteError;
use crate::render::picture::Picture;
use std::io::Write;

/// A strip's GIF is scaled up to about this width, or nobody could see it.
const STRIP_GIF_WIDTH: u32 = 720;

/// A picture with a row for each frame of a strip.
pub fn stack(count: u32, frame: impl Fn(u32) -> Result<Picture>) -> Result<Picture> {
    let width = frame(0)?.size[0];
    let mut history = Picture::black([width, count, 1])?;
    for (row, index) in history.levels.chunks_mut(width as usize).zip(0..) {
        row.copy_from_slice(&frame(index)?.levels);
    }
    Ok(history)
}

pub fn write_gif(
    out: &mut dyn Write,
    count: u32,
    fps: f64,
    frame: impl Fn(u32) -> Result<Picture>,
) -> Result<(), WriteError> {
    let mut picture = frame(0)?;
    let [width, height] = picture.flat_size();
    let zoom = if height == 1 { (STRIP_GIF_WIDTH / width).max(1) } else { 1 };
    let rows = if height == 1 { (4 * zoom).clamp(8, 48) } else { 1 };
    let (gif_width, gif_height) = (u16::try_from(width * zoom)?, u16::try_from(height * rows)?);
    let mut encoder = gif::Encoder::new(out, gif_width, gif_height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;

    // Each delay makes up for the rounding of those before it.
    let hundredths = |index: u32| (f64::from(index) / fps * 100.0).round() as u64;
    for index in 0..count {
        if index > 0 {
            picture = frame(index)?;
        }
        let widened: Vec<u8> = picture
            .pixels()
            .flat_map(|pixel| std::iter::repeat_n(pixel, zoom as usize))
            .flatten()
            .collect();
        let mut image =
            gif::Frame::from_rgb_speed(gif_width, gif_height, &widened.repeat(rows as usize), 10);
        image.delay = (hundredths(index + 1) - hundredths(index)) as u16;
        encoder.write_frame(&image)?;
    }
    encoder.into_inner()?;
    Ok(())
}
