//! Line drawings, with hidden lines found by rays.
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

use crate::error::Result;
use crate::files::StillFormat;
use crate::heap::Heap;
use crate::{SceneFile, files};
use page::Page;
use raystrip_core::internal::records;
use raystrip_core::{Rgb, Stage, Time, Vector};
use std::path::Path;

/// A point or a direction in the world.
type Point = Vector<f64, 3>;

/// A place on the page, in pixels to the right and down.
type Dot = Vector<f64, 2>;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum View {
    /// Through the scene's camera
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

/// What becomes of hidden lines.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Hidden {
    /// Left out
    Omit,
    /// Dashed
    Dashed,
    /// Dashed, in another colour
    Colored,
}

/// Which lines a drawing has.
#[derive(Clone, Copy)]
pub struct Style {
    pub is_wireframe: bool,
    pub hidden: Hidden,
    /// The cosine of the angle past which a bend is a crease.
    pub crease_cosine: f64,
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

/// Draws a 3D scene at a moment, and writes that as SVG or else as PNG.
pub fn save(
    file: &SceneFile,
    time: Time,
    view: View,
    style: Style,
    output: &Path,
    is_svg: bool,
) -> Result<()> {
    let file = file.recentered(false).0;
    let ((stored, names), mut stage) =
        (file.compile_within::<f64, 3>(&|_| Ok(()))?, Stage::<_, 3, Heap>::new());
    let scene = stored.scene().at(time, &mut stage)?;
    let page = Page::new(records(&scene), view, style)?;
    files::write_whole(output, |out| {
        if is_svg {
            Ok(svg::write(out, &page, file.name(), &names)?)
        } else {
            png::paint(&page)?.encode(StillFormat::Png, out)
        }
    })
}
