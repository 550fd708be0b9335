//! A rectangle of a free-form patch, sampled for fitting.
//!
//! A patch's outline is straight as its focus sees it, and the region's is not, so the patch
//! overhangs. Where the model goes on smoothly, it has to follow that too: the region's apron.

use super::gap::{self, Place, Target};
use crate::model::Point;
use raystrip_core::{FreeForm, Vector};

/// Cells along each side, at whose corners it is sampled.
pub const CELLS: usize = 10;

/// How far out the apron is sampled, as shares of the region's width.
const APRON: [f64; 3] = [0.03, 0.08, 0.16];

/// The cosine within which two normals belong to one smooth surface.
pub const ALIKE: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    /// The index of its free-form patch.
    pub form: usize,
    pub corner: Place,
    pub size: Place,
}

impl Rectangle {
    pub fn split(self, axis: usize, count: usize) -> impl Iterator<Item = Self> {
        (0..count).map(move |index| {
            let mut part = self;
            part.size[axis] /= count as f64;
            part.corner[axis] += index as f64 * part.size[axis];
            part
        })
    }

    fn place(&self, within: Place) -> Place {
        [0, 1].map(|axis| self.corner[axis] + within[axis] * self.size[axis])
    }
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub point: Point,
    pub normal: Point,
}

/// A sample on a region's outline.
#[derive(Clone, Copy)]
pub struct Border {
    pub sample: Sample,
    /// Along the surface, away from the region.
    pub outward: Point,
    /// How far the model goes on smoothly that way.
    pub room: f64,
}

pub struct Region {
    /// Row by row.
    pub samples: Vec<Sample>,
    /// Its sides at v = 0, u = 1, v = 1 and u = 0, each running anticlockwise.
    pub sides: [Vec<Border>; 4],
    pub apron: Vec<Sample>,
    pub middle: Point,
    pub normal: Point,
    /// The diagonal of its box.
    pub size: f64,
    /// The most that it turns along u and along v, in radians, by bending or by curving sideways.
    pub turns: [f64; 2],
}

impl Region {
    pub fn new(model: &Target<'_, FreeForm>, rectangle: Rectangle) -> Self {
        let form = &model.pieces[rectangle.form];
        let sample = |[u, v]: Place| Sample { point: form.point(u, v), normal: form.normal(u, v) };
        let samples: Vec<_> =
            gap::grid(CELLS).map(|within| sample(rectangle.place(within))).collect();
        let mut apron = Vec::new();
        let sides = [0, 1, 2, 3].map(|side| {
            let border = |step: usize| {
                let t = step as f64 / CELLS as f64;
                let [u, v] =
                    rectangle.place([[t, 0.0], [1.0, t], [1.0 - t, 1.0], [0.0, 1.0 - t]][side]);
                let (across, sample) = (1 - side % 2, sample([u, v]));
                let away = form.tangents(u, v)[across]
                    * rectangle.size[across]
                    * [-1.0, 1.0, 1.0, -1.0][side];
                let beyond = APRON.iter().map_while(|&share| beyond(model, sample, away * share));
                let room = beyond.fold(0.0, |_, next| {
                    apron.push(next);
                    (next.point - sample.point).length()
                });
                Border { sample, outward: outward(form, [u, v], side, sample.normal), room }
            };
            (0..=CELLS).map(border).collect()
        });
        let sum = |part: fn(&Sample) -> Point| {
            samples.iter().fold(Vector([0.0; 3]), |sum, sample| sum + part(sample))
        };
        Self {
            sides,
            apron,
            middle: sum(|sample| sample.point) / samples.len() as f64,
            normal: sum(|sample| sample.normal).normalized(),
            size: gap::bounds(samples.iter().map(|sample| sample.point)).size().length(),
            turns: [[1, CELLS + 1], [CELLS + 1, 1]].map(|strides| turn(&samples, strides)),
            samples,
        }
    }
}

/// The model's point a step past a sample, if it goes on smoothly that far.
fn beyond(model: &Target<'_, FreeForm>, from: Sample, step: Point) -> Option<Sample> {
    let nearest = model.nearest(from.point + step);
    let normal = model.pieces[nearest.piece].normal(nearest.place[0], nearest.place[1]);
    (nearest.distance < 0.25 * step.length() && normal.dot(from.normal) > ALIKE)
        .then_some(Sample { point: nearest.point, normal })
}

/// At right angles to a side. Just inside the patch, even a side that has shrunk to a point has a direction.
fn outward(form: &FreeForm, place: Place, side: usize, normal: Point) -> Point {
    let [u, v] = place.map(|part| part.clamp(1e-4, 1.0 - 1e-4));
    let along = form.tangents(u, v)[side % 2] * if side < 2 { 1.0 } else { -1.0 };
    let outward = along.cross(normal);
    outward / outward.length().max(f64::MIN_POSITIVE)
}

/// The most that the chords and normals of any one line of samples turn in all.
fn turn(samples: &[Sample], [along, across]: [usize; 2]) -> f64 {
    let angle = |a: Point, b: Point| a.cross(b).length().atan2(a.dot(b));
    let of_line = |line: usize| {
        let at = |step: usize| samples[line * across + step * along];
        let chord = |step: usize| at(step + 1).point - at(step).point;
        let bend = |step: usize| {
            angle(chord(step - 1), chord(step)).max(angle(at(step - 1).normal, at(step).normal))
        };
        (1..CELLS).map(bend).sum::<f64>()
    };
    // The outermost lines may be poles.
    (1..CELLS).map(of_line).fold(0.0, f64::max)
}
