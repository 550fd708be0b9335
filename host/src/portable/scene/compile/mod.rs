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
mod paints;
mod parents;
mod projection;
mod raster;
mod screen;
mod shading;
mod shapes;
mod space;
mod view;

use super::layout::Tables;
use super::place::Place;
use super::{SceneFile, flush};
use crate::error::Result;
use crate::heap::Heap;
use builder::{Builder, Spare};
pub use keyframes::{GOLDEN_RATIO, keyframe_times, loops};
pub use objects::bounds;
pub use raster::{check as check_raster, raster};
use raystrip_core::internal::{Footprint, set_map};
use raystrip_core::{Camera, Scalar, SceneBuilder, Screen, StoredScene};
use view::Plan;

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
    let plan = Plan::of(file, top)?;
    let has_room = |footprint: &Footprint| {
        let stored_bytes = footprint.stored_bytes + plan.places.len() * size_of::<[S; 3]>();
        has_room(&Footprint { stored_bytes, is_inside: plan.sides.is_some(), ..*footprint })
    };
    let (camera, screen, names) = fill((file, &plan), top, &has_room, &mut builder)?;
    // Only how far the camera or the LEDs go is left to be wrong.
    let place = top.key(if plan.sides.is_some() { "screen" } else { "camera" });
    let mut stored = place.blame(builder.build(&camera, &screen))?;
    set_map(&mut stored, file.full_size(), &plan.places)?;
    if names.len() > 1 {
        let moments = keyframes::telling_moments(&file.description);
        flush::settle(&mut stored, &moments, file.overrides.is_for_polygons)?;
    }
    Ok((stored, names))
}

/// Room is checked as the scene grows, so that the error names what would not fit.
fn fill<'a, const N: usize>(
    (file, plan): (&'a SceneFile, &Plan),
    top: &Place<'_>,
    has_room: HasRoom<'_>,
    builder: &mut Builder<N>,
) -> Result<(Camera<N>, Screen<N>, Names<'a>)> {
    let mut screen = screen::screen((file, plan), top, builder)?;
    Tables::of(file).blame_size(has_room(&builder.footprint()))?;
    shading::paint_background(file, top, builder)?;
    shading::animate(file, top, builder)?;
    top.key("keyframes").blame(has_room(&builder.footprint()))?;
    census::check(file, top)?;
    let (carriers, names) = objects::add_all(file, top, builder, has_room)?;
    if let (Some(sides), place) = (plan.sides, &top.key("screen")) {
        screen = screen::antialiased(plan.hung(sides, (file, place), builder)?, file, place)?;
    }
    // Inside the world, only the default light depends on the camera.
    let size = if plan.sides.is_some() { &[1; 3][..plan.size.len()] } else { &plan.size };
    let (camera, forward) = camera::camera(file, &top.key("camera"), (&carriers, size), builder)?;
    top.key("camera").blame(has_room(&builder.footprint()))?;
    let may_shadow = !file.overrides.has_no_shadows;
    match &file.description.light {
        Some(_) => lights::add_all(file, &top.key("light"), &carriers, may_shadow, builder)?,
        None => lights::add_default(forward, may_shadow, builder)?,
    }
    top.key("light").blame(has_room(&builder.footprint()))?;
    Ok((camera, screen, names))
}
