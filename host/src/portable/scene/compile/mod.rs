//! From a description to the flat scene, with each value checked at its place in the file.

mod bodies;
mod builder;
mod camera;
mod census;
mod copies;
mod keyframes;
mod lights;
mod looks;
mod objects;
mod output;
mod paints;
mod parents;
mod projection;
mod raster;
mod shading;
mod shapes;
mod space;

use super::place::Place;
use super::{SceneFile, flush};
use crate::error::Result;
use crate::heap::Heap;
use builder::{Builder, Spare};
pub use keyframes::loops;
pub use objects::bounds;
pub use output::{check_strip, strip};
pub use raster::{check as check_raster, raster};
use raystrip_core::internal::Footprint;
use raystrip_core::{Camera, Scalar, SceneBuilder, Screen, StoredScene};

/// Each object's own name, or else that of the nearest instance around it.
pub type Names<'a> = Vec<Option<&'a str>>;

/// Checks that what has been built so far fits in memory.
pub type HasRoom<'a> = &'a dyn Fn(&Footprint) -> Result<()>;

/// The flat scene, and the name of each of its objects.
pub fn scene<'a, S: Scalar, const N: usize>(
    file: &'a SceneFile,
    top: &Place<'_>,
    has_room: HasRoom<'_>,
) -> Result<(StoredScene<S, N, Heap>, Names<'a>)> {
    let mut builder = top.blame(SceneBuilder::new(shading::shading(file, top)?))?;
    let (camera, screen, names) = fill(file, top, has_room, &mut builder)?;
    // Only how far the camera goes is left to be wrong.
    let mut stored = top.key("camera").blame(builder.build(&camera, &screen))?;
    if names.len() > 1 {
        let moments = keyframes::telling_moments(&file.description);
        flush::settle(&mut stored, &moments, file.overrides.is_for_polygons)?;
    }
    Ok((stored, names))
}

/// Room is checked as the scene grows, so that the error names what would not fit.
fn fill<'a, const N: usize>(
    file: &'a SceneFile,
    top: &Place<'_>,
    has_room: HasRoom<'_>,
    builder: &mut Builder<N>,
) -> Result<(Camera<N>, Screen<N>, Names<'a>)> {
    let screen = output::screen(file, top, builder)?;
    output::blame_size(file, top, has_room(&builder.footprint()))?;
    shading::paint_background(file, top, builder)?;
    shading::animate(file, top, builder)?;
    top.key("keyframes").blame(has_room(&builder.footprint()))?;
    census::check(file, top)?;
    let (carriers, names) = objects::add_all(file, top, builder, has_room)?;
    let (camera, forward) = camera::camera(file, &top.key("camera"), &carriers, builder)?;
    top.key("camera").blame(has_room(&builder.footprint()))?;
    let may_shadow = !file.overrides.has_no_shadows;
    match &file.description.light {
        Some(_) => lights::add_all(file, &top.key("light"), &carriers, may_shadow, builder)?,
        None => lights::add_default(forward, may_shadow, builder)?,
    }
    top.key("light").blame(has_room(&builder.footprint()))?;
    Ok((camera, screen, names))
}
