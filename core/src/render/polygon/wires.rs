//! Wireframes: a form's lines in any dimension, and their way to the screen.

use super::fill::{self, Area};
use super::sheet::Sheet;
use super::{Projective, clip, visit};
use crate::algebra::{Turn, Vector, each};
use crate::number::{Float, Scalar};
use crate::scene::Records;
use crate::scene::object::{Form, Object, Pieces};
use crate::shape::Bounds;

/// The two ends of a line.
pub type Wire<const N: usize> = [Vector<f64, N>; 2];

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// Hands `visit` an object's lines in the world: a ball's great circles, and the edges of anything
    /// else. `density` is how many lines make up a patch's edge, or an eighth of a circle.
    pub fn wires(&self, object: &Object<S, N>, density: u32, mut visit: impl FnMut(Wire<N>)) {
        let Some(forward) = object.placement.local_from_world.cast::<f64>().inverse() else {
            return;
        };
        let (center, scale) =
            (object.placement.center.cast::<f64>(), object.placement.scale.to_f64());
        let mut add =
            |ends: Wire<N>| visit(ends.map(|end| center.along(forward.apply(end), scale)));
        let pairs = |count: usize| (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
        match &object.form {
            Form::Ball => {
                let point = |[a, b]: [usize; 2], step: u32| {
                    let (sin, cos) =
                        Turn(((u64::from(step) << 29) / u64::from(density)) as u32).sin_cos();
                    Vector::axis(a) * cos + Vector::axis(b) * sin
                };
                for plane in pairs(N.min(3)) {
                    (0..8 * density)
                        .for_each(|step| add([point(plane, step), point(plane, step + 1)]));
                }
            }
            Form::Box(half) => {
                let corner = |bits: usize| each!(i => half[i].to_f64() * if bits >> i & 1 == 1 { 1.0 } else { -1.0 });
                pairs(1 << N)
                    .filter(|[a, b]| (a ^ b).is_power_of_two())
                    .for_each(|ends| add(ends.map(corner)));
            }
            // No axis is numbered N, so that vertex is the origin.
            Form::Simplex => pairs(N).for_each(|ends| {
                add(ends.map(|end| Vector::axis(if end == N - 1 { N } else { end })))
            }),
            Form::Body(body) => visit::items(
                self.nodes_over(body.pieces),
                &body.root,
                |_: &Bounds<S, 3>| true,
                |index, _| {
                    self.edges(body.pieces, index, density, |ends| add(ends.map(Vector::resized)))
                },
            ),
        }
    }

    /// Hands `visit` the edges of one piece of a body, in unit space.
    fn edges(&self, pieces: Pieces, index: usize, density: u32, mut visit: impl FnMut(Wire<3>)) {
        let along = |step: u32| 2.0 * f64::from(step) / f64::from(density) - 1.0;
        let mut rim = |sheet: Sheet<'_, f64>| {
            for (side, step) in (0..4).flat_map(|side| (0..density).map(move |step| (side, step))) {
                visit([step, step + 1].map(|step| sheet.point(Sheet::on_side(side, along(step)))));
            }
        };
        match pieces {
            Pieces::Patches => {
                self.patches.get(index).inspect(|patch| rim(Sheet::of_patch(&patch.cast())));
            }
            Pieces::FreeForms => {
                self.free_forms.get(index).inspect(|patch| rim(Sheet::FreeForm(patch)));
            }
            Pieces::Triangles => {
                let Some(triangle) = self.triangles.get(index) else { return };
                (0..3)
                    .for_each(|i| visit([i, (i + 1) % 3].map(|end| triangle.corners[end].cast())));
            }
        }
    }
}

/// Projects a line, clips it, and visits the pixels of a screen that it covers, each with how much.
pub fn draw_wire<S: Float>(
    ends: [Vector<S, 3>; 2],
    projection: &Projective<S>,
    size: [u32; 2],
    visit: impl FnMut([i32; 2], S),
) {
    let [width, height] = size.map(|length| S::from_int(length as i32));
    let viewport = Projective::viewport([S::default(), height], [width, -height]);
    let area: Area = size.map(|length| 0..length as i32);
    if let Some(ends) = clip::line(ends.map(|end| projection.point(end))) {
        fill::line(
            ends.map(|end| (viewport.apply(end) / end[3].nonzero()).resized()),
            &area,
            visit,
        );
    }
}
