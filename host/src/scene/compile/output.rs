//! The screen and the strip.

use super::Builder;
use super::keyframes::Timeline;
use crate::error::Result;
use crate::scene::place::Place;
use crate::scene::{SceneFile, format};
use raystrip_core::{Animation, Chip, Collapse, Scalar, Screen, Strip};

pub fn screen<S: Scalar, const N: usize>(
    file: &SceneFile,
    top: &Place<'_>,
    builder: &mut Builder<S, N>,
) -> Result<Screen<N>> {
    let (keys, place, size) = (&file.description.screen, top.key("screen"), file.size());
    // An override is not in the file, so its error points nowhere.
    let mut screen = if file.overrides.size.is_some() {
        Screen::new(&size)?
    } else {
        place.blame(Screen::new(&size))?
    };
    screen = screen.with_collapse(match keys.collapse {
        None | Some(format::Collapse::Slice) => Collapse::Slice,
        Some(format::Collapse::Nearest) => Collapse::Nearest,
        Some(format::Collapse::Mean) => Collapse::Mean,
    });
    let hidden_axes = N - 1 - size.len();
    screen =
        place.blame(keys.aperture.map_or(Ok(screen), |aperture| screen.with_aperture(aperture)))?;
    screen =
        place.blame(keys.samples.map_or(Ok(screen), |samples| screen.with_samples(samples)))?;
    screen = place.blame(
        keys.offset
            .as_ref()
            .map_or(Ok(screen), |offset| screen.with_offset(&offset.spread(hidden_axes))),
    )?;
    screen = place
        .blame(keys.antialias.map_or(Ok(screen), |antialias| screen.with_antialias(antialias)))?;
    screen = file
        .overrides
        .antialias
        .map_or(Ok(screen), |antialias| screen.with_antialias(antialias))?;

    let timeline = Timeline::new(&place, &keys.keyframes, keys.period, keys.ease, &["offset"])?;
    let offsets = timeline.keys(|key, place| {
        let Some(offsets) = key.offset.as_ref().map(|offset| offset.spread(hidden_axes)) else {
            return Ok(None);
        };
        place.blame(screen.with_offset(&offsets))?;
        Ok(Some(std::array::from_fn::<_, N, _>(|axis| offsets.get(axis).copied().unwrap_or(0.0))))
    })?;
    for (offsets, axis) in
        offsets.iter().flat_map(|offsets| (0..hidden_axes).map(move |axis| (offsets, axis)))
    {
        timeline.blame(
            builder
                .animate(Animation::Offset(axis, offsets.map(|offsets| offsets[axis]).keyframes())),
        )?;
    }
    Ok(screen)
}

pub fn strip(file: &SceneFile, top: &Place<'_>, size: &[u32]) -> Result<Strip> {
    let (keys, place) = (file.description.strip.clone().unwrap_or_default(), top.key("strip"));
    let chip = match keys.chip {
        None | Some(format::Chip::Ws2812b) => Chip::Ws2812b,
        Some(format::Chip::Sk6812Rgbw) => Chip::Sk6812Rgbw,
        Some(format::Chip::Apa102) => Chip::Apa102,
    };
    let mut strip = top.key("screen").key("size").blame(Strip::new(
        chip,
        std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1)),
    ))?;
    if let Some(order) = &keys.order {
        strip =
            place.key("order").blame(order.parse().and_then(|order| strip.with_order(order)))?;
    }
    if let Some(gamma) = keys.gamma {
        strip = place.blame(strip.with_gamma(gamma))?;
    }
    if let Some(brightness) = keys.brightness {
        strip = place.blame(strip.with_brightness(brightness))?;
    }
    if let Some(milliamps) = keys.current_limit {
        strip = place.key("current_limit").blame(strip.with_current_limit(milliamps))?;
    }
    let [dither, reversed, serpentine] =
        [keys.dither, keys.reversed, keys.serpentine].map(|flag| flag.unwrap_or(false));
    Ok(strip.with_dither(dither).with_reversed(reversed).with_serpentine(serpentine))
}
