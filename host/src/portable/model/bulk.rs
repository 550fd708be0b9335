//! Tells the bulk of a model from stray faces, which would leave it a dot in its own picture.

use super::{Model, Point, around, grid};
use raystrip_core::{Bounds, Vector};
use std::array::from_fn;

/// A piece is a stray if all of it is so many times as far from the middle as the bulk reaches.
const APART: f64 = 100.0;

/// Or if any of it is so many times as far. That allows for a pin with a finely meshed head.
const STRETCHED: f64 = 1000.0;

/// The pieces by which the middle is found.
const SAMPLES: usize = 1000;

impl Model {
    /// The model without its stray pieces, and their count, if it has any. `whole` is its box.
    pub fn bulk(&self, whole: &Bounds<f64, 3>) -> Option<(Self, usize)> {
        let count = match self {
            Self::Mesh(mesh) => mesh.faces.len(),
            Self::FreeForms(forms) => forms.len(),
        };
        let bounds = |piece: usize| match self {
            Self::Mesh(mesh) => around(mesh.corners(mesh.faces[piece])),
            Self::FreeForms(forms) => around(grid(2).map(|[u, v]| forms[piece].point(u, v))),
        };
        let samples = Vec::from_iter((0..count).step_by(count.div_ceil(SAMPLES)).map(bounds));
        let middle = Vector(from_fn(|i| median(samples.iter().map(|it| it.center()[i]))));
        let mut reach = median(samples.iter().map(|it| distances(it, middle)[1]));
        if reach == 0.0 || distances(whole, middle)[1] <= APART * reach {
            return None;
        }

        // Each piece that is taken in may bring further ones within reach.
        let needed = |piece: usize| {
            let [nearest, farthest] = distances(&bounds(piece), middle);
            ((nearest / APART).max(farthest / STRETCHED), farthest)
        };
        let mut pieces = Vec::from_iter((0..count).map(needed));
        pieces.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let first_stray = pieces.iter().position(|&(needed, farthest)| {
            let is_stray = needed > reach;
            reach = if is_stray { reach } else { reach.max(farthest) };
            is_stray
        })?;
        let is_bulk = |piece: usize| needed(piece).0 <= reach;
        let bulk = match self {
            Self::Mesh(mesh) => Self::Mesh(mesh.with_faces(is_bulk).without_loose_points()),
            Self::FreeForms(forms) => {
                Self::FreeForms((0..count).filter(|&it| is_bulk(it)).map(|it| forms[it]).collect())
            }
        };
        Some((bulk, count - first_stray))
    }
}

/// From a point to the nearest and the farthest of a box.
fn distances(bounds: &Bounds<f64, 3>, point: Point) -> [f64; 2] {
    let (below, above) = (bounds.min - point, point - bounds.max);
    let nearest: Point = Vector(from_fn(|i| below[i].max(above[i]).max(0.0)));
    let farthest: Point = Vector(from_fn(|i| below[i].min(above[i])));
    [nearest.length(), farthest.length()]
}

fn median(numbers: impl Iterator<Item = f64>) -> f64 {
    let mut numbers = Vec::from_iter(numbers);
    let half = numbers.len() / 2;
    *numbers.select_nth_unstable_by(half, f64::total_cmp).1
}
