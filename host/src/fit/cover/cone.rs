//! The lines of sight from a focus through any convex four-sided outline.

use crate::fit::distance::Uv;
use crate::fit::plane::Plane;
use crate::model::{Point, unit};
use raystrip_core::Vector;
use raystrip_core::internal::Matrix;
use std::array::from_fn;

/// The most that one corner's g may be over another's on a flat patch. More costs digits in fixed point.
const MOST_TAPER: f64 = 5.0;

/// Corners run anticlockwise from outside, and each side starts at its corner.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    pub focus: Point,
    pub corners: [Point; 4],
}

#[derive(Clone, Copy, Debug)]
pub struct Cone {
    pub focus: Point,
    /// `B − A`, `D − A` and `A − F`, of the parallelogram that looks like the outline from the focus.
    pub edges: [Point; 3],
    /// The inverse of those.
    rows: [Point; 3],
}

impl Cone {
    /// None unless the outline looks convex from the focus, and is seen from the inside.
    pub fn new(Outline { focus, corners }: Outline) -> Option<Self> {
        let sights = corners.map(|corner| corner - focus);
        // Scaled by these, the two diagonals have the same middle.
        let scales: [f64; 4] =
            from_fn(|i| sights[(i + 1) % 4].cross(sights[(i + 2) % 4]).dot(sights[(i + 3) % 4]));
        let least = scales.into_iter().fold(f64::MAX, f64::min);
        if !(least > 0.0 && scales.iter().all(|&scale| scale < MOST_TAPER * least)) {
            return None;
        }
        let mean = scales.iter().sum::<f64>() / 4.0;
        let [a, b, _, d] = from_fn(|i| sights[i] * (scales[i] / mean));
        let edges = [b - a, d - a, a];
        let volume = edges[0].cross(edges[1]).dot(a);
        let rows = from_fn(|i| edges[(i + 1) % 3].cross(edges[(i + 2) % 3]) / volume);
        Some(Self { focus, edges, rows })
    }

    /// A point's (a, b, w), where `u = a/w`, `v = b/w` and `g = 1/w`.
    pub fn project(&self, point: Point) -> Point {
        let sight = point - self.focus;
        Matrix(self.rows).apply(sight)
    }

    /// A point's place and its g.
    pub fn locate(&self, point: Point) -> (Uv, f64) {
        let Vector([a, b, w]) = self.project(point);
        let g = w.recip();
        ([a * g, b * g], g)
    }

    pub fn sight(&self, [u, v]: Uv) -> Point {
        self.edges[2] + self.edges[0] * u + self.edges[1] * v
    }

    pub fn point(&self, place: Uv, g: f64) -> Point {
        self.focus + self.sight(place) * g.recip()
    }

    /// The normal where g has a value and two slopes. A step of one along it lessens g by its length.
    pub fn gradient(&self, [u, v]: Uv, [g, du, dv]: [f64; 3]) -> Point {
        (self.rows[0] * du + self.rows[1] * dv + self.rows[2] * (g - u * du - v * dv)) * g
    }

    /// The plane of each side, with its unit normal inwards.
    pub fn walls(&self) -> [Plane; 4] {
        let [a, b, w] = self.rows;
        [b, w - a, w - b, a].map(unit).map(|normal| Plane::through(self.focus, normal))
    }
}

/// For a projected point, a number for each side that is positive inside it.
pub fn sides(Vector([a, b, w]): Point) -> [f64; 4] {
    [b, w - a, w - b, a]
}

pub fn is_inside(projected: Point) -> bool {
    sides(projected).iter().all(|&inside| inside >= 0.0)
}

/// The shares of the way between which a stretch is inside, from such numbers at its two ends.
pub fn stretch<const N: usize>(from: [f64; N], to: [f64; N]) -> Option<[f64; 2]> {
    let (mut first, mut last) = (0.0_f64, 1.0_f64);
    for i in 0..N {
        match (from[i] < 0.0, to[i] < 0.0) {
            (true, true) => return None,
            (true, false) => first = first.max(from[i] / (from[i] - to[i])),
            (false, true) => last = last.min(from[i] / (from[i] - to[i])),
            (false, false) => {}
        }
    }
    (first <= last).then_some([first, last])
}
