//! Lights.

use super::Builder;
use super::copies::{self, Carriers, Copier, Replica};
use super::keyframes::Timeline;
use crate::error::Result;
use crate::scene::SceneFile;
use crate::scene::format::{self, LightKind};
use crate::scene::place::Place;
use raystrip_core::{Animation, Light, Transform, Vector};

const COMMON: &[&str] =
    &["type", "position", "color", "intensity", "range", "shadows", "parent", "repeat"];

pub fn add_all<const N: usize>(
    file: &SceneFile,
    place: &Place<'_>,
    carriers: &Carriers<N>,
    may_shadow: bool,
    builder: &mut Builder<N>,
) -> Result<()> {
    let (world, copier) = ([Replica::world()], Copier::new(&file.description));
    for (ordinal, keys) in file.description.light.iter().flatten().enumerate() {
        let place = place.item(ordinal);
        let named = keys.parent.as_ref().map(|name| carriers.named(name, &place.key("parent")));
        for parent in named.unwrap_or(Ok(&world))? {
            for index in 0..copies::count(&keys.repeat) {
                let copy = copier.stand_in(
                    (parent, index),
                    (&keys.repeat, keys.timing(), ordinal),
                    &place,
                )?;
                add(keys, &place, &copy, may_shadow, builder)?;
            }
        }
    }
    Ok(())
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
    &Replica { space, fade, color, .. }: &Replica<N>,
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
    let timeline = Timeline::new(place, keys.timing(), &properties)?.late(space.delay);
    let positions = timeline.keys(&|key, place| place.vector("position", &key.position))?;
    let directions = timeline.keys(&|key, place| place.vector("direction", &key.direction))?;

    let position =
        place.vector("position", &keys.position)?.or(positions.as_ref().map(|keys| keys.keys[0].1));
    let direction = place
        .vector("direction", &keys.direction)?
        .or(directions.as_ref().map(|keys| keys.keys[0].1));
    // A copy that stays in one place is put there. Others ride on a part, which costs time as they play.
    let moves = positions.is_some() || directions.is_some();
    let rides = keys.parent.is_some() || moves && space.offset != Transform::identity();
    let offset = if rides { Transform::identity() } else { space.offset };
    let position = position.map(|point| offset.point(Vector(point)).0);
    let direction = direction.map(|vector| offset.vector(Vector(vector)).0);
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
    let has_palette = keys.repeat.as_ref().is_some_and(|repeat| repeat.palette.is_some());
    let color = keys.color.map(|own| own.0).filter(|_| !has_palette).or(color);
    light = color.map_or(light, |color| light.with_color(color));
    light = light.with_intensity(keys.intensity.unwrap_or(1.0) * fade);
    light = keys.range.map_or(light, |range| light.with_range(range));
    let id = place
        .blame(builder.add_light(light.with_shadows(may_shadow && keys.shadows.unwrap_or(true))))?;

    let colors =
        timeline.keys(&|key, _| Ok(key.color.map(|color| color.0)))?.filter(|_| !has_palette);
    let intensities = timeline.keys(&|key, _| Ok(key.intensity.map(|it| it * fade)))?;
    let animations = [
        positions.as_ref().map(|keys| Animation::LightPosition(id, keys.keyframes())),
        directions.as_ref().map(|keys| Animation::LightDirection(id, keys.keyframes())),
        colors.as_ref().map(|keys| Animation::LightColor(id, keys.keyframes())),
        intensities.as_ref().map(|keys| Animation::LightIntensity(id, keys.keyframes())),
    ];
    timeline.blame(
        animations.into_iter().flatten().try_for_each(|animation| builder.animate(animation)),
    )?;
    if rides {
        let part = space.carrier(&place.key("parent"), builder)?;
        place.blame(builder.attach_light(id, part))?;
    }
    Ok(())
}
