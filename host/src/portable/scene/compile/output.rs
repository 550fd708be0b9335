//! The screen and the strip.

use super::keyframes::Timeline;
use super::{Builder, Spare};
use crate::error::{Error, Result};
use crate::limits;
use crate::scene::place::Place;
use crate::scene::{SceneFile, format, padded};
use raystrip_core::{Animation, Camera, Chip, Collapse, Screen, Shading, Strip};

pub fn screen<const N: usize>(
    file: &SceneFile,
    top: &Place<'_>,
    builder: &mut Builder<N>,
) -> Result<Screen<N>> {
    let (keys, place, size) = (&file.description.screen, top.key("screen"), file.size());
    let sized = Screen::new(&size).map_err(Error::from);
    let sized = sized.and_then(|screen| limits::pixels(&size).map(|_| screen));
    let mut screen = blame_size(file, top, sized).map_err(|error| match size.len() {
        lengths if lengths < N || N > 3 => error,
        _ => error
            .with_help(format!("in {N} dimensions, a size is like {}", ["144", "640x480"][N - 2])),
    })?;
    screen = screen.with_collapse(match keys.collapse {
        None | Some(format::Collapse::Slice) => Collapse::Slice,
        Some(format::Collapse::Nearest) => Collapse::Nearest,
        Some(format::Collapse::Mean) => Collapse::Mean,
    });
    let hidden_axes = N - 1 - size.len();
    let offset = keys.offset.as_ref().map(|offset| offset.spread(hidden_axes));
    screen = place.set(screen, keys.aperture, Screen::with_aperture)?;
    screen = place.set(screen, keys.samples, Screen::with_samples)?;
    screen = place.set(screen, offset.as_deref(), Screen::with_offset)?;
    screen = place.set(screen, keys.antialias, Screen::with_antialias)?;
    screen = file.overrides.antialias.map_or(Ok(screen), |it| screen.with_antialias(it))?;
    // Only a finished scene counts its rays, and the objects may take long, so an empty one goes first.
    place.blame(Spare::<N>::new(Shading::phong())?.build(&Camera::new([0.0; N]), &screen))?;

    let timeline = Timeline::new(&place, keys.timing(), &["offset"])?;
    let offsets = timeline.keys(&|key, place| {
        let Some(offsets) = key.offset.as_ref().map(|offset| offset.spread(hidden_axes)) else {
            return Ok(None);
        };
        place.blame(screen.with_offset(&offsets))?;
        Ok(Some(std::array::from_fn::<_, N, _>(|axis| offsets.get(axis).copied().unwrap_or(0.0))))
    })?;
    for (offsets, axis) in
        offsets.iter().flat_map(|offsets| (0..hidden_axes).map(move |axis| (offsets, axis)))
    {
        let along_axis = offsets.map(|offsets| offsets[axis]);
        timeline.blame(builder.animate(Animation::Offset(axis, along_axis.keyframes())))?;
    }
    Ok(screen)
}

/// A size that takes the place of the file's is at no line of it.
pub fn blame_size<T>(file: &SceneFile, top: &Place<'_>, result: Result<T>) -> Result<T> {
    match &file.overrides.size {
        None => top.key("screen").key("size").blame(result),
        Some(_) => result.map_err(|error| {
            Error::new(format!("{} at size {}: {error}", file.name(), file.size_in_words()))
        }),
    }
}

pub fn strip(file: &SceneFile, top: &Place<'_>) -> Result<Strip> {
    let keys = file.strip_keys();
    let strip = Strip::new(chip(&keys), file.full_size()).map_err(Error::from);
    with_settings(blame_size(file, top, strip)?, &keys, top)
}

/// Checks `[strip]` against the file's own screen, since an override may be only for a look at the scene.
pub fn check_strip(file: &SceneFile, top: &Place<'_>) -> Result<()> {
    let keys = file.own_strip();
    let strip = Strip::new(chip(&keys), padded(&file.own_size()));
    with_settings(top.key("screen").key("size").blame(strip)?, &keys, top).map(drop)
}

fn chip(keys: &format::Strip) -> Chip {
    match keys.chip {
        None | Some(format::Chip::Ws2812b) => Chip::Ws2812b,
        Some(format::Chip::Sk6812Rgbw) => Chip::Sk6812Rgbw,
        Some(format::Chip::Apa102) => Chip::Apa102,
    }
}

fn with_settings(mut strip: Strip, keys: &format::Strip, top: &Place<'_>) -> Result<Strip> {
    let place = top.key("strip");
    let with_order = |strip: Strip, order: &str| strip.with_order(order.parse()?);
    strip = place.key("order").set(strip, keys.order.as_deref(), with_order)?;
    strip = place.set(strip, keys.gamma, Strip::with_gamma)?;
    strip = place.set(strip, keys.brightness, Strip::with_brightness)?;
    strip = place.key("current_limit").set(strip, keys.current_limit, Strip::with_current_limit)?;
    strip = place.key("led_milliamps").set(strip, keys.led_milliamps, Strip::with_led_milliamps)?;
    let [dither, reversed, serpentine] =
        [keys.dither, keys.reversed, keys.serpentine].map(|flag| flag.unwrap_or(false));
    Ok(strip.with_dither(dither).with_reversed(reversed).with_serpentine(serpentine))
}
