//! The scene that shows a model by itself: its lights, and a camera that fills the picture with it.

use crate::model::{Axis, Point};
use raystrip_core::Vector;

/// The text of a three-quarter view of the front of a model that has this axis up.
///
/// The main light is high on the left, so that the top, the front and the side each get a shade of
/// their own. A dim one shapes what that leaves dark.
pub fn studio(up: Axis) -> String {
    // Undoes the quarter turn that would take that axis to z.
    let turned = |mut way: [f64; 3]| {
        (way[2], way[up as usize]) = (0.0 - way[up as usize], way[2]);
        way
    };
    let axes = [[-0.6, 0.7, -0.35], [-0.7, -0.6, 0.0], [0.0, 0.0, 1.0]].map(turned);
    let [main, dim] = [[0.1, 0.5, -0.86], [-0.9, 0.4, 0.1]].map(turned);
    format!(
        r##"background = "#20242c"
ambient = 0.06

[screen]
antialias = 2

[camera]
axes = {axes:?}
fov = 30

[[light]]
direction = {main:?}
intensity = 0.95

[[light]]
direction = {dim:?}
intensity = 0.2
shadows = false
"##
    )
}

/// The share of the picture's width or height that a model spans.
const FILL: f64 = 0.88;

/// The text of a scene with one model, whose `file` is still to be set.
pub fn scene_of_model(up: Axis) -> String {
    format!("{}\n[[object]]\ntype = \"model\"\n{}", studio(Axis::Z), up_key(up))
}

pub fn up_key(up: Axis) -> String {
    format!("up = \"{up:?}\"\n").to_lowercase()
}

/// The nearest place from which all the points are in view, and centred.
///
/// `axes` are the camera's, orthonormal. `fov` is the angle along the last of the screen's lengths.
pub fn viewpoint(
    points: impl Iterator<Item = Point>,
    axes: [Point; 3],
    fov: f64,
    size: &[u32],
) -> Point {
    let [forward, sideways @ ..] = axes;
    let last = size.last().map_or(1.0, |&length| f64::from(length));
    let slopes = [0, 1].map(|axis| {
        FILL * (0.5 * fov).to_radians().tan()
            * size.get(axis).map_or(1.0, |&length| f64::from(length) / last)
    });
    // Each side of the view is a plane that is pushed in until it touches a point.
    let (mut offsets, mut nearest) = ([[f64::MIN; 2]; 2], f64::MAX);
    let mut farthest = f64::MIN;
    for point in points {
        let depth = point.dot(forward);
        (nearest, farthest) = (nearest.min(depth), farthest.max(depth));
        for (axis, [high, low]) in offsets.iter_mut().enumerate() {
            let (across, widening) = (point.dot(sideways[axis]), slopes[axis] * depth);
            (*high, *low) = (high.max(across - widening), low.max(-across - widening));
        }
    }
    // A needle that points at the camera would otherwise touch it.
    let (mut depth, mut position) = (nearest - 0.1 * (farthest - nearest), Vector([0.0; 3]));
    for (axis, [high, low]) in offsets.into_iter().enumerate() {
        position = position + sideways[axis] * (0.5 * (high - low));
        if axis < size.len() {
            depth = depth.min(-0.5 * (high + low) / slopes[axis]);
        }
    }
    position + forward * depth
}
