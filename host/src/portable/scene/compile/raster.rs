//! The settings of the polygon pipeline.

use crate::error::{Remedy, Result};
use crate::scene::SceneFile;
use crate::scene::format::{BackFaces, Faces};
use crate::scene::place::Place;
use raystrip_core::internal::records;
use raystrip_core::polygon::{self, Raster};
use raystrip_core::{Float, Scene};

const DEFAULT_PENUMBRA: f64 = 6.0;

pub fn raster(file: &SceneFile, top: &Place<'_>) -> Result<Raster> {
    let (keys, place) = (file.description.raster.clone().unwrap_or_default(), top.key("raster"));
    if file.dimensions() != 3 {
        let place = if file.description.raster.is_some() { place } else { top.key("dimensions") };
        return Err(place.error(format!(
            "the polygon pipeline draws 3 dimensions, and this scene has {}",
            file.dimensions()
        )));
    }
    let mut raster = Raster::new()
        .with_flat_shading(keys.shading == Some(Faces::Flat))
        .with_back_faces(match keys.back_faces {
            None | Some(BackFaces::Auto) => polygon::BackFaces::WhereSeen,
            Some(BackFaces::Remove) => polygon::BackFaces::Removed,
            Some(BackFaces::Keep) => polygon::BackFaces::Kept,
        });
    raster = place.set(raster, keys.density, Raster::with_density)?;
    if let Some(density) = file.overrides.density {
        raster = raster.with_density(density)?;
    }
    if let Some([start, end]) = place.vector("depth_cue", &keys.depth_cue)? {
        raster = place.blame(raster.with_depth_cue(start, end))?;
    }
    for (index, plane) in keys.shadow_plane.iter().enumerate() {
        let place = place.key("shadow_plane").item(index);
        let point = place.vector("point", &plane.point)?.unwrap_or_default();
        let normal = place.vector("normal", &plane.normal)?.unwrap_or([0.0, 0.0, 1.0]);
        raster = place.blame(raster.with_shadow_plane(point, normal))?;
    }
    let samples = keys.shadow_samples.unwrap_or(if keys.penumbra.is_some() { 8 } else { 1 });
    place.blame(raster.with_soft_shadows(samples, keys.penumbra.unwrap_or(DEFAULT_PENUMBRA)))
}

/// Checks the settings against the scene's materials and lights.
pub fn check<S: Float>(raster: &Raster, scene: &Scene<'_, S, 3>, top: &Place<'_>) -> Result<()> {
    if !records(scene).paints.is_empty() || !records(scene).hazes.is_empty() {
        let error = top.key("raster").error("the polygon pipeline cannot draw paints or hazes");
        return Err(error.with_remedy(Remedy::RayCaster, "draw it on another back end"));
    }
    if !records(scene).is_plain_grid() || records(scene).eye.lens().is_panorama {
        let cause = "the polygon pipeline cannot draw a map, a panorama or the view `inside`";
        return Err(top
            .key("raster")
            .error(cause)
            .with_remedy(Remedy::RayCaster, "draw it on another back end"));
    }
    if records(scene).shading.bounces > 0 {
        let error = top.key("bounces").error("the polygon pipeline cannot draw mirrors or glass");
        return Err(error
            .with_remedy(Remedy::NoBounces, "with no bounces, it draws them as plain surfaces"));
    }
    let place = top.key("raster");
    place.key("shadow_plane").blame(raster.check_lights(scene))?;
    let mut buffer = vec![polygon::Cell::EMPTY; 1 << 14];
    place.blame(raster.view(scene, &mut buffer).map(drop))
}
