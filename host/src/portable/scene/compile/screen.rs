//! The screen.

use super::keyframes::Timeline;
use super::view::Plan;
use super::{Builder, Spare};
use crate::error::{Error, Result};
use crate::limits;
use crate::scene::layout::Tables;
use crate::scene::place::Place;
use crate::scene::values::Numbers;
use crate::scene::{SceneFile, format};
use raystrip_core::{Animation, Camera, Collapse, Screen, Shading};

/// One inside the world is not in its place yet, since that may depend on the objects.
pub fn screen<const N: usize>(
    (file, plan): (&SceneFile, &Plan),
    top: &Place<'_>,
    builder: &mut Builder<N>,
) -> Result<Screen<N>> {
    let (keys, place, size) = (&file.description.screen, top.key("screen"), &plan.size);
    let sized = match plan.sides {
        Some(_) => Screen::inside(size, [0.0; N], 1.0),
        None => Screen::new(size),
    };
    let sized = sized.map_err(Error::from).and_then(|it| limits::pixels(&file.size()).map(|_| it));
    let mut screen = Tables::of(file).blame_size(sized)?.with_collapse(match keys.collapse {
        None | Some(format::Collapse::Slice) => Collapse::Slice,
        Some(format::Collapse::Nearest) => Collapse::Nearest,
        Some(format::Collapse::Mean) => Collapse::Mean,
    });
    let hidden_axes = if plan.sides.is_some() { 0 } else { N - 1 - size.len() };
    // Offsets that suit the file's own screen are for those of its hidden axes that another leaves.
    let own_axes = N.saturating_sub(1 + file.own_size().len());
    let on_hidden_axes = |offsets: &Numbers<f64>| match offsets.spread(hidden_axes) {
        own if own.len() == own_axes && own.len() != hidden_axes => {
            let last = own.into_iter().rev().chain(std::iter::repeat(0.0)).take(hidden_axes);
            Vec::from_iter(last).into_iter().rev().collect()
        }
        offsets => offsets,
    };
    let offset = keys.offset.as_ref().map(on_hidden_axes);
    screen = place.set(screen, keys.aperture, Screen::with_aperture)?;
    screen = place.set(screen, keys.samples, Screen::with_samples)?;
    screen = place.set(screen, offset.as_deref(), Screen::with_offset)?;
    screen = antialiased(screen, file, &place)?;
    // Only a finished scene counts its rays, and the objects may take long, so an empty one goes first.
    place.blame(Spare::<N>::new(Shading::phong())?.build(&Camera::new([0.0; N]), &screen))?;

    let timeline = Timeline::new(&place, keys.timing(), &["offset"])?;
    let offsets = timeline.keys(&|key, place| {
        let Some(offsets) = key.offset.as_ref().map(on_hidden_axes) else {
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

pub fn antialiased<const N: usize>(
    screen: Screen<N>,
    file: &SceneFile,
    place: &Place<'_>,
) -> Result<Screen<N>> {
    let screen = place.set(screen, file.description.screen.antialias, Screen::with_antialias)?;
    Ok(file.overrides.antialias.map_or(Ok(screen), |it| screen.with_antialias(it))?)
}
