//! The keys at the top of a file that say how light becomes colour, and their keyframes.

use super::keyframes::Timeline;
use super::space::Space;
use super::{Builder, Spare, paints};
use crate::error::Result;
use crate::scene::SceneFile;
use crate::scene::format::Model;
use crate::scene::place::Place;
use crate::scene::values::{Ambient, Coloring};
use raystrip_core::{Animation, Shading, internal};
use std::convert::identity;

pub fn shading(file: &SceneFile, top: &Place<'_>) -> Result<Shading> {
    let keys = &file.description;
    let constants = keys.falloff.unwrap_or_default();
    let falloff = Shading::falloff(constants.k.unwrap_or(2.0), constants.n.unwrap_or(2.0));
    top.key("falloff").blame(Spare::<2>::new(falloff))?;

    let mut shading = if keys.shading == Some(Model::Falloff) { falloff } else { Shading::phong() };
    shading = keys.ambient.map_or(shading, |ambient| with_ambient(shading, ambient));
    let background = keys.background.as_ref().and_then(Coloring::plain);
    shading = background.map_or(shading, |color| shading.with_background(color));
    shading = keys.bounces.map_or(shading, |bounces| shading.with_bounces(bounces));
    top.blame(Spare::<2>::new(shading))?;
    let Some(bounces) = file.overrides.bounces else { return Ok(shading) };
    Spare::<2>::new(shading.with_bounces(bounces))?;
    Ok(shading.with_bounces(bounces))
}

pub fn paint_background<const N: usize>(
    file: &SceneFile,
    top: &Place<'_>,
    builder: &mut Builder<N>,
) -> Result<()> {
    if let Some(Coloring::Paint(keys)) = &file.description.background {
        let paint =
            paints::add((keys, &top.key("background")), &Space::world(), &identity, builder)?;
        builder.paint_background(paint)?;
    }
    Ok(())
}

pub fn animate<const N: usize>(
    file: &SceneFile,
    top: &Place<'_>,
    builder: &mut Builder<N>,
) -> Result<()> {
    let (keys, shading) = (&file.description, shading(file, top)?);
    let properties = ["background", "ambient"];
    let timeline = Timeline::new(top, keys.timing(), &properties)?;
    if let Some(colors) = timeline.keys(&|key, _| Ok(key.background.map(|color| color.0)))? {
        timeline.blame(builder.animate(Animation::Background(colors.keyframes())))?;
    }
    let shares = timeline.keys(&|key, place| {
        let Some(lit) = key.ambient.map(|it| with_ambient(shading, it)) else { return Ok(None) };
        place.blame(Spare::<2>::new(lit)).map(|_| Some(internal::ambient(&lit)))
    })?;
    if let Some(shares) = shares {
        timeline.blame(builder.animate(Animation::Ambient(shares.keyframes())))?;
    }
    Ok(())
}

fn with_ambient(shading: Shading, ambient: Ambient) -> Shading {
    match ambient {
        Ambient::Share(share) => shading.with_ambient([share; 3]),
        Ambient::Color(color) => shading.with_ambient_color(color.0),
    }
}
