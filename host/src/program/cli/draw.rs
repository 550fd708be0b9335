//! `raystrip draw`: a line drawing, as SVG or PNG.

use super::arguments::Draw;
use super::io::spare_scene;
use crate::drawing::{self, Style};
use crate::error::{Error, Result};
use crate::scene::format::View;

pub fn run(arguments: &Draw) -> Result<()> {
    let Draw { source, output, view, hidden, wireframe, crease } = arguments;
    let is_svg = match output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => true,
        Some(extension) if extension == "png" => false,
        _ => return Err(Error::file("write", output, "a drawing's name ends in .svg or .png")),
    };
    let mut file = source.open()?.with_view(View::Front);
    spare_scene(output, &file)?;
    if file.dimensions() != 3 {
        return Err(Error::new(format!(
            "a drawing is of 3 dimensions, and {} has {}",
            file.name(),
            file.dimensions()
        )));
    } else if file.size().len() != 2 {
        if source.has_size() {
            return Err(Error::new("a drawing's size is a width and a height, such as 800x600"));
        }
        file = file.with_size(&[800, 600]);
    }
    let crease_cosine = crease.to_radians().cos();
    let style = Style { is_wireframe: *wireframe, hidden: *hidden, crease_cosine };
    drawing::save(&file, source.time, *view, style, output, is_svg)
}
