//! The scene's camera as a projection. Points are measured from the eye, which keeps their digits
//! however far that is from the origin.

use super::Projective;
use crate::algebra::{Matrix, Vector};
use crate::error::{Error, require};
use crate::eye::hidden_lean;
use crate::number::Float;
use crate::records::Records;

/// Without a near plane of its own, a perspective has one at this share of the far one's depth.
const NEAREST: f64 = 1e-6;

/// What the eye sees along one ray of its fan. A picture has only one such ray.
#[derive(Clone, Copy)]
pub struct Window<S> {
    /// From points, less the eye's position, to the view volume.
    pub projection: Projective<S>,
    /// From the view volume to the screen's pixels, with y down.
    pub viewport: Projective<S>,
    /// A parallel projection's line of sight, one unit of depth long.
    pub parallel: Option<Vector<S, 3>>,
}

/// The window for one of the screen's samples of the hidden axis.
///
/// # Errors
/// The view is a panorama, or too narrow for `S`.
pub fn window_of<S: Float>(scene: &Records<'_, S, 3>, sample: u32) -> Result<Window<S>, Error> {
    let (eye, mut lens, last) =
        (&scene.eye, scene.eye.lens(), scene.screen.axes.clamp(1, 2) as usize - 1);
    require(!lens.is_panorama, "the camera of polygons or lines", "any but a panorama")?;
    let (zero, one, half) = (S::default(), S::from_int(1), S::from_f64(0.5));
    if last == 0 {
        // A strip is a picture one pixel high, which leans up by its hidden axis.
        (lens.shift[1], lens.slant[1], lens.viewport_offset[1], lens.viewport_size[1]) =
            (zero, zero, zero, one);
    }
    let [forward, left, up] = eye.axes.0;
    let lean = hidden_lean(scene, sample).dot(up);
    let screen = [0, 1].map(|axis| S::from_int(scene.screen.size[axis] as i32));
    let pixels = [0, 1].map(|axis| screen[axis] * lens.viewport_size[axis]);
    let sides = |axis: usize, middle: S, unit: S| {
        [-one, one].map(|side| (middle + side * eye.spread * pixels[axis] / pixels[last]) * unit)
    };
    let middle = [-lens.shift[0] * eye.spread, lens.shift[1] * eye.spread];

    // w − z has few digits, so this far plane is put well back. The depth test applies the real one.
    let depth = |corner: Vector<S, 3>| (corner - eye.position).dot(forward);
    let farthest =
        scene.root.iter().flat_map(|root| root.bounds.corners()).map(depth).fold(zero, S::max);
    let far = lens
        .far
        .get()
        .copied()
        .map_or(farthest, |far| far.min(farthest))
        .max(lens.near)
        .max(S::from_f64(S::SMALLEST))
        * S::from_int(2);
    let projection = if lens.is_parallel {
        let receding = [lens.slant[0], -lens.slant[1]];
        let [across, down] =
            [0, 1].map(|axis| sides(axis, middle[axis] + receding[axis] * lens.plane, one));
        let straight = Projective::orthographic(across, down, [lens.near, far])?;
        Projective::oblique([receding[0], receding[1] - lean]).then(&straight)
    } else {
        let near = lens.near.max(far * S::from_f64(NEAREST));
        let [across, down] = [sides(0, middle[0], near), sides(1, middle[1] + lean, near)];
        Projective::frustum(across, down, [near, far])?
    };
    let edge = |axis: usize, side: S| {
        half * (screen[axis] * (one + lens.viewport_offset[axis]) + side * pixels[axis])
    };
    Ok(Window {
        projection: Projective::affine(&Matrix([-left, up, -forward]), Vector::zero())
            .then(&projection),
        viewport: Projective::viewport([edge(0, -one), edge(1, one)], [pixels[0], -pixels[1]]),
        parallel: lens
            .is_parallel
            .then(|| forward.along(left, lens.slant[0]).along(up, lens.slant[1] + lean)),
    })
}
