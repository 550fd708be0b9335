//! Lights.

use super::Builder;
use super::keyframes::Timeline;
use super::space::{NamedSpaces, Space};
use crate::error::Result;
use crate::scene::format::{self, LightKind};
use crate::scene::place::Place;
use raystrip_core::{Animation, Light, Vector};

const COMMON: &[&str] = &["type", "position", "color", "intensity", "range", "shadows", "parent"];

pub fn add_all<const N: usize>(
    lights: &[format::Light],
    place: &Place<'_>,
    spaces: &NamedSpaces<N>,
    may_shadow: bool,
    builder: &mut Builder<N>,
) -> Result<()> {
    lights
        .iter()
        .enumerate()
        .try_for_each(|(index, light)| add(light, &place.item(index), spaces, may_shadow, builder))
}

/// The light of a scene that names none: from over the left shoulder of a camera that faces `forward`.
pub fn add_default<const N: usize>(
    forward: Vector<f64, N>,
    may_shadow: bool,
    builder: &mut Builder<N>,
) -> Result<()> {
    let mut direction = forward;
    (direction[0], direction[1]) = (forward[0] + 0.6 * forward[1], forward[1] - 0.6 * forward[0]);
    if let Some(height) = direction.0.get_mut(2) {
        *height -= 0.7;
    }
    builder.add_light(Light::directional(direction.0).with_shadows(may_shadow))?;
    Ok(())
}

fn add<const N: usize>(
    keys: &format::Light,
    place: &Place<'_>,
    spaces: &NamedSpaces<N>,
    may_shadow: bool,
    builder: &mut Builder<N>,
) -> Result<()> {
    let is_aimed =
        keys.direction.is_some() || keys.keyframes.iter().any(|key| key.direction.is_some());
    let kind =
        keys.kind.unwrap_or(if is_aimed { LightKind::Directional } else { LightKind::Point });
    let (noun, own): (_, &[_]) = match kind {
        LightKind::Point => ("a point light", &[]),
        LightKind::Directional => ("a directional light", &["direction"]),
        LightKind::Spot => ("a spot light", &["direction", "angle", "softness"]),
    };
    place.only(noun, &[own, COMMON, format::TIMING]).map_err(|error| {
        match keys.angle.or(keys.softness) {
            Some(_) => error.with_help("a cone of light takes `type = \"spot\"`"),
            None => error,
        }
    })?;
    let properties = [&["position", "color", "intensity"], &own[..own.len().min(1)]].concat();
    let timeline = Timeline::new(place, keys.timing(), &properties)?;
    let positions = timeline.keys(&|key, place| place.vector("position", &key.position))?;
    let directions = timeline.keys(&|key, place| place.vector("direction", &key.direction))?;

    let position =
        place.vector("position", &keys.position)?.or(positions.as_ref().map(|keys| keys.keys[0].1));
    let direction = place
        .vector("direction", &keys.direction)?
        .or(directions.as_ref().map(|keys| keys.keys[0].1));
    let at = || place.required("position", &position).copied();
    let towards = || place.required("direction", &direction).copied();
    let mut light = match (kind, position) {
        (LightKind::Point, _) => Light::point(at()?),
        (LightKind::Directional, Some(position)) => Light::directional_from(position, towards()?),
        (LightKind::Directional, None) if keys.range.is_some() => {
            return place.refuse("range", "a light needs a `position` to dim with distance");
        }
        (LightKind::Directional, None) => Light::directional(towards()?),
        (LightKind::Spot, _) => Light::spot(
            at()?,
            towards()?,
            keys.angle.unwrap_or(60.0),
            keys.softness.unwrap_or(0.25),
        ),
    };
    light = keys.color.map_or(light, |color| light.with_color(color.0));
    light = keys.intensity.map_or(light, |intensity| light.with_intensity(intensity));
    light = keys.range.map_or(light, |range| light.with_range(range));
    let id = place
        .blame(builder.add_light(light.with_shadows(may_shadow && keys.shadows.unwrap_or(true))))?;

    let colors = timeline.keys(&|key, _| Ok(key.color.map(|color| color.0)))?;
    let intensities = timeline.keys(&|key, _| Ok(key.intensity))?;
    let animations = [
        positions.as_ref().map(|keys| Animation::LightPosition(id, keys.keyframes())),
        directions.as_ref().map(|keys| Animation::LightDirection(id, keys.keyframes())),
        colors.as_ref().map(|keys| Animation::LightColor(id, keys.keyframes())),
        intensities.as_ref().map(|keys| Animation::LightIntensity(id, keys.keyframes())),
    ];
    timeline.blame(
        animations.into_iter().flatten().try_for_each(|animation| builder.animate(animation)),
    )?;
    if let Some(name) = &keys.parent {
        let part = Space::carrier(spaces, name, &place.key("parent"), builder)?;
        place.blame(builder.attach_light(id, part))?;
    }
    Ok(())
}
