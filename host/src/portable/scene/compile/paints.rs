//! Paints.

use super::space::Space;
use super::{Builder, Spare};
use crate::error::Result;
use crate::scene::format::{self, PaintKind};
use crate::scene::place::Place;
use raystrip_core::{Noise, Paint, PaintId, Rgb, Shading, Transform};

const COMMON: &[&str] = &["type", "palette", "wrap", "cycle"];

const DEFAULT_AMOUNT: f64 = 0.5;

/// The noise of a table that has its keys, as a paint and its turbulence both do.
macro_rules! noise_of {
    ($keys:expr, $place:expr) => {
        Noise::new($keys.size.unwrap_or(1.0))
            .with_octaves($keys.octaves.unwrap_or(1))
            .with_seed($keys.seed.unwrap_or(0))
            .with_drift($place.vector("drift", &$keys.drift)?.unwrap_or([0.0; N]))
            .with_churn($keys.churn.unwrap_or(0.0))
    };
}

/// Adds a paint that lies in a space, with each of its colours put through `dim`.
pub fn add<const N: usize>(
    (keys, place): (&format::Paint, &Place<'_>),
    space: &Space<N>,
    dim: &dyn Fn(Rgb) -> Rgb,
    builder: &mut Builder<N>,
) -> Result<PaintId> {
    let kind = *place.required("type", &keys.kind).map_err(|error| {
        error.with_help("the types of paint are `gradient`, `radial`, `checker` and `noise`")
    })?;
    let (noun, own): (_, &[_]) = match kind {
        PaintKind::Gradient => ("a gradient", &["from", "to", "turbulence"]),
        PaintKind::Radial => ("a radial", &["center", "radius", "turbulence"]),
        PaintKind::Checker => ("a checker", &["center", "size"]),
        PaintKind::Noise => ("noise", &["center", "size", "octaves", "seed", "drift", "churn"]),
    };
    place.only(noun, &[own, COMMON])?;
    let palette =
        Vec::from_iter(place.required("palette", &keys.palette)?.0.iter().copied().map(dim));
    let center = place.vector("center", &keys.center)?.unwrap_or([0.0; N]);
    let end = |key, point| place.required(key, &place.vector(key, point)?).copied();
    let mut paint = match kind {
        PaintKind::Gradient => {
            Paint::gradient(end("from", &keys.from)?, end("to", &keys.to)?, &palette)
        }
        PaintKind::Radial => Paint::radial(center, keys.radius.unwrap_or(1.0), &palette),
        PaintKind::Checker => Paint::checker(center, keys.size.unwrap_or(1.0), &palette),
        PaintKind::Noise => Paint::noise(noise_of!(keys, place), &palette)
            .transformed(&Transform::translation(center)),
    };
    if let Some(keys) = &keys.turbulence {
        let place = place.key("turbulence");
        let (noise, amount) = (noise_of!(keys, place), keys.amount.unwrap_or(DEFAULT_AMOUNT));
        // Tried alone first, since both tables may have a key that an objection names.
        let alone = Paint::noise(noise, &palette).with_turbulence(noise, amount);
        place.blame(Spare::<N>::new(Shading::phong())?.add_paint(None, &alone))?;
        paint = paint.with_turbulence(noise, amount);
    }
    let paint = paint.with_wrap(keys.wrap == Some(true)).with_cycle(keys.cycle.unwrap_or(0.0));
    place.blame(
        builder.add_paint(space.part, &paint.with_delay(space.delay).transformed(&space.offset)),
    )
}
