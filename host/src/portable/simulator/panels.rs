//! The panels that show pixels: glowing LEDs, their history, and a picture.

use crate::Picture;
use crate::canvas::{Area, BACKDROP, Canvas};
use raystrip_core::Rgb;
use std::collections::VecDeque;
use std::ops::Range;

/// With fewer pixels than this from one LED to the next, there is no room to draw them apart.
const LEAST_PITCH: f64 = 3.0;

/// A dark LED still shows, so that the strip can be seen.
const UNLIT: f64 = 22.0;

pub fn leds(canvas: &mut Canvas, area: Area, leds: &[Rgb]) {
    let pitch = area.width as f64 / leds.len() as f64;
    let band = resample(leds, area.width);
    if pitch < LEAST_PITCH || area.height < 8 {
        (0..area.height - area.height / 3).for_each(|y| canvas.row(area, y).copy_from_slice(&band));
        return;
    }
    let (middle, radius) = (area.height as f64 / 2.0, (0.42 * pitch).min(area.height as f64 / 6.0));
    // The glow on the wall mixes an LED with its neighbours.
    let reach = area.height / 5;
    let glow: Vec<Rgb> = (0..area.width)
        .map(|x| mean(&band[x.saturating_sub(reach)..(x + reach + 1).min(area.width)]))
        .collect();
    for y in 0..area.height {
        let dy = y as f64 + 0.5 - middle;
        let spill = 0.6 * (-5.0 * (dy / middle).powi(2)).exp();
        for (x, pixel) in canvas.row(area, y).iter_mut().enumerate() {
            let index = (((x as f64 + 0.5) / pitch) as usize).min(leds.len() - 1);
            let dx = x as f64 + 0.5 - (index as f64 + 0.5) * pitch;
            let cover = (radius + 0.5 - (dx * dx + dy * dy).sqrt()).clamp(0.0, 1.0);
            *pixel = std::array::from_fn(|i| {
                let wall = f64::from(BACKDROP[i]) + spill * f64::from(glow[x][i]);
                (wall + cover * (UNLIT + 1.2 * f64::from(leds[index][i]) - wall)) as u8
            });
        }
    }
}

/// The newest frame is at the top, under the LEDs.
pub fn history(canvas: &mut Canvas, area: Area, frames: &VecDeque<Vec<Rgb>>) {
    for (y, frame) in frames.iter().take(area.height).enumerate() {
        canvas.row(area, y).copy_from_slice(&resample(frame, area.width));
    }
}

/// As large as fits, in the middle.
pub fn picture(canvas: &mut Canvas, area: Area, picture: &Picture) {
    let ([width, height], pixels) =
        (picture.flat_size().map(|length| length as usize), picture.pixels().collect::<Vec<_>>());
    let scale = (area.width as f64 / width as f64).min(area.height as f64 / height as f64);
    let [shown_width, shown_height] =
        [width, height].map(|length| (length as f64 * scale) as usize);
    let (left, top) =
        (area.left + (area.width - shown_width) / 2, area.top + (area.height - shown_height) / 2);
    for y in 0..shown_height {
        let row = resample(
            &pixels[covered(y, shown_height, height).start * width..][..width],
            shown_width,
        );
        canvas
            .row(Area { left, top, width: shown_width, height: shown_height }, y)
            .copy_from_slice(&row);
    }
}

/// Repeats pixels to stretch a row, and averages them to shrink it.
fn resample(row: &[Rgb], width: usize) -> Vec<Rgb> {
    (0..width).map(|x| mean(&row[covered(x, width, row.len())])).collect()
}

/// Which of `given` pixels one of `shown` covers.
fn covered(index: usize, shown: usize, given: usize) -> Range<usize> {
    let start = index * given / shown;
    start..((index + 1) * given / shown).max(start + 1)
}

fn mean(pixels: &[Rgb]) -> Rgb {
    match pixels {
        [only] => *only,
        _ => std::array::from_fn(|i| {
            (pixels.iter().map(|pixel| usize::from(pixel[i])).sum::<usize>() / pixels.len().max(1))
                as u8
        }),
    }
}
