//! Small sets of points that reading, fitting and drawing all use.

use super::Point;
use raystrip_core::Bounds;

/// The box around some points.
pub fn around(points: impl IntoIterator<Item = Point>) -> Bounds<f64, 3> {
    points.into_iter().fold(Bounds::empty(), |bounds, point| bounds.including(point))
}

/// The corners of the unit square's cells, row by row.
pub fn grid(cells: usize) -> impl Iterator<Item = [f64; 2]> + Clone {
    (0..(cells + 1).pow(2))
        .map(move |i| [i % (cells + 1), i / (cells + 1)].map(|step| step as f64 / cells as f64))
}
