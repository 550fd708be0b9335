//! From a description to the flat scene, with each value checked at its place in the file.

mod bodies;
mod camera;
mod census;
mod keyframes;
mod lights;
mod looks;
mod objects;
mod output;
mod parents;
mod projection;
mod raster;
mod shapes;
mod space;

use super::SceneFile;
use super::format::{Description, Model};
use super::place::Place;
use super::values::Ambient;
use crate::error::Result;
use crate::heap::Heap;
pub use keyframes::longest_loop;
pub use objects::bounds;
pub use output::{check_strip, strip};
pub use raster::{check as check_raster, raster};
use raystrip_core::internal::{Footprint, footprint_so_far};
use raystrip_core::{Scalar, SceneBuilder, Shading, StoredScene};

/// Each object's own name, or else that of the nearest instance around it.
pub type Names<'a> = Vec<Option<&'a str>>;

type Builder<S, const N: usize> = SceneBuilder<S, N, Heap>;

/// Checks that what has been built so far fits in memory, and blames a place if not.
type Fits<'a, S, const N: usize> = &'a dyn Fn(&Builder<S, N>, &Place<'_>) -> Result<()>;

/// The flat scene, and the name of each of its objects.
pub fn scene<'a, S: Scalar, const N: usize>(
    file: &'a SceneFile,
    top: &Place<'_>,
    has_room: &dyn Fn(&Footprint) -> Result<()>,
) -> Result<(StoredScene<S, N, Heap>, Names<'a>)> {
    let description = &file.description;
    let mut builder = start(description, top)?;
    let screen = output::screen(file, top, &mut builder)?;
    // Checked as the scene grows, so that the error names what would not fit.
    let fits = |builder: &Builder<S, N>, place: &Place<'_>| {
        place.blame(has_room(&footprint_so_far(builder)))
    };
    output::blame_size(file, top, has_room(&footprint_so_far(&builder)))?;
    census::check(file, top)?;
    let (spaces, names) = objects::add_all(file, top, &mut builder, &fits)?;
    let (camera, forward) = camera::camera(file, &top.key("camera"), &spaces, &mut builder)?;
    fits(&builder, &top.key("camera"))?;
    let may_shadow = !file.overrides.has_no_shadows;
    match &description.light {
        Some(lights) => {
            lights::add_all(lights, &top.key("light"), &spaces, may_shadow, &mut builder)?
        }
        None => lights::add_default(forward, may_shadow, &mut builder)?,
    }
    fits(&builder, &top.key("light"))?;
    // Only how far the camera goes is left to be wrong.
    Ok((top.key("camera").blame(builder.build(&camera, &screen))?, names))
}

fn start<S: Scalar, const N: usize>(
    description: &Description,
    top: &Place<'_>,
) -> Result<Builder<S, N>> {
    let constants = description.falloff.unwrap_or_default();
    let falloff = Shading::falloff(constants.k.unwrap_or(2.0), constants.n.unwrap_or(2.0));
    top.key("falloff").blame(Builder::<S, N>::new(falloff))?;

    let mut shading =
        if description.shading == Some(Model::Falloff) { falloff } else { Shading::phong() };
    match description.ambient {
        Some(Ambient::Share(share)) => shading = shading.with_ambient([share; 3]),
        Some(Ambient::Color(color)) => shading = shading.with_ambient_color(color.0),
        None => {}
    }
    top.blame(Builder::new(
        shading.with_background(description.background.map_or([0; 3], |color| color.0)),
    ))
}
