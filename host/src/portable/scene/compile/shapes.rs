//! The shape that each type of object describes.

use super::{Builder, bodies};
use crate::error::{Error, Result};
use crate::scene::format::{Object, ObjectKind};
use crate::scene::models::Models;
use crate::scene::place::Place;
use crate::scene::values::Numbers;
use raystrip_core::internal::patches_in_shell;
use raystrip_core::{Shape, Shell, Transform};
use std::borrow::Borrow;

/// What to call each type in messages, and the keys that are its own.
pub fn vocabulary(kind: ObjectKind) -> (&'static str, &'static [&'static str]) {
    match kind {
        ObjectKind::Patch => ("a patch", &["focus", "a", "b", "d", "scales", "normals", "net"]),
        ObjectKind::Shell => {
            ("a shell", &["center", "radius", "size", "rounding", "profile", "cuts"])
        }
        ObjectKind::Simplex => ("a simplex", &["vertices"]),
        ObjectKind::Ball => ("a ball", &["center", "radius"]),
        ObjectKind::Box => ("a box", &["center", "size"]),
        ObjectKind::Haze => ("a haze", &["center", "radius"]),
        ObjectKind::Instance => ("an instance", &["symbol"]),
        ObjectKind::Group => ("a group", &[]),
        ObjectKind::Patches => {
            ("a body of patches", &["patch", "focus", "seal", "clearance", "up"])
        }
        ObjectKind::Mesh => {
            ("a mesh", &["vertices", "faces", "normals", "crease", "clearance", "up"])
        }
        ObjectKind::Freeform => {
            ("a free-form patch", &["points", "du", "dv", "twists", "interpolation"])
        }
        ObjectKind::Model => ("a model", &["file", "up", "crease", "interpolation"]),
    }
}

/// The object's shape in its own space, if its type has one. With the object comes whether it is glass.
pub fn shape<const N: usize>(
    kind: ObjectKind,
    glazed @ (object, _): (&Object, bool),
    place: &Place<'_>,
    models: &Models,
    builder: &mut Builder<N>,
) -> Result<Option<Shape<N>>> {
    let center = place.vector("center", &object.center)?.unwrap_or([0.0; N]);
    let shape = match kind {
        ObjectKind::Instance | ObjectKind::Group => return Ok(None),
        ObjectKind::Ball => match object.radius {
            Some(Numbers::Each(_)) => {
                return Err(place
                    .key("radius")
                    .error("a ball has one radius")
                    .with_help("`scale` stretches it"));
            }
            Some(Numbers::One(radius)) => Shape::ball(center, radius),
            None => Shape::ball(center, 1.0),
        },
        ObjectKind::Haze => {
            let radii: [f64; N] = each(place, "radius", &object.radius, 1.0)?;
            let least = radii.into_iter().fold(f64::MAX, f64::min);
            let ball = place.blame(Shape::ball([0.0; N], least))?;
            let stretch = Transform::scaling(radii.map(|radius| radius / least));
            stretch.map(|it| ball.transformed(&it.then(&Transform::translation(center))))
        }
        ObjectKind::Box => Shape::cuboid(center, each::<_, N>(place, "size", &object.size, 1.0)?),
        ObjectKind::Simplex => Shape::simplex(
            place.key("vertices").grid(place.required("vertices", &object.vertices)?)?,
        ),
        _ if const { N != 3 } => {
            let what = if matches!(kind, ObjectKind::Mesh | ObjectKind::Model) {
                "meshes"
            } else {
                "patches"
            };
            return place
                .refuse("type", format!("{what} exist in 3 dimensions, and this scene has {N}"));
        }
        ObjectKind::Patch => builder.add_patches(&[bodies::lone_patch(object, place)?]),
        ObjectKind::Patches => builder.add_patches(&bodies::patches(object, place)?),
        ObjectKind::Mesh => Ok(bodies::add(&bodies::mesh(object, place)?, glazed, place, builder)?),
        ObjectKind::Freeform => {
            Ok(bodies::add(&bodies::free_form(object, place)?, glazed, place, builder)?)
        }
        ObjectKind::Model => {
            let file = models.get(place.required("file", &object.file)?, &place.key("file"))?;
            Ok(bodies::add(&file.model, glazed, place, builder)?)
        }
        ObjectKind::Shell => {
            Ok(shell(object, place, builder)?.transformed(&Transform::translation(center)))
        }
    };
    let shape = place.blame(shape)?;
    Ok(Some(bodies::upright(object).map_or(shape, |turn| shape.transformed(&turn))))
}

fn shell<const N: usize>(
    object: &Object,
    place: &Place<'_>,
    builder: &mut Builder<N>,
) -> Result<Shape<N>> {
    let rows;
    let (key, shell) = match (
        &object.radius,
        &object.size,
        &object.profile,
        object.rounding.as_deref().copied(),
    ) {
        (_, None, None, None) => {
            ("radius", Shell::ellipsoid(each(place, "radius", &object.radius, 1.0)?))
        }
        (None, _, None, rounding) => {
            let size = each(place, "size", &object.size, 1.0)?;
            let shortest = size.into_iter().fold(f64::MAX, f64::min);
            let key = if shortest > 0.0 { "rounding" } else { "size" };
            (key, Shell::rounded_box(size, rounding.unwrap_or(0.15 * shortest)))
        }
        (None, None, Some(profile), None) => {
            rows = place.key("profile").rows(profile)?;
            ("profile", Shell::turned(&rows))
        }
        _ => {
            return Err(
                place.error("a shell has one of `radius`, `size` with `rounding`, and `profile`")
            );
        }
    };
    let cuts = cuts(object, place)?;
    let shell = place.key(key).blame(shell.map_err(with_advice))?;
    place.blame(builder.add_shell(&shell, cuts).map_err(with_advice))
}

fn with_advice(cause: raystrip_core::Error) -> Error {
    use raystrip_core::Error::{HiddenProfile, InfinitePatch};
    let error = Error::new(cause);
    match cause {
        HiddenProfile { .. } => {
            error.with_help("ease the overhang there, or build the body from two shells")
        }
        InfinitePatch { .. } => error.with_help("the body turns too sharply: give it more `cuts`"),
        _ => error,
    }
}

fn cuts(object: &Object, place: &Place<'_>) -> Result<[u32; 3]> {
    let usual = match object {
        Object { profile: Some(_), .. } => 12,
        Object { size: None, rounding: None, .. } => 4,
        _ => 7,
    };
    each(place, "cuts", &object.cuts, usual)
}

/// How many patches a shell has.
pub fn shell_patches(object: &Object, place: &Place<'_>) -> Result<u64> {
    place.blame(patches_in_shell(cuts(object, place)?))
}

/// A key that holds `W` numbers, or one for them all.
pub fn each<T: Copy, const W: usize>(
    place: &Place<'_>,
    key: &str,
    numbers: &Option<impl Borrow<Numbers<T>>>,
    default: T,
) -> Result<[T; W]> {
    numbers
        .as_ref()
        .map_or(Ok([default; W]), |numbers| place.key(key).array(&numbers.borrow().spread(W)))
}
