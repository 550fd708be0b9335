//! The camera, which frames the objects unless it is placed.

use super::copies::Carriers;
use super::keyframes::{Timeline, framed_moments};
use super::{Builder, bodies, projection};
use crate::error::Result;
use crate::model::Point;
use crate::scene::format::{self, Projection};
use crate::scene::place::Place;
use crate::scene::{SceneFile, studio};
use raystrip_core::internal::eye;
use raystrip_core::{Animation, Bounds, Camera, Keyframes, Transform, Vector};

const DEFAULT_FOV: f64 = 60.0;

/// The way that a framing camera looks: a little from one side, and for a picture, from above.
const FRAMING_VIEW: [f64; 3] = [0.8, 0.45, -0.4];

/// An oblique projection shows the sides by itself, so it looks square on.
const FRONT_VIEW: [f64; 3] = [0.0, 1.0, 0.0];

/// With only a background to see, it looks as a camera that is placed does.
const BARE_VIEW: [f64; 3] = [1.0, 0.0, 0.0];

/// The camera, and the way that it faces before anything moves.
pub fn camera<const N: usize>(
    file: &SceneFile,
    place: &Place<'_>,
    (carriers, size): (&Carriers<N>, &[u32]),
    builder: &mut Builder<N>,
) -> Result<(Camera<N>, Vector<f64, N>)> {
    let keys = &file.description.camera;
    let has_fov = projection::kind(keys) == Projection::Perspective;
    let properties = &["position", "look_at", "fov"][..2 + usize::from(has_fov)];
    let timeline = Timeline::new(place, keys.timing(), properties)?;
    let positions = timeline.keys(&|key, place| place.vector("position", &key.position))?;
    let targets = timeline.keys(&|key, place| place.vector("look_at", &key.look_at))?;
    let fovs = timeline.keys(&|key, _| Ok(key.fov))?;

    let position =
        place.vector("position", &keys.position)?.or(positions.as_ref().map(|keys| keys.keys[0].1));
    let mut target =
        place.vector("look_at", &keys.look_at)?.or(targets.as_ref().map(|keys| keys.keys[0].1));
    let axes = keys.axes.as_ref().map(|axes| place.key("axes").rows::<N>(axes)).transpose()?;
    let (up, fov) = (up::<N>(keys, place)?, keys.fov.unwrap_or(DEFAULT_FOV));
    if axes.is_some() && (target.is_some() || keys.up.is_some()) {
        return place.refuse("axes", "a camera has either `axes`, or `look_at` and `up`");
    } else if keys.up.is_some() && position.is_some() && target.is_none() {
        return place.refuse("up", "`up` needs a `look_at`");
    }
    let carrier = keys
        .parent
        .as_ref()
        .map(|name| {
            let place = place.key("parent");
            carriers.named(name, &place)?[0].space.carrier(&place, builder)
        })
        .transpose()?;
    if carrier.is_some() && position.is_none() {
        return place.refuse("parent", "a camera needs a `position` on its parent");
    }
    place.blame(Camera::new([0.0; N]).with_fov(fov))?;

    let first_axis = axes.as_ref().and_then(|axes| axes.first().copied());
    let position = if file.document.is_generated {
        Some(close_up(file, fov, size)?.resized().0)
    } else {
        position
    };
    let position = position.unwrap_or_else(|| {
        let view = match builder.bounds() {
            _ if projection::is_oblique(keys) => FRONT_VIEW,
            None if keys.up.is_none() => BARE_VIEW,
            _ => FRAMING_VIEW,
        };
        let slanted = std::array::from_fn(|i| if i <= size.len().min(2) { view[i] } else { 0.0 });
        let bounds = builder.swept_bounds(&mut framed_moments(&file.description), false);
        let (center, distance) = framing(bounds, target, fov, size);
        target = axes.is_none().then_some(center.0);
        (center - Vector(first_axis.unwrap_or(slanted)).normalized() * distance).0
    });
    let camera = match target {
        Some(target) if keys.up.is_some() => {
            place.key("up").blame(Camera::look_at(position, target, up))?
        }
        Some(target) => place.key("look_at").blame(upright_camera(position, target))?,
        None => place.blame(Camera::from_axes(position, axes.as_deref().unwrap_or_default()))?,
    };

    // A camera that moves keeps looking at a target that does not.
    let fixed_target = target.filter(|_| positions.is_some()).map(|target| [(0.0, target)]);
    let aim = targets
        .as_ref()
        .map(|keys| keys.keyframes())
        .or(fixed_target.as_ref().map(|keys| Keyframes::new(keys)));
    let animations = [
        positions.as_ref().map(|keys| Animation::CameraPosition(keys.keyframes())),
        aim.map(|keyframes| Animation::CameraTarget(keyframes, up)),
        fovs.as_ref().map(|keys| Animation::Fov(keys.keyframes())),
    ];
    timeline.blame(
        animations.into_iter().flatten().try_for_each(|animation| builder.animate(animation)),
    )?;
    if let Some(part) = carrier {
        builder.attach_camera(part);
    }

    let along_x = std::array::from_fn(|i| f64::from(i == 0));
    let forward = target
        .map_or(Vector(first_axis.unwrap_or(along_x)), |target| Vector(target) - Vector(position));
    let forward = forward.normalized();
    let subject = target.map(Vector).or(builder.bounds().map(|bounds| bounds.center()));
    let distance = subject.map_or(0.0, |subject| (subject - Vector(position)).dot(forward));
    Ok((projection::apply(camera, keys, place, fov, distance)?, forward))
}

/// A camera with z up. If it looks straight down or up, y is. If it looks along a further axis, y is
/// left as usual.
fn upright_camera<const N: usize>(
    position: [f64; N],
    target: [f64; N],
) -> Result<Camera<N>, raystrip_core::Error> {
    let [y, z] = [1, 2].map(|axis| std::array::from_fn(|i| f64::from(i == axis)));
    Camera::look_at(position, target, [0.0, 0.0, 1.0]).or_else(|error| {
        Camera::look_at(position, target, [0.0, 1.0, 0.0])
            .or_else(|_| {
                Camera::from_axes(position, &[(Vector(target) - Vector(position)).0, y, z])
            })
            .map_err(|_| error)
    })
}

/// `up` lies in the first three dimensions, though it may be written with all of them.
fn up<const N: usize>(keys: &format::Camera, place: &Place<'_>) -> Result<[f64; 3]> {
    match keys.up.as_deref() {
        None => Ok([0.0, 0.0, 1.0]),
        Some(_) if N == 2 => place.refuse("up", "a camera in 2 dimensions has no `up`"),
        Some([x, y, z, rest @ ..]) if rest.is_empty() || rest == vec![0.0; N - 3] => {
            Ok([*x, *y, *z])
        }
        Some(_) => Err(place
            .key("up")
            .error("needs 3 numbers")
            .with_help("`axes` tilts a camera into further dimensions")),
    }
}

/// Where the camera stands in the scene around a model.
fn close_up(file: &SceneFile, fov: f64, size: &[u32]) -> Result<Point> {
    let (top, object) = (file.top(), &file.description.object[0]);
    let model = &file.models.get(top.required("file", &object.file)?, &top)?.model;
    let placing = (bodies::upright(object).unwrap_or(Transform::identity())).then(
        &Transform::translation(top.vector("position", &object.position)?.unwrap_or_default()),
    );
    let axes = top.rows(top.required("axes", &file.description.camera.axes)?)?;
    let axes = eye(&Camera::from_axes([0.0; 3], &axes)?).axes.0;
    Ok(studio::viewpoint(model.points().map(|point| placing.point(point)), axes, fov, size))
}

/// The point to look at, and the distance from it at which all of a box is in view.
fn framing<const N: usize>(
    bounds: Option<Bounds<f64, N>>,
    target: Option<[f64; N]>,
    fov: f64,
    size: &[u32],
) -> (Vector<f64, N>, f64) {
    let (middle, radius) = bounds
        .map_or((Vector([0.0; N]), 1.0), |bounds| (bounds.center(), 0.5 * bounds.size().length()));
    let center = target.map_or(middle, Vector);
    let narrowest = size
        .iter()
        .min()
        .zip(size.last())
        .map_or(1.0, |(&least, &last)| f64::from(least) / f64::from(last));
    let half_angle = ((0.5 * fov).to_radians().tan() * narrowest).atan();
    (center, (radius + (center - middle).length()) / half_angle.sin())
}
