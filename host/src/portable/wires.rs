//! Wireframes: an object's lines, as its first three dimensions show them.

use crate::model::Point;
use raystrip_core::internal::{Form, Object, Pieces, Pose, Records, Sheet};
use raystrip_core::{Scalar, Vector};
use std::f64::consts::FRAC_PI_4;

/// Takes the two ends of each line.
pub type Visit<'a> = &'a mut dyn FnMut([Point; 2]);

/// Visits a ball's great circles, and the edges of anything else. `density` is how many lines make up
/// a patch's edge, or an eighth of a circle.
pub fn wires<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    object: &Object<S, N>,
    density: u32,
    visit: Visit<'_>,
) {
    let Some(forward) = object.placement.local_from_world.cast::<f64>().inverse() else { return };
    let (center, scale) =
        (object.placement.center.cast().resized(), object.placement.scale.to_f64());
    let sizes = object.form.sizes().map_or([1.0; N], |sizes| sizes.cast().0);
    let mut axes = [Vector([0.0; 3]); N];
    for (i, j) in (0..N.min(3)).flat_map(|i| (0..N).map(move |j| (i, j))) {
        axes[j][i] = forward.0[i][j] * sizes[j];
    }
    let mut frame = Frame { center, scale, axes: &axes, density, visit };
    match object.form {
        _ if object.placement.pose == Pose::Vanished => {}
        Form::Ball => frame.ball(),
        Form::Box(_) => frame.cuboid(),
        Form::Simplex(_) => frame.simplex(),
        Form::Body(body) if const { N == 3 } => {
            scene.pieces_where(&body, |_| true).for_each(|i| match body.pieces {
                Pieces::Patches => frame.rim(Sheet::of_patch(&scene.patches[i].cast(), None)),
                Pieces::FreeForms => frame.rim(Sheet::FreeForm(&scene.free_forms[i])),
                Pieces::Triangles => frame.triangle(
                    scene.triangles[i].corners.map(|at| scene.vertices[at as usize].cast()),
                ),
            })
        }
        Form::Body(_) => {}
    }
}

/// Where an object's unit space lies in the world.
struct Frame<'a> {
    center: Point,
    scale: f64,
    axes: &'a [Point],
    density: u32,
    visit: Visit<'a>,
}

impl Frame<'_> {
    /// `part` gives a coordinate of unit space, by the end of the line and the axis.
    fn line(&mut self, part: impl Fn(usize, usize) -> f64) {
        let axes = || self.axes.iter().enumerate();
        let end = |end| axes().fold(Vector([0.0; 3]), |sum, (i, &axis)| sum + axis * part(end, i));
        (self.visit)([0, 1].map(|i| self.center + end(i) * self.scale));
    }

    fn ball(&mut self) {
        let (density, step) = (self.density as usize, FRAC_PI_4 / f64::from(self.density));
        for [a, b] in pairs(self.axes.len().min(3)) {
            for first in 0..8 * density {
                self.line(|end, axis| {
                    let (sin, cos) = ((first + end) as f64 * step).sin_cos();
                    cos * f64::from(axis == a) + sin * f64::from(axis == b)
                });
            }
        }
    }

    /// A corner has a bit for each axis, and an edge joins two that differ in one.
    fn cuboid(&mut self) {
        for corners in pairs(1 << self.axes.len()).filter(|[a, b]| (a ^ b).is_power_of_two()) {
            self.line(|end, axis| if corners[end] >> axis & 1 == 1 { 1.0 } else { -1.0 });
        }
    }

    /// It has a vertex on each axis but the last, and one at the origin.
    fn simplex(&mut self) {
        let last = self.axes.len() - 1;
        for vertices in pairs(last + 1) {
            self.line(|end, axis| f64::from(vertices[end] == axis && axis != last));
        }
    }

    fn triangle(&mut self, corners: [Point; 3]) {
        (0..3).for_each(|first| self.line(|end, axis| corners[(first + end) % 3][axis]));
    }

    fn rim(&mut self, sheet: Sheet<'_, f64>) {
        let density = self.density;
        let along = |step: u32| 2.0 * f64::from(step) / f64::from(density) - 1.0;
        for (side, step) in (0..4).flat_map(|side| (0..density).map(move |step| (side, step))) {
            let ends = [step, step + 1].map(|step| sheet.point(Sheet::on_side(side, along(step))));
            self.line(|end, axis| ends[end][axis]);
        }
    }
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|b| (0..b).map(move |a| [a, b]))
}
