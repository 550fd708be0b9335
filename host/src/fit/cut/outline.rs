//! The frustum from a focus that holds a region.
//!
//! Any convex four-sided cone has a section that is a parallelogram, so the region's outline need
//! only be near some quadrilateral, as the focus sees it.

use super::region::{Border, CELLS, Region};
use crate::model::Point;
use raystrip_core::internal::Matrix;
use std::array::from_fn;

/// A side is taken for at least this share of the opposite one. A pole is no side at all, and a
/// cone that tapers much has most of its control values at the narrow end.
const SHORTEST_SIDE: f64 = 0.35;

pub struct Outline {
    /// A, B and D.
    pub corners: [Point; 3],
    /// B − A and D − A.
    pub edges: [Point; 2],
    focus: Point,
    /// Mixes an offset from the focus into (a, b, w).
    inverse: Matrix<f64, 3>,
    /// The outward normals of the cone's sides.
    walls: [Point; 4],
}

impl Outline {
    /// `margin` says how far past each point of the region's border it has to reach.
    pub fn new(region: &Region, focus: Point, margin: impl Fn(&Border) -> f64) -> Option<Self> {
        let axis = (region.middle - focus).normalized();
        let on_screen = |point: Point| (point - focus) / (point - focus).dot(axis);
        let ends: [_; 4] =
            from_fn(|side| [0, CELLS].map(|end| on_screen(region.sides[side][end].sample.point)));
        let reached: Vec<_> = (region.sides.iter().flatten())
            .map(|border| on_screen(border.sample.point + border.outward * margin(border)))
            .collect();
        let walls = widened(ends.map(|[start, _]| start)).map(|along| {
            let outward = along.cross(axis).normalized();
            outward - axis * reached.iter().map(|point| point.dot(outward)).fold(f64::MIN, f64::max)
        });

        // Opposite corners of a parallelogram add up alike, which fixes how far each is along its edge.
        let rays: [_; 4] = from_fn(|corner| walls[(corner + 3) % 4].cross(walls[corner]));
        let volume = |skipped: usize| {
            rays[(skipped + 1) % 4].dot(rays[(skipped + 2) % 4].cross(rays[(skipped + 3) % 4]))
        };
        let corners: [_; 4] = from_fn(|corner| rays[corner] * volume(corner));
        let depths = corners.map(|corner| corner.dot(axis));
        let mean = depths.iter().sum::<f64>() / 4.0;
        if !depths.iter().all(|depth| (0.25..4.0).contains(&(depth / mean))) {
            return None;
        }
        let [a, b, _, d] = corners.map(|corner| corner * ((region.middle - focus).length() / mean));
        let inverse = Matrix([b - a, d - a, a]).inverse()?;
        Some(Self {
            corners: [a, b, d].map(|corner| focus + corner),
            edges: [b - a, d - a],
            focus,
            inverse,
            walls,
        })
    }

    /// A point's u and v, and the g that puts the patch there.
    pub fn locate(&self, point: Point) -> [f64; 3] {
        let [a, b, w] = self.inverse.mix(point - self.focus).0;
        [a / w, b / w, 1.0 / w]
    }

    /// How far the patch reaches past a point of the region's border, on one of its sides.
    pub fn overhang(&self, border: &Border) -> f64 {
        let to_wall = |wall: &Point| {
            wall.dot(self.focus - border.sample.point) / wall.dot(border.outward).max(1e-9)
        };
        self.walls.iter().map(to_wall).fold(f64::MAX, f64::min)
    }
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
