//! A page as pixels.

use super::page::Page;
use crate::canvas::Canvas;
use crate::error::{Error, Result};
use crate::lettering::write_line;
use crate::render::picture::Picture;
use tiny_skia::{
    Color, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

pub fn paint(page: &Page) -> Result<Picture> {
    let [width, height] = page.size;
    let mut picture = Picture::black([width, height, 1])?;
    let mut pixmap =
        Pixmap::new(width, height).ok_or_else(|| Error::new("the drawing is too large"))?;
    pixmap.fill(Color::WHITE);
    for line in page.panels.iter().flat_map(|panel| &panel.lines) {
        let (pen, mut path, mut paint) =
            (page.style.pen(line.is_hidden), PathBuilder::new(), Paint::default());
        path.move_to(line.dots[0][0] as f32, line.dots[0][1] as f32);
        line.dots[1..].iter().for_each(|dot| path.line_to(dot[0] as f32, dot[1] as f32));
        paint.set_color_rgba8(pen.color[0], pen.color[1], pen.color[2], u8::MAX);
        let stroke = Stroke {
            width: pen.width,
            line_cap: if pen.dashes.is_some() { LineCap::Butt } else { LineCap::Round },
            line_join: LineJoin::Round,
            dash: pen.dashes.and_then(|dashes| StrokeDash::new(dashes.to_vec(), 0.0)),
            ..Stroke::default()
        };
        if let Some(path) = path.finish() {
            pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
        }
    }
    let pixels =
        pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    let mut canvas = Canvas { width: width as usize, pixels };
    for (name, corner) in page.panels.iter().filter_map(|panel| panel.label) {
        write_line(&mut canvas, name, corner.0.map(|part| part as usize), [0; 3]);
    }
    picture.fill(canvas.pixels);
    Ok(picture)
}
