//! The Chebyshev centre: the point that is deepest inside some planes. It is a linear program in the point
//! and its depth, solved by the dual simplex method.

use crate::fit::plane::Plane;
use crate::model::Point;
use raystrip_core::Vector;
use std::array::from_fn;

/// Rounds of taking in the limit that is most broken. A few dozen settle it.
const MOST_ROUNDS: usize = 500;

/// A slight liking for one direction. It breaks ties, among which the search could go round for ever.
const GOAL: Placed = Vector([1e-9, 2e-9, 3e-9, 1.0]);

/// A point, and then its depth.
type Placed = Vector<f64, 4>;

/// `row · placed ≤ most`, for a plane or for a side of the cube.
#[derive(Clone, Copy)]
struct Limit {
    row: Placed,
    most: f64,
}

/// A point in the cube from −1 to 1 whose depth is within 1% of the greatest. None if the planes leave no
/// room for the `least` depth.
pub fn deepest_point(planes: &[Plane], least: f64) -> Option<Point> {
    let unit = |axis: usize| Vector(from_fn(|i| f64::from(i == axis)));
    let side = |row, most| Limit { row, most };
    let inside =
        |&plane: &Plane| Limit { row: unit(3) - plane.normal.resized(), most: -plane.offset };
    let sides = (0..3).flat_map(|axis| [side(unit(axis), 1.0), side(-unit(axis), 1.0)]);
    let limits = Vec::from_iter(sides.chain(planes.iter().map(inside)));

    // Four limits meet in the best corner so far. Moving along an edge changes only its own limit's side.
    let binding = [limits[0], limits[2], limits[4], side(unit(3), 4.0)];
    let mut edges: [Placed; 4] = from_fn(unit);
    let mut corner = Vector(binding.map(|limit| limit.most));
    for _ in 0..MOST_ROUNDS {
        let excess = |limit: &Limit| limit.row.dot(corner) - limit.most;
        let worst = limits.iter().max_by(|a, b| excess(a).total_cmp(&excess(b)));
        let Some(&broken) = worst.filter(|worst| excess(worst) > 0.01 * corner[3]) else { break };
        let rates = edges.map(|edge| broken.row.dot(edge));
        let price = |i: &usize| GOAL.dot(edges[*i]) / rates[*i];
        let helpful = (0..4).filter(|&i| rates[i] > 1e-9);
        let Some(freed) = helpful.min_by(|a, b| price(a).total_cmp(&price(b))) else { break };
        let edge = edges[freed] * rates[freed].recip();
        corner = corner - edge * excess(&broken);
        edges = from_fn(|i| if i == freed { edge } else { edges[i] - edge * rates[i] });
        if corner[3] < least {
            return None;
        }
    }
    Some(corner.resized())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sides of a box have many equally deep points, and planes that touch a ball have one.
    #[test]
    fn it_finds_the_largest_ball_inside_the_planes() {
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..500 {
            let mut within = |reach: f64| Vector(from_fn(|_| reach * (2.0 * random.f64() - 1.0)));
            let (center, radius) = (within(0.5), 0.001 * f64::from(case + 1));
            let mut planes = Vec::new();
            for face in 0..3 + case as usize % 200 {
                let axis = Vector(from_fn(|i| f64::from(i == face)));
                let normal = if face < 3 { axis } else { within(1.0).normalized() };
                let reach = if face % 4 == 0 { radius } else { radius + within(0.3)[0].abs() };
                planes.extend([normal, -normal].map(|it| Plane::through(center + it * reach, -it)));
            }
            let point = deepest_point(&planes, 1e-5).unwrap();
            let depth = planes.iter().map(|plane| plane.depth(point)).fold(f64::MAX, f64::min);
            assert!(depth >= 0.99 * radius, "{depth} of {radius}");
        }
    }

    #[test]
    fn planes_that_leave_no_room_give_no_point() {
        let (x, y) = (Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0]));
        let planes = [(y, -y), (x * -0.1, -x), (-y, y), (x * 0.1, x)]
            .map(|(point, normal)| Plane::through(point, normal));
        assert!(deepest_point(&planes, 1e-5).is_none());
    }
}
