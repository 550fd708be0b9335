//! The pictures side by side, each with a map of its differences.

use super::Trial;
use crate::canvas::{Area, Canvas};
use crate::error::Result;
use crate::lettering::{LINE_HEIGHT, write_line};
use crate::render::picture::Picture;
use raystrip_core::Rgb;

/// Small pictures are enlarged to at least this width, which leaves room for a label.
const LEAST_WIDTH: usize = 288;
const STRIP_HEIGHT: usize = 28;
const GAP: usize = 8;
const LABEL_COLOR: Rgb = [200, 205, 215];

/// Pictures stand in a row above their maps, and strips in a column beside theirs.
pub fn side_by_side(trials: &[Trial]) -> Result<Picture> {
    let [width, height] = trials[0].picture.flat_size().map(|length| length as usize);
    let (zoom, is_strip) = (LEAST_WIDTH.div_ceil(width), height == 1);
    let cell = [width * zoom, if is_strip { STRIP_HEIGHT } else { height * zoom }];
    let pitch = [cell[0] + GAP, cell[1] + LINE_HEIGHT + GAP];
    let place = |trial: usize, kind: usize| {
        let [column, row] = if is_strip { [kind, trial] } else { [trial, kind] };
        [GAP + column * pitch[0], GAP + row * pitch[1]]
    };
    let size = place(trials.len(), 2);
    let mut sheet = Picture::black([size[0] as u32, size[1] as u32, 1])?;
    let mut canvas = Canvas::new(size);
    for (index, trial) in trials.iter().enumerate() {
        let heat = |&difference: &u8| match difference {
            0 => [0; 3],
            _ if difference <= trial.levels => [30, 70, 150],
            _ => [255, 200_u8.saturating_sub(difference), 0],
        };
        let panels: [(_, Vec<Rgb>); 2] = [
            (trial.name.clone(), trial.picture.pixels().collect()),
            (
                format!("{} pixels past {} levels", trial.past(), trial.levels),
                trial.differences.iter().map(heat).collect(),
            ),
        ];
        for (kind, (label, pixels)) in panels.iter().enumerate() {
            let [left, top] = place(index, kind);
            write_line(&mut canvas, label, [left, top], LABEL_COLOR);
            let area = Area { left, top: top + LINE_HEIGHT, width: cell[0], height: cell[1] };
            for y in 0..area.height {
                for (x, pixel) in canvas.row(area, y).iter_mut().enumerate() {
                    *pixel = pixels[y * height / area.height * width + x / zoom];
                }
            }
        }
    }
    sheet.fill(canvas.pixels);
    Ok(sheet)
}
