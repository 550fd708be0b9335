//! How far one surface is from another.
//!
//! Every distance is to a point that is on the surface, so a search that stops short can only
//! overstate it.

use crate::error::Result;
use crate::heap::Heap;
use crate::model::{Point, area, around, grid};
use crate::parallel;
use raystrip_core::internal::{self, Branch, Lists, Node};
use raystrip_core::{Bounds, FreeForm, Patch, Vector};
use std::cell::Cell;

/// Points that a surface is measured at, unless its pieces need more. That takes a small share of the time of
/// a fit.
const PROBES: usize = 200_000;

/// The share of a surface's size within which its nearest point is first sought. It is the usual tolerance,
/// and doubles from there.
const FIRST_REACH: f64 = 1e-3;

/// A cell is nearly flat, so Gauss–Newton needs few steps.
const DESCENT_STEPS: usize = 8;

pub type Uv = [f64; 2];

/// A piece of surface over the unit square.
pub trait Piece: Sync {
    /// The fewest and the most times that its square is quartered into cells.
    const HALVINGS: [i32; 2];
    /// The fewest points that it is measured at.
    const PROBES: usize;

    fn at(&self, place: Uv) -> Point;

    /// The point to measure it by, for a place on its rim.
    fn at_rim(&self, place: Uv, _is_odd: bool) -> Point {
        self.at(place)
    }

    /// The place nearest to a point, by Gauss–Newton steps from a start.
    fn nearest(&self, point: Point, mut place: Uv) -> Uv {
        for _ in 0..DESCENT_STEPS {
            let ([u, v], here) = (place, self.at(place));
            let [du, dv] = [[u + 1e-6, v], [u, v + 1e-6]].map(|next| (self.at(next) - here) * 1e6);
            let (miss, normal) = (point - here, du.cross(dv));
            let free =
                [miss.cross(dv), du.cross(miss)].map(|part| part.dot(normal) / normal.dot(normal));
            let (tangents, from) = ([du, dv], place);
            place = [u + free[0], v + free[1]];
            if !place.iter().all(|part| (0.0..=1.0).contains(part)) {
                // At an edge or a pole, one parameter is held and the other does what it can.
                let holding = |held: usize| {
                    let (mut next, other) = (from, 1 - held);
                    next[held] =
                        if place[held].is_nan() { from[held] } else { place[held].clamp(0.0, 1.0) };
                    let (rest, along) =
                        (miss - tangents[held] * (next[held] - from[held]), tangents[other]);
                    let step = rest.dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
                    next[other] = (from[other] + step).clamp(0.0, 1.0);
                    ((rest - along * (next[other] - from[other])).length(), next)
                };
                let [one, other] = [0, 1].map(holding);
                place = if one.0 <= other.0 { one.1 } else { other.1 };
            }
            if (place[0] - u).abs() + (place[1] - v).abs() < 1e-5 {
                break;
            }
        }
        place
    }
}

impl Piece for FreeForm {
    const HALVINGS: [i32; 2] = [3, 9];
    const PROBES: usize = 1024;

    fn at(&self, [u, v]: Uv) -> Point {
        self.point(u, v)
    }
}

impl Piece for Patch {
    const HALVINGS: [i32; 2] = [1, 3];
    const PROBES: usize = 128;

    fn at(&self, [u, v]: Uv) -> Point {
        self.point(u, v)
    }

    /// Its skirt is a part of it too.
    fn at_rim(&self, [u, v]: Uv, is_odd: bool) -> Point {
        if is_odd { internal::skirt_edge(self, u, v) } else { self.point(u, v) }
    }
}

/// A triangle, with the square's other half folded onto it.
impl Piece for [Point; 3] {
    const HALVINGS: [i32; 2] = [0, 0];
    const PROBES: usize = 2;

    fn at(&self, [u, v]: Uv) -> Point {
        let [u, v] = if u + v > 1.0 { [1.0 - v, 1.0 - u] } else { [u, v] };
        self[0] + (self[1] - self[0]) * u + (self[2] - self[0]) * v
    }

    /// A mesh is farthest from a smooth surface at its corners.
    fn at_rim(&self, [u, v]: Uv, _: bool) -> Point {
        self.at([u.round(), v.round()])
    }

    fn nearest(&self, point: Point, _: Uv) -> Uv {
        let (&[a, b, c], normal) = (self, area(*self));
        let [u, v] =
            [[a, point, c], [a, b, point]].map(|part| area(part).dot(normal) / normal.dot(normal));
        if u >= 0.0 && v >= 0.0 && u + v <= 1.0 {
            return [u, v];
        }
        let share = |from: Point, to: Point| {
            ((point - from).dot(to - from) / (to - from).dot(to - from)).clamp(0.0, 1.0)
        };
        let edges = [[share(a, b), 0.0], [0.0, share(a, c)], [1.0 - share(b, c), share(b, c)]];
        let distance = |place: &Uv| (self.at(*place) - point).length();
        edges
            .into_iter()
            .min_by(|one, other| distance(one).total_cmp(&distance(other)))
            .unwrap_or_default()
    }
}

/// A surface, made ready for finding how far it is from points.
pub struct Proximity<'a, T> {
    pub pieces: &'a [T],
    /// Parts within which a descent cannot lose its way: each one's piece, and the place of its middle.
    cells: Vec<(usize, Uv)>,
    nodes: <Heap as Lists>::PerPatch<Node<f64, 3>>,
    root: Option<Branch<f64, 3>>,
}

#[derive(Clone, Copy)]
pub struct Nearest {
    pub piece: usize,
    pub place: Uv,
    pub point: Point,
    pub distance: f64,
}

impl<'a, T: Piece> Proximity<'a, T> {
    pub fn new(pieces: &'a [T]) -> Result<Self> {
        let (mut cells, mut items) = (Vec::new(), Vec::new());
        for (index, piece) in pieces.iter().enumerate() {
            let mut left = vec![([0.5; 2], 0)];
            while let Some(([u, v], halvings)) = left.pop() {
                let size = 0.5_f64.powi(halvings);
                let at = |i: usize| {
                    piece.at([
                        u + size * 0.5 * ((i % 3) as f64 - 1.0),
                        v + size * 0.5 * ((i / 3) as f64 - 1.0),
                    ])
                };
                let points: [_; 9] = std::array::from_fn(at);
                if halvings < T::HALVINGS[0] || (halvings < T::HALVINGS[1] && !is_even(&points)) {
                    let middle =
                        |[x, y]: Uv| [u + size * 0.5 * (x - 0.5), v + size * 0.5 * (y - 0.5)];
                    left.extend(grid(1).map(|quarter| (middle(quarter), halvings + 1)));
                    continue;
                }
                // With a margin for what bulges between those points.
                let exact = around(points);
                let margin = Vector([0.03 * exact.size().length(); 3]);
                let bounds = Bounds { min: exact.min - margin, max: exact.max + margin };
                items.push((cells.len() as u32, bounds));
                cells.push((index, [u, v]));
            }
        }
        let mut nodes = Default::default();
        let root = internal::build_hierarchy(&mut items, &mut nodes)?;
        Ok(Self { pieces, cells, nodes, root })
    }

    /// A point's distance from it, or `reach` if that is less.
    pub fn distance(&self, point: Point, reach: f64) -> f64 {
        self.within(point, reach).map_or(reach, |nearest| nearest.distance)
    }

    /// Its nearest point to another, which it first seeks close by.
    pub fn nearest(&self, point: Point) -> Nearest {
        let first = self.root.map_or(1.0, |root| FIRST_REACH * root.bounds.size().length());
        let mut reaches = (0..64).map(|doublings| first * 2.0_f64.powi(doublings));
        let none = Nearest { piece: 0, place: [0.0; 2], point, distance: f64::INFINITY };
        reaches.find_map(|reach| self.within(point, reach)).unwrap_or(none)
    }

    fn within(&self, point: Point, reach: f64) -> Option<Nearest> {
        let (within, mut best) = (Cell::new(reach), None);
        let is_near = |bounds: &Bounds<f64, 3>| {
            let outside =
                |i: usize| (bounds.min[i] - point[i]).max(point[i] - bounds.max[i]).max(0.0);
            (0..3).map(|i| outside(i).powi(2)).sum::<f64>() <= within.get().powi(2)
        };
        for (index, _) in internal::items(&self.nodes, self.root.as_slice(), is_near) {
            let (piece, start) = self.cells[index];
            let place = self.pieces[piece].nearest(point, start);
            let found = self.pieces[piece].at(place);
            let distance = (found - point).length();
            if distance <= within.get() {
                within.set(distance);
                best = Some(Nearest { piece, place, point: found, distance });
            }
        }
        best
    }
}

/// The one-sided Hausdorff distance: the largest `distance` of points that a seed spreads evenly over pieces and their rims.
pub fn hausdorff<T: Piece>(
    pieces: &[T],
    seed: usize,
    distance: &(dyn Fn(Point) -> f64 + Sync),
) -> f64 {
    let each = (PROBES / pieces.len().max(1)).max(T::PROBES);
    let gap = |index: usize| {
        // The plastic number's sequence leaves no large patch of the square uncovered.
        let count = (index + 7919 * (seed + 1)) as f64;
        let [u, v] =
            [0.754_877_666_246_692_7, 0.569_840_290_998_053_2].map(|step| (count * step).fract());
        let (piece, rim) = (&pieces[index / each], on_side((4.0 * v) as usize, u));
        distance(if index.is_multiple_of(each.min(4)) {
            piece.at_rim(rim, index.is_multiple_of(8))
        } else {
            piece.at([u, v])
        })
    };
    largest(each * pieces.len(), &gap)
}

fn largest(probes: usize, gap: &(dyn Fn(usize) -> f64 + Sync)) -> f64 {
    const RUN: usize = 256;
    let of_run = |first: usize| (first..probes.min(first + RUN)).map(gap).fold(0.0, f64::max);
    parallel::map((0..probes).step_by(RUN), of_run).into_iter().fold(0.0, f64::max)
}

/// Whether the rows and columns of three by three points are all nearly straight, and its quarters face alike.
fn is_even(points: &[Point; 9]) -> bool {
    let agree = |a: Point, b: Point| a.dot(b) >= 0.95 * a.length() * b.length();
    let size = (points[8] - points[0]).length() + (points[6] - points[2]).length();
    let is_straight = |[a, b, c]: [Point; 3]| {
        agree(b - a, c - b) || (b - a).length() + (c - b).length() < 1e-3 * size
    };
    let facing = |i: usize| (points[i + 4] - points[i]).cross(points[i + 3] - points[i + 1]);
    (0..3)
        .flat_map(|i| [[3 * i, 3 * i + 1, 3 * i + 2], [i, i + 3, i + 6]])
        .all(|line| is_straight(line.map(|i| points[i])))
        && agree(facing(0), facing(4))
        && agree(facing(1), facing(3))
}

/// A place on the square's side at v = 0, u = 1, v = 1 or u = 0, each running anticlockwise.
pub fn on_side(side: usize, along: f64) -> Uv {
    [[along, 0.0], [1.0, along], [1.0 - along, 1.0], [0.0, 1.0 - along]][side]
}
