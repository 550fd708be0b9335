//! Cuts a polygon of n corners into n − 2 triangles.
//!
//! Between them they have each of its edges once, and each other edge once each way. So they cover
//! it from every side, however warped it is, and leave no crack between it and its neighbours.

use super::Point;
use super::mesh::{area, unit};
use earcut::Earcut;
use raystrip_core::Vector;
use raystrip_core::internal::across;
use std::collections::BTreeMap;

/// The triangles, as places among the corners, running the way that the polygon does.
pub fn triangulate(corners: &[Point]) -> Vec<[usize; 3]> {
    let fan: Vec<_> = (2..corners.len()).map(|last| [0, last - 1, last]).collect();
    let area_of = |three: &[usize; 3]| area(three.map(|index| corners[index]));
    let normal = unit(fan.iter().fold(Vector([0.0; 3]), |sum, three| sum + area_of(three)));
    if fan.iter().all(|three| area_of(three).dot(normal) >= 0.0) {
        return fan;
    }
    let (axes, mut ears) = (across(normal), Vec::<usize>::new());
    let flat = corners.iter().map(|&corner| axes.map(|axis| axis.dot(corner - corners[0])));
    Earcut::new().earcut(flat, &[], &mut ears);
    completed(ears.as_chunks().0, corners.len())
}

/// Fills the gaps that ear clipping leaves where corners are in line, or where the outline crosses itself.
fn completed(ears: &[[usize; 3]], count: usize) -> Vec<[usize; 3]> {
    let by_base = |&(mut ear): &[usize; 3]| {
        ear.sort_unstable();
        ([ear[0], ear[2]], ear[1])
    };
    let tips: BTreeMap<_, _> = ears.iter().map(by_base).collect();
    // A base cuts off the corners between its ends. Its triangle parts those into two smaller runs.
    let (mut triangles, mut bases) = (Vec::new(), vec![[0, count - 1]]);
    while let Some(base @ [first, last]) = bases.pop() {
        if last - first >= 2 {
            let tip = match tips.range([first, first + 2]..=base).next_back() {
                Some((&widest, &tip)) if widest == base => tip,
                Some((&[_, end], _)) => end,
                None => first + 1,
            };
            triangles.push([first, tip, last]);
            bases.extend([[first, tip], [tip, last]]);
        }
    }
    triangles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_outline_gets_triangles_whose_only_open_edges_are_its_own() {
        let mut rng = fastrand::Rng::with_seed(3);
        for count in (3..14).cycle().take(5000) {
            // On a coarse grid, corners also coincide and fall in line.
            let corners =
                Vec::from_iter((0..count).map(|_| Vector([(); 3].map(|()| rng.i8(0..4).into()))));
            let triangles = triangulate(&corners);
            assert_eq!(triangles.len(), count - 2);
            let edges =
                Vec::from_iter(triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
            let mut open =
                Vec::from_iter(edges.iter().copied().filter(|&[a, b]| !edges.contains(&[b, a])));
            open.sort_unstable();
            assert!(open.into_iter().eq((0..count).map(|i| [i, (i + 1) % count])), "{corners:?}");
        }
    }

    #[test]
    fn a_flat_outline_is_covered_once_wherever_it_starts() {
        // A U of area 7, with extra corners along two of its sides.
        let outline = [
            [0, 0],
            [1, 0],
            [2, 0],
            [3, 0],
            [3, 3],
            [2, 3],
            [2, 1],
            [1, 1],
            [1, 3],
            [0, 3],
            [0, 2],
            [0, 1],
        ];
        let mut corners = outline.map(|[x, y]| Vector([x, y, 0].map(f64::from)));
        for _ in outline {
            corners.rotate_left(1);
            let covered = |three: [usize; 3]| area(three.map(|i| corners[i])).length() / 2.0;
            assert_eq!(triangulate(&corners).into_iter().map(covered).sum::<f64>(), 7.0);
        }
    }
}
