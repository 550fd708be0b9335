//! The shape that each type of object describes.

use super::Builder;
use crate::error::Result;
use crate::scene::format::{Object, ObjectKind};
use crate::scene::place::Place;
use crate::scene::values::Numbers;
use crate::shell::Shell;
use raystrip_core::{Frustum, Patch, Scalar, Shape, Transform, Vector};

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
        ObjectKind::Instance => ("an instance", &["symbol"]),
        ObjectKind::Group => ("a group", &[]),
    }
}

/// The object's shape in its own space, if its type has one.
pub fn shape<S: Scalar, const N: usize>(
    kind: ObjectKind,
    object: &Object,
    place: &Place<'_>,
    builder: &mut Builder<S, N>,
) -> Result<Option<Shape<N>>> {
    let center = place.vector("center", &object.center)?.unwrap_or([0.0; N]);
    let shape = match kind {
        ObjectKind::Instance | ObjectKind::Group => return Ok(None),
        ObjectKind::Patch | ObjectKind::Shell if N != 3 => {
            return Err(place
                .key("type")
                .error(format!("patches exist in 3 dimensions, and this scene has {N}")));
        }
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
        ObjectKind::Box => Shape::cuboid(center, each::<_, N>(place, "size", &object.size, 1.0)?),
        ObjectKind::Simplex => Shape::simplex(
            place.key("vertices").grid(place.required("vertices", &object.vertices)?)?,
        ),
        ObjectKind::Patch => builder.add_patches(&[patch(object, place)?]),
        ObjectKind::Shell => {
            let (patches, half, focus) = shell(object, place)?;
            let padded = |three: Vector<f64, 3>, rest: f64| {
                Vector(std::array::from_fn(|i| *three.0.get(i).unwrap_or(&rest)))
            };
            let stretch = place.blame(Transform::scaling(padded(half, 1.0)))?;
            builder.add_patches(&patches).map(|shape| {
                shape.transformed(
                    &stretch.then(&Transform::translation(Vector(center) + padded(focus, 0.0))),
                )
            })
        }
    };
    place.blame(shape).map(Some)
}

fn patch(object: &Object, place: &Place<'_>) -> Result<Patch> {
    let point =
        |key: &str, point: &Option<Vec<f64>>| place.key(key).array(place.required(key, point)?);
    let (a, b, d) = (point("a", &object.a)?, point("b", &object.b)?, point("d", &object.d)?);
    let frustum = place.blame(Frustum::new(
        place.vector("focus", &object.focus)?.unwrap_or_default(),
        a,
        b,
        d,
    ))?;
    if let Some(net) = &object.net {
        if object.scales.is_some() || object.normals.is_some() {
            return Err(place
                .key("net")
                .error("a patch has either a `net`, or `scales` and `normals`"));
        }
        return place.key("net").blame(Patch::from_net(frustum, place.key("net").grid(net)?));
    }
    let flat = [(Vector(b) - Vector(a)).cross(Vector(d) - Vector(a)).0; 4];
    let normals =
        object.normals.as_ref().map_or(Ok(flat), |normals| place.key("normals").grid(normals))?;
    place.blame(Patch::from_corners(frustum, each(place, "scales", &object.scales, 1.0)?, normals))
}

/// A shell's patches in the unit cube, the cube's stretch, and its centre.
fn shell(
    object: &Object,
    place: &Place<'_>,
) -> Result<(Vec<Patch>, Vector<f64, 3>, Vector<f64, 3>)> {
    let (key, shell, usual_cuts) =
        match (&object.radius, &object.size, &object.profile, object.rounding) {
            (_, None, None, None) => {
                ("radius", Shell::ellipsoid(each(place, "radius", &object.radius, 1.0)?), 4)
            }
            (None, _, None, rounding) => {
                let size = each(place, "size", &object.size, 1.0)?;
                let shortest = size.into_iter().fold(f64::MAX, f64::min);
                let key = if shortest > 0.0 { "rounding" } else { "size" };
                (key, Shell::rounded_box(size, rounding.unwrap_or(0.15 * shortest)), 7)
            }
            (None, None, Some(profile), None) => {
                ("profile", Shell::turned(&place.key("profile").rows(profile)?), 12)
            }
            _ => {
                return Err(place
                    .error("a shell has one of `radius`, `size` with `rounding`, and `profile`"));
            }
        };
    let cuts = each(place, "cuts", &object.cuts, usual_cuts)?;
    let shell = place.key(key).blame(shell)?;
    Ok((place.blame(shell.patches_in_cube(cuts))?, shell.half, shell.focus))
}

/// A key that holds `W` numbers, or one for them all.
fn each<T: Copy, const W: usize>(
    place: &Place<'_>,
    key: &str,
    numbers: &Option<Numbers<T>>,
    default: T,
) -> Result<[T; W]> {
    numbers.as_ref().map_or(Ok([default; W]), |numbers| place.key(key).array(&numbers.spread(W)))
}
