//! The camera's projection, its near and far planes, and its viewport.

use crate::error::Result;
use crate::scene::format::{self, Projection};
use crate::scene::place::Place;
use crate::scene::values::Numbers;
use raystrip_core::Camera;

/// The keys of a camera with any projection.
const COMMON: &[&str] =
    &["position", "look_at", "up", "axes", "projection", "near", "far", "parent"];

/// And those of one whose screen is flat.
const FLAT: &[&str] = &["shift", "viewport"];

/// The way that lines recede in a cavalier or a cabinet drawing, in degrees up from the right.
const DEFAULT_ANGLE: f64 = 45.0;

pub fn kind(keys: &format::Camera) -> Projection {
    keys.projection.unwrap_or(Projection::Perspective)
}

pub fn is_oblique(keys: &format::Camera) -> bool {
    !matches!(kind(keys), Projection::Perspective | Projection::Orthographic | Projection::Panorama)
}

/// `distance` is how far ahead the camera's subject is.
pub fn apply<const N: usize>(
    camera: Camera<N>,
    keys: &format::Camera,
    place: &Place<'_>,
    fov: f64,
    distance: f64,
) -> Result<Camera<N>> {
    let mut camera = match receding(keys, place)? {
        None if kind(keys) == Projection::Panorama => camera.panorama(),
        None => camera.with_fov(fov)?,
        Some(receding) => {
            // As much as the perspective shows of the subject, and what the slant adds to a ball.
            let usual = 2.0
                * distance
                * (0.5 * fov).to_radians().tan()
                * receding[0].hypot(receding[1]).hypot(1.0);
            let extent = place
                .required("extent", &keys.extent.or((usual > 0.0).then_some(usual)))
                .copied()?;
            place.blame(camera.oblique(extent, distance, receding))?
        }
    };
    if let Some(shift) = &keys.shift {
        let shift = match shift {
            Numbers::One(right) => [*right, 0.0],
            Numbers::Each(both) => place.key("shift").array(both)?,
        };
        camera = place.blame(camera.with_shift(shift))?;
    }
    camera = place.set(camera, place.vector("viewport", &keys.viewport)?, Camera::with_viewport)?;
    place.blame(camera.with_depths(keys.near.unwrap_or(0.0), keys.far.unwrap_or(f64::INFINITY)))
}

/// How far right and up a unit of depth moves a point, if the lines of sight are parallel.
fn receding(keys: &format::Camera, place: &Place<'_>) -> Result<Option<[f64; 2]>> {
    let (noun, own): (_, &[_]) = match kind(keys) {
        Projection::Perspective => ("a perspective camera", &["fov"]),
        Projection::Orthographic => ("an orthographic camera", &["extent"]),
        Projection::Oblique => ("an oblique camera", &["extent", "angles"]),
        Projection::Cavalier => ("a cavalier camera", &["extent", "angle"]),
        Projection::Cabinet => ("a cabinet camera", &["extent", "angle"]),
        Projection::Panorama => ("a panorama", &[]),
    };
    let flat = if kind(keys) == Projection::Panorama { &[] } else { FLAT };
    place.only(noun, &[own, COMMON, flat, format::TIMING])?;
    let (sin, cos) = keys.angle.unwrap_or(DEFAULT_ANGLE).to_radians().sin_cos();
    Ok(match kind(keys) {
        Projection::Perspective | Projection::Panorama => None,
        Projection::Orthographic => Some([0.0; 2]),
        Projection::Cavalier => Some([cos, sin]),
        Projection::Cabinet => Some([0.5 * cos, 0.5 * sin]),
        Projection::Oblique => {
            let angles: [f64; 2] =
                place.key("angles").array(place.required("angles", &keys.angles)?)?;
            if !angles.iter().all(|angle| (3.0..=177.0).contains(angle)) {
                return place
                    .refuse("angles", "each must be from 3 to 177 degrees, where 90 is square on");
            }
            Some(angles.map(|angle| (90.0 - angle).to_radians().tan()))
        }
    })
}
