//! A rectangle of a free-form patch, sampled for fitting.
//!
//! A patch's outline is straight as its focus sees it, and the region's is not, so the patch
//! overhangs. Where the model goes on smoothly, it has to follow that too: the region's apron.

use crate::fit::gap::{self, Nearest, Place, Target};
use crate::model::{Point, around, grid};
use raystrip_core::{FreeForm, Vector};

/// Cells along each side, at whose corners it is sampled.
pub const CELLS: usize = 10;

/// The steps out over the apron, as shares of the region's width.
const APRON: [f64; 4] = [0.04, 0.06, 0.09, 0.13];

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
    /// Its longest lines along u and along v.
    pub widths: [f64; 2],
    /// The most that it turns along u and along v, in radians, by bending or by curving sideways.
    pub turns: [f64; 2],
}

impl Region {
    pub fn new(model: &Target<'_, FreeForm>, rectangle: Rectangle) -> Self {
        let form = &model.pieces[rectangle.form];
        let sample = |[u, v]: Place| Sample { point: form.point(u, v), normal: form.normal(u, v) };
        let samples: Vec<_> = grid(CELLS).map(|within| sample(rectangle.place(within))).collect();
        let [along_u, along_v] =
            [[1, CELLS + 1], [CELLS + 1, 1]].map(|strides| width_and_turn(&samples, strides));
        let (widths, mut apron) = ([along_u[0], along_v[0]], Vec::new());
        let sides = [0, 1, 2, 3].map(|side| {
            let border = |step: usize| {
                let place = rectangle.place(gap::on_side(side, step as f64 / CELLS as f64));
                let (sample, before) = (sample(place), apron.len());
                let outward = outward(form, place, side, sample.normal);
                apron.extend(walk(model, sample, outward, widths[1 - side % 2]));
                let room = apron[before..]
                    .last()
                    .map_or(0.0, |last| (last.point - sample.point).dot(outward));
                Border { sample, outward, room }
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
            size: around(samples.iter().map(|sample| sample.point)).size().length(),
            widths,
            turns: [along_u[1], along_v[1]],
            samples,
        }
    }
}

impl Sample {
    /// The model's nearest point, and how far off that is.
    pub fn nearest(model: &Target<'_, FreeForm>, point: Point) -> (Self, f64) {
        let Nearest { piece, place: [u, v], point, distance } = model.nearest(point);
        (Self { point, normal: model.pieces[piece].normal(u, v) }, distance)
    }
}

/// Steps over the model from a sample, for as long as it goes on smoothly.
fn walk(
    model: &Target<'_, FreeForm>,
    mut from: Sample,
    outward: Point,
    width: f64,
) -> impl Iterator<Item = Sample> {
    APRON.into_iter().map_while(move |share| {
        let (step, course) = (share * width, outward - from.normal * from.normal.dot(outward));
        let (next, distance) = Sample::nearest(model, from.point + course.normalized() * step);
        let goes_on = distance < 0.25 * step && next.normal.dot(from.normal) > ALIKE;
        from = next;
        goes_on.then_some(next)
    })
}

/// At right angles to a side. Just inside the patch, even a side that has shrunk to a point has a direction.
fn outward(form: &FreeForm, place: Place, side: usize, normal: Point) -> Point {
    let [u, v] = place.map(|part| part.clamp(1e-4, 1.0 - 1e-4));
    let along = form.tangents(u, v)[side % 2] * if side < 2 { 1.0 } else { -1.0 };
    let outward = along.cross(normal);
    outward / outward.length().max(f64::MIN_POSITIVE)
}

/// The length of the longest line of samples, and the most that the chords and normals of one turn in all.
fn width_and_turn(samples: &[Sample], [along, across]: [usize; 2]) -> [f64; 2] {
    let angle = |a: Point, b: Point| a.cross(b).length().atan2(a.dot(b));
    let of_line = |line: usize| {
        let at = |step: usize| samples[line * across + step * along];
        let chord = |step: usize| at(step + 1).point - at(step).point;
        let bend = |step: usize| {
            angle(chord(step - 1), chord(step)).max(angle(at(step - 1).normal, at(step).normal))
        };
        [(0..CELLS).map(|step| chord(step).length()).sum(), (1..CELLS).map(bend).sum()]
    };
    // The outermost lines may be poles.
    (1..CELLS).map(of_line).fold([0.0; 2], |most, line| [0, 1].map(|i| f64::max(most[i], line[i])))
}
