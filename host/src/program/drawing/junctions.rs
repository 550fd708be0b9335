//! The lines along which one object passes through another.

use super::features::{Placed, crossings};
use super::lookout::{Lookout, Mark};
use super::{Line, Point};
use crate::model::around;
use raystrip_core::internal::{Object, items, sheets, world_from_local};
use raystrip_core::{Bounds, Vector};

type Box3 = Bounds<f64, 3>;

/// A corner that is nearer to a plane than this share of a triangle's size lies in it.
const FLUSH: f64 = 1e-7;

/// Triangles that follow each other lie together, so this many are ruled out by one box.
const RUN: usize = 48;

struct Triangle {
    corners: [Point; 3],
    normal: Point,
    bounds: Box3,
}

/// Adds the junctions of one object, whose box is given, with those after it.
pub fn add(
    lookout: &Lookout<'_>,
    index: usize,
    bounds: &Box3,
    crease_cosine: f64,
    lines: &mut Vec<Line>,
) {
    let near = items(lookout.scene.nodes, lookout.scene.root.as_slice(), |it| overlap(bounds, it));
    for (other, other_bounds) in near.filter(|&(other, _)| other > index) {
        sheets_near(lookout, index, other_bounds, |one, these| {
            if these.is_empty() {
                return;
            }
            sheets_near(lookout, other, &bounds_of(these), |another, those| {
                for [a, b] in overlapping(these, those) {
                    follow(lookout, [(one, a), (another, b)], crease_cosine, lines);
                }
            });
        });
    }
}

/// The pairs whose boxes overlap.
fn overlapping<'a>(these: &'a [Triangle], those: &'a [Triangle]) -> Vec<[&'a Triangle; 2]> {
    let runs: Vec<_> = those.chunks(RUN).map(|run| (bounds_of(run), run)).collect();
    let mut pairs = Vec::new();
    for a in these {
        let near = runs.iter().filter(|run| overlap(&a.bounds, &run.0)).flat_map(|run| run.1);
        pairs.extend(near.filter(|b| overlap(&a.bounds, &b.bounds)).map(|b| [a, b]));
    }
    pairs
}

fn bounds_of(triangles: &[Triangle]) -> Box3 {
    triangles.iter().fold(Bounds::empty(), |all, next| all.union(&next.bounds))
}

/// Hands `visit` each of an object's sheets that is near a box, with its triangles that are.
fn sheets_near(
    lookout: &Lookout<'_>,
    index: usize,
    near: &Box3,
    mut visit: impl FnMut(&Placed<'_>, &[Triangle]),
) {
    let object: &Object<f64, 3> = &lookout.scene.objects[index];
    let to_world = world_from_local(object, Vector([0.0; 3]));
    let is_near = |local: &Box3| {
        overlap(near, &around(local.corners().map(|corner| to_world.point(corner).resized())))
    };
    sheets(&lookout.scene, object, is_near, |sheet| {
        let (placed, mut triangles) = (Placed::new(index, object, sheet), Vec::new());
        let point = |place| placed.point(place);
        placed.triangles(lookout, point, |[&a, &b, &c]| {
            let (corners, normal) = ([a, b, c], (b - a).cross(c - a).normalized());
            let triangle = Triangle { corners, normal, bounds: around(corners) };
            triangles.extend(overlap(near, &triangle.bounds).then_some(triangle));
        });
        visit(&placed, &triangles);
    });
}

fn follow(
    lookout: &Lookout<'_>,
    [(one, a), (another, b)]: [(&Placed<'_>, &Triangle); 2],
    crease_cosine: f64,
    lines: &mut Vec<Line>,
) {
    let direction = a.normal.cross(b.normal);
    let (Some(cut_of_a), Some(cut_of_b)) =
        (a.cut_by(b, one.is_curved()), b.cut_by(a, another.is_curved()))
    else {
        return;
    };
    let in_order = |[from, to]: [Point; 2]| {
        if (to - from).dot(direction) < 0.0 { [to, from] } else { [from, to] }
    };
    let ([a_from, a_to], [b_from, b_to]) = (in_order(cut_of_a), in_order(cut_of_b));
    let (from, to) = (in_order([a_from, b_from])[1], in_order([a_to, b_to])[0]);
    if (to - from).dot(direction) <= 0.0 || a.normal.dot(b.normal).abs() > crease_cosine {
        return;
    }
    let toward_eye =
        |normal: Point| if lookout.facing(from, normal) > 0.0 { normal } else { -normal };
    let lift = toward_eye(a.normal) + toward_eye(b.normal);
    let clearance = 2.0 * one.clearance(lookout).max(another.clearance(lookout));
    // Of the four wedges around the line, one is outside both objects unless a third fills it.
    let is_buried = |point: Point| {
        let wedges =
            [a.normal + b.normal, a.normal - b.normal, b.normal - a.normal, -a.normal - b.normal];
        wedges.into_iter().all(|wedge| {
            lookout.leads_into_alike([one.index, another.index], point, wedge, clearance)
        })
    };
    let mark = |share: f64| {
        let point = from + (to - from) * share;
        (!is_buried(point)).then_some(Mark { point, lifts: [lift; 2], sides: None, clearance })
    };
    lookout.follow(one.index, [from, to], mark, lines);
}

impl Triangle {
    /// Where another's plane passes through it. A flat face that only touches the plane has an edge
    /// there to draw; a curved one is merely cut into triangles there.
    fn cut_by(&self, other: &Self, is_curved: bool) -> Option<[Point; 2]> {
        let flush = FLUSH * self.bounds.size().length();
        let heights =
            self.corners.map(|corner| (corner - other.corners[0]).dot(other.normal) - flush);
        if !is_curved && heights.iter().all(|&height| height > -2.0 * flush) {
            return None;
        }
        crossings(heights, |a, b, share| {
            self.corners[a] + (self.corners[b] - self.corners[a]) * share
        })
    }
}

fn overlap(a: &Box3, b: &Box3) -> bool {
    let width = |one: &Box3| one.size().0.into_iter().fold(0.0, f64::max);
    let slack = FLUSH * width(a).min(width(b));
    (0..3).all(|axis| a.min[axis] <= b.max[axis] + slack && b.min[axis] <= a.max[axis] + slack)
}
