//! A plane, and how deep a point lies on one side of it.

use crate::model::Point;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// Of unit length, and towards the side that counts as inside.
    pub normal: Point,
    pub offset: f64,
}

impl Plane {
    pub fn through(point: Point, normal: Point) -> Self {
        Self { normal, offset: normal.dot(point) }
    }

    #[inline]
    pub fn depth(&self, point: Point) -> f64 {
        self.normal.dot(point) - self.offset
    }
}
