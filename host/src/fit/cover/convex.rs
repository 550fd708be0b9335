//! Convex polygons, and what four planes leave of them.

use crate::fit::plane::Plane;
use crate::model::{Point, area};
use std::mem::swap;

/// A piece this narrow counts as covered, since the patches around it overlap by 50 times as much.
const SLIVER: f64 = 0.01;

/// The points on the side of four planes that their normals point to.
#[derive(Clone, Copy, Debug)]
pub struct Wedge(pub [Plane; 4]);

impl Plane {
    /// Writes the part of a polygon whose depth has a sign.
    fn clip(&self, polygon: &[Point], sign: f64, part: &mut Vec<Point>) {
        part.clear();
        let Some(mut last) = polygon.last().map(|&point| (point, sign * self.depth(point))) else {
            return;
        };
        for &point in polygon {
            let depth = sign * self.depth(point);
            if (depth > 0.0) != (last.1 > 0.0) {
                part.push(point + (last.0 - point) * (depth / (depth - last.1)));
            }
            if depth > 0.0 {
                part.push(point);
            }
            last = (point, depth);
        }
    }
}

impl Wedge {
    pub fn depth(&self, point: Point) -> f64 {
        self.0.iter().map(|plane| plane.depth(point)).fold(f64::MAX, f64::min)
    }

    pub fn contains(&self, point: Point) -> bool {
        self.0.iter().all(|plane| plane.depth(point) >= 0.0)
    }

    /// The area of a polygon that is inside, and whether that is all of it.
    pub fn holds(&self, polygon: &[Point], [inside, next]: &mut [Vec<Point>; 2]) -> (f64, bool) {
        let mut is_whole = true;
        for plane in &self.0 {
            let so_far = if is_whole { polygon } else { &inside[..] };
            if so_far.iter().any(|&point| plane.depth(point) < 0.0) {
                plane.clip(so_far, 1.0, next);
                swap(inside, next);
                is_whole = false;
            }
        }
        (area_of(if is_whole { polygon } else { inside }), is_whole)
    }

    /// The convex pieces of a polygon that are outside.
    pub fn leaves(&self, polygon: Vec<Point>) -> Vec<Vec<Point>> {
        let (mut pieces, mut inside, mut next) = (Vec::new(), polygon.clone(), Vec::new());
        for plane in &self.0 {
            plane.clip(&inside, -1.0, &mut next);
            if !is_sliver(&next) {
                pieces.push(next.clone());
            }
            plane.clip(&inside, 1.0, &mut next);
            swap(&mut inside, &mut next);
        }
        if inside.is_empty() { vec![polygon] } else { pieces }
    }
}

pub fn area_of(polygon: &[Point]) -> f64 {
    let fan = (2..polygon.len()).map(|i| area([polygon[0], polygon[i - 1], polygon[i]]));
    0.5 * fan.reduce(|sum, part| sum + part).map_or(0.0, Point::length)
}

pub fn middle(polygon: &[Point]) -> Point {
    polygon[1..].iter().fold(polygon[0], |sum, &point| sum + point) / polygon.len() as f64
}

fn is_sliver(polygon: &[Point]) -> bool {
    let length = polygon.iter().map(|&point| (point - polygon[0]).length()).fold(0.0, f64::max);
    area_of(polygon) <= SLIVER * length
}

#[cfg(test)]
mod tests {
    use super::*;
    use raystrip_core::Vector;

    #[test]
    fn what_a_wedge_holds_and_what_it_leaves_make_the_whole() {
        let plane = |x, y, offset| Plane { normal: Vector([x, y, 0.0]), offset };
        let square = Wedge(
            [(1.0, 0.0, 1.0), (0.0, 1.0, 1.0), (-1.0, 0.0, -3.0), (0.0, -1.0, -3.0)]
                .map(|(x, y, offset)| plane(x, y, offset)),
        );
        for (side, held) in [(1.5, 0.0), (4.0, 2.0), (5.0, 3.5), (9.0, 4.0)] {
            let triangle = [[0.0; 3], [side, 0.0, 0.0], [0.0, side, 0.0]].map(Vector).to_vec();
            assert_eq!(square.holds(&triangle, &mut Default::default()), (held, false));
            let left: f64 = square.leaves(triangle).iter().map(|piece| area_of(piece)).sum();
            assert!((left + held - 0.5 * side * side).abs() < 1e-9);
        }
    }
}
