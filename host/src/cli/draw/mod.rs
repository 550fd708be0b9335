//! `raystrip draw`: line drawings.
//!
//! A view's lines are found on the surfaces themselves (`features`, `junctions`), cut where they
//! pass out of sight (`lookout`), and rid of doubles and joined up (`tidy`). A `page` holds the views.

mod features;
mod junctions;
mod lookout;
mod page;
mod png;
mod svg;
mod tidy;

use super::arguments::Draw;
use super::spare_scene;
use crate::error::{Error, Result};
use crate::files;
use crate::heap::Heap;
use crate::render::picture::StillFormat;
use clap::ValueEnum;
use page::Page;
use raystrip_core::internal::records;
use raystrip_core::{Rgb, Stage, Vector};

/// A point or a direction in the world.
type Point = Vector<f64, 3>;

/// A place on the page, in pixels to the right and down.
type Dot = Vector<f64, 2>;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum View {
    /// Through the scene's camera
    #[default]
    Camera,
    /// Along y, with x to the right
    Front,
    /// Down z, with x to the right
    Top,
    /// Against x, with y to the right
    Side,
    /// All four, laid out in third-angle projection
    Sheet,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Hidden {
    /// Left out
    Omit,
    /// Dashed
    #[default]
    Dashed,
    /// Dashed, in another colour
    Colored,
}

/// Which lines a drawing has.
#[derive(Clone, Copy)]
struct Style {
    is_wireframe: bool,
    hidden: Hidden,
    /// The cosine of the angle past which a bend is a crease.
    crease_cosine: f64,
}

/// A run of straight pieces that all belong to one object.
struct Line {
    object: usize,
    is_hidden: bool,
    dots: Vec<Dot>,
}

/// How a kind of line is stroked.
struct Pen {
    color: Rgb,
    width: f32,
    dashes: Option<[f32; 2]>,
}

impl Style {
    fn pen(&self, is_hidden: bool) -> Pen {
        let dashed = |color| Pen { color, width: 0.9, dashes: Some([5.0, 3.5]) };
        match (is_hidden, self.hidden) {
            (false, _) => Pen {
                color: [0; 3],
                width: if self.is_wireframe { 0.9 } else { 1.6 },
                dashes: None,
            },
            (true, Hidden::Colored) => dashed([0xd0, 0x30, 0x20]),
            (true, _) => dashed([0; 3]),
        }
    }
}

pub fn run(arguments: &Draw) -> Result<()> {
    let Draw { source, output, view, hidden, wireframe, crease } = arguments;
    let is_svg = match output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => true,
        Some(extension) if extension == "png" => false,
        _ => return Err(Error::file("write", output, "a drawing's name ends in .svg or .png")),
    };
    let mut file = source.open()?;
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
    let file = file.recentered(false).0;
    let ((stored, names), mut stage) =
        (file.compile_within::<f64, 3>(&|_| Ok(()))?, Stage::<_, 3, Heap>::new());
    let scene = stored.scene().at(source.time, &mut stage)?;
    let style = Style {
        is_wireframe: *wireframe,
        hidden: *hidden,
        crease_cosine: crease.to_radians().cos(),
    };
    let page = Page::new(records(&scene), *view, style)?;
    files::write_whole(output, |out| {
        if is_svg {
            Ok(svg::write(out, &page, file.name(), &names)?)
        } else {
            png::paint(&page)?.encode(StillFormat::Png, out)
        }
    })
}
