//! Nelder and Mead's search for a low point of a function that has no gradient.

use crate::model::Point;
use crate::order::sorted;
use raystrip_core::Vector;
use std::array::from_fn;

/// The lowest point found by tumbling a tetrahedron downhill, whose sides start `reach` long. It stops
/// after `most_steps`, or at a cost that is `low_enough`.
pub fn descend(
    cost: &dyn Fn(Point) -> f64,
    start: Point,
    reach: f64,
    most_steps: usize,
    low_enough: f64,
) -> Point {
    let tried = |point: Point| (point, cost(point));
    let corner = |axis: usize| tried(start + Vector(from_fn(|i| f64::from(i == axis) * reach)));
    let mut corners = Vec::from_iter((0..4).map(corner));
    for step in 0.. {
        corners = sorted(corners, |a, b| a.1.total_cmp(&b.1));
        let [best, second, third, worst] = from_fn(|i| corners[i]);
        if step == most_steps || best.1 <= low_enough || best.1 == worst.1 {
            break;
        }
        let middle = (best.0 + second.0 + third.0) * (1.0 / 3.0);
        let toward = |point: Point, share: f64| tried(middle + (point - middle) * share);
        let mirrored = toward(worst.0, -1.0);
        let better = if mirrored.1 < best.1 {
            let further = toward(mirrored.0, 2.0);
            Some(if further.1 < mirrored.1 { further } else { mirrored })
        } else if mirrored.1 < third.1 {
            Some(mirrored)
        } else if mirrored.1 < worst.1 {
            Some(toward(mirrored.0, 0.5)).filter(|nearer| nearer.1 <= mirrored.1)
        } else {
            Some(toward(worst.0, 0.5)).filter(|nearer| nearer.1 < worst.1)
        };
        match better {
            Some(corner) => corners[3] = corner,
            None => {
                corners[1..].iter_mut().for_each(|it| *it = tried(best.0 + (it.0 - best.0) * 0.5));
            }
        }
    }
    corners[0].0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bent_valley(Vector([x, y, z]): Point) -> f64 {
        (1.0 - x).powi(2) + 100.0 * (y - x * x).powi(2) + (z - 2.0).abs()
    }

    #[test]
    fn it_follows_a_bent_valley_to_its_end() {
        let end = descend(&bent_valley, Vector([-1.2, 1.0, 0.0]), 0.3, 2000, 0.0);
        assert!((end - Vector([1.0, 1.0, 2.0])).length() < 1e-4, "{end:?}");
    }

    #[test]
    fn it_stops_once_it_is_low_enough() {
        let end = descend(&bent_valley, Vector([-1.2, 1.0, 0.0]), 0.3, 2000, 1.0);
        assert!((0.1..=1.0).contains(&bent_valley(end)), "{end:?}");
    }
}
