//! Gives each lid the normals that it is shaded by: near the mesh's, and at a seam near the other side's.
//!
//! A lid's own normals would not do. It has to pass between the corners and the middles of the facets,
//! which leaves it too little freedom to line up with its neighbours.

use super::ground::{Ground, Seen};
use super::layout::Layout;
use super::lid::Lid;
use super::squares::{Squares, Values};
use super::surface::blend;
use crate::fit::gap::Place;
use crate::fit::net::{basis, product};
use crate::model::{Point, grid, unit};
use raystrip_core::Vector;
use std::collections::BTreeMap;

/// Cells along each side of the grid at which a lid is held against the others.
const CELLS: usize = 16;

/// All of a lid's inside counts as much as this many of its sides.
const INSIDE: f64 = 2.0;

/// Past a border it follows its own normals, which count this much beside the mesh's.
const OVERHANG: f64 = 0.025;

/// The angle at a seam that begins to show, and counts double.
const VISIBLE: f64 = 0.02;

/// Times that each lid is brought nearer to its neighbours.
const PASSES: usize = 10;

/// A net for each of x, y and z.
pub type Normals = [Values; 3];

/// That the normal at a place on a lid is to be another one.
struct Tie {
    place: Place,
    other: Side,
    weight: f64,
}

enum Side {
    Triangle(Point),
    Lid(usize, Place),
}

struct Shade {
    /// What the mesh asks of it.
    squares: Squares,
    ties: Vec<Tie>,
    normals: Normals,
}

/// The normals of each lid, by its index. `costs` are those of the sealing.
pub fn shade(layout: &Layout<'_>, costs: &[f64]) -> BTreeMap<usize, Normals> {
    let (mut shades, mut replies) = (BTreeMap::new(), Vec::new());
    for (index, lid) in layout.lids() {
        let shade = Shade::new(layout, costs, (index, lid));
        for &Tie { place, ref other, weight } in &shade.ties {
            if let &Side::Lid(other, there) = other {
                replies.push((other, Tie { place: there, other: Side::Lid(index, place), weight }));
            }
        }
        shades.insert(index, shade);
    }
    for (index, tie) in replies {
        shades.entry(index).and_modify(|shade: &mut Shade| shade.ties.push(tie));
    }
    for _ in 0..PASSES {
        for (index, _) in layout.lids() {
            let normals = shades[&index].evened(&|other, place| shades[&other].normal(place));
            shades.entry(index).and_modify(|shade| shade.normals = normals);
        }
    }
    shades.into_iter().map(|(index, shade)| (index, shade.normals)).collect()
}

impl Shade {
    fn new(layout: &Layout<'_>, costs: &[f64], (index, lid): (usize, &Lid)) -> Self {
        let (surface, mut spots) = (layout.surface, vec![None; grid(CELLS).count()]);
        let seen = |&face: &u32| Seen::new(surface, &lid.top.cone, face as usize);
        Ground::raster(&Vec::from_iter(lid.faces.iter().map(seen)), CELLS, &mut spots);
        let [a, b, c, d] = lid.top.outline().corners;
        let steps = [b - a + c - d, d - a + c - b].map(|twice| twice.length() / (2 * CELLS) as f64);
        let inside = INSIDE * (steps[0] * steps[1]).sqrt() / CELLS as f64;

        let (mut squares, mut ties) = (Squares::default(), Vec::new());
        for (place, spot) in grid(CELLS).zip(spots) {
            let Some(spot) = spot else {
                squares.add(weights(place), unit(lid.top.sample(place).1), OVERHANG * inside);
                continue;
            };
            let normal = surface.faces[spot.face].normal_at(spot.weights);
            squares.add(weights(place), normal, inside);
            let rim = (0..2).filter(|&axis| place[axis].fract() == 0.0).map(|axis| steps[1 - axis]);
            let weight = rim.fold(inside, f64::max);
            let point = blend(surface.corners(spot.face), spot.weights);
            let others = layout.over(spot.face).filter(|&(other, lid)| {
                other != index
                    && lid.top.spans(point)
                    && !lid.overhung.contains(&(spot.face as u32))
            });
            let others = others.map(|(other, lid)| Side::Lid(other, lid.top.cone.locate(point).0));
            let triangle = (costs[spot.face] > 0.0).then_some(Side::Triangle(normal));
            ties.extend(others.map(|other| Tie { place, other, weight }));
            ties.extend(triangle.map(|other| Tie { place, other, weight }));
        }
        Self { normals: squares.best(), squares, ties }
    }

    fn normal(&self, place: Place) -> Point {
        let weights = weights(place);
        unit(Vector(self.normals.map(|part| part.dot(weights))))
    }

    fn evened(&self, normal_of: &dyn Fn(usize, Place) -> Point) -> Normals {
        let mut squares = self.squares;
        for &Tie { place, ref other, weight } in &self.ties {
            let normal = match *other {
                Side::Triangle(normal) => normal,
                Side::Lid(other, place) => normal_of(other, place),
            };
            let kink = (normal - self.normal(place)).length();
            squares.add(weights(place), normal, weight * (1.0 + kink / VISIBLE));
        }
        squares.best()
    }
}

fn weights([u, v]: Place) -> Values {
    Vector(product(basis(u)[0], basis(v)[0]))
}
