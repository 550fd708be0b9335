//! A rectangle of a Bézier patch's parameters, and the least outline that holds it.

use super::OVERLAP;
use super::cone::Outline;
use super::region::FacePoint;
use crate::fit::distance::{Nearest, Proximity, Uv, on_side};
use crate::model::{Point, area, unit};
use std::array::from_fn;

/// Steps in which each of its lines is followed, and the overlap with a margin for what bulges between those.
const STEPS: usize = 16;

const MARGIN: f64 = OVERLAP + 0.05;

/// A side is taken for at least this share of the opposite one, since a pole is no side at all.
const SHORTEST_SIDE: f64 = 0.35;

/// The point of a Bézier patch at a place.
pub type Sheet<'a> = &'a (dyn Fn(Uv) -> Point + Sync);

#[derive(Clone, Copy)]
pub struct Rectangle<'a> {
    pub sheet: Sheet<'a>,
    pub corner: Uv,
    pub size: Uv,
}

pub struct Subpatch {
    /// The point of the mesh at its middle.
    pub seed: FacePoint,
    pub middle: Point,
    /// Anticlockwise from outside, starting at a corner.
    rim: Vec<Point>,
}

impl Rectangle<'_> {
    pub fn split(self, axis: usize, count: usize) -> impl Iterator<Item = Self> {
        (0..count).map(move |index| {
            let mut part = self;
            part.size[axis] /= count as f64;
            part.corner[axis] += index as f64 * part.size[axis];
            part
        })
    }

    fn at(&self, within: Uv) -> Point {
        (self.sheet)(from_fn(|axis| self.corner[axis] + within[axis] * self.size[axis]))
    }

    /// The length of its longest line along an axis, and the most radians that one turns through.
    pub fn width_and_turn(&self, axis: usize) -> [f64; 2] {
        let of_line = |across: f64| {
            let at = |step| self.at(from_fn(|i| if i == axis { share(step) } else { across }));
            let chords: [Point; STEPS] = from_fn(|step| at(step + 1) - at(step));
            let turn = |pair: &[Point]| pair[0].cross(pair[1]).length().atan2(pair[0].dot(pair[1]));
            [chords.iter().map(|it| it.length()).sum(), chords.windows(2).map(turn).sum()]
        };
        // The outermost lines may be poles.
        let lines = [0.1, 0.5, 0.9].map(of_line);
        from_fn(|i| lines.iter().map(|line| line[i]).fold(0.0, f64::max))
    }
}

impl Subpatch {
    pub fn new(rectangle: &Rectangle<'_>, mesh: &Proximity<'_, [Point; 3]>) -> Self {
        let Nearest { piece, place: [u, v], point, .. } = mesh.nearest(rectangle.at([0.5; 2]));
        let at = |step: usize| rectangle.at(on_side(step / STEPS, share(step % STEPS)));
        let mut rim = Vec::from_iter((0..4 * STEPS).map(at));
        let [a, b, c, d] = from_fn(|side| rim[side * STEPS + STEPS / 2]);
        if (c - a).cross(d - b).dot(area(mesh.pieces[piece])) < 0.0 {
            rim[1..].reverse();
        }
        Self { seed: FacePoint { face: piece, weights: [1.0 - u - v, u, v] }, middle: point, rim }
    }

    /// How far it reaches from its middle.
    pub fn radius(&self) -> f64 {
        self.rim.iter().map(|&point| (point - self.middle).length()).fold(0.0, f64::max)
    }

    /// The outline from a focus whose sides run like its own, and whose core just holds it.
    pub fn seen_from(&self, focus: Point) -> Outline {
        let axis = unit(self.middle - focus);
        let on_screen = |point: Point| (point - focus) / (point - focus).dot(axis);
        let ends: [Point; 4] = from_fn(|side| self.rim[side * STEPS]);
        let walls = widened(ends.map(on_screen)).map(|along| {
            let outward = unit(along.cross(axis));
            let past = |shift: Point| {
                let reaches = self.rim.iter().map(|&point| on_screen(point + shift).dot(outward));
                unit(outward - axis * reaches.fold(f64::MIN, f64::max))
            };
            past(past(outward * 0.0) * MARGIN)
        });
        let corner = |i: usize| {
            focus + unit(walls[(i + 3) % 4].cross(walls[i])) * (ends[i] - focus).length()
        };
        Outline { focus, corners: from_fn(corner) }
    }
}

fn share(step: usize) -> f64 {
    step as f64 / STEPS as f64
}

/// The sides of a quadrilateral, once each is long enough.
fn widened(mut corners: [Point; 4]) -> [Point; 4] {
    let side = |corners: &[Point; 4], index: usize| corners[(index + 1) % 4] - corners[index];
    for index in 0..4 {
        let (own, opposite) = (side(&corners, index), side(&corners, (index + 2) % 4));
        let lacking = 0.5 * (SHORTEST_SIDE - own.length() / opposite.length()).max(0.0);
        corners[index] = corners[index] + opposite * lacking;
        corners[(index + 1) % 4] = corners[(index + 1) % 4] - opposite * lacking;
    }
    from_fn(|index| side(&corners, index))
}
