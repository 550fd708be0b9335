//! Gives each patch the normals that it is shaded by: near the mesh's, and at a seam near the other side's.
//!
//! A patch's own normals would not do. It has to pass between the corners and the middles of the faces,
//! which leaves it too little freedom to line up with its neighbours.

use super::layout::Layout;
use super::patch::CoverPatch;
use super::region::{ProjectedFace, Region};
use super::solve::{LeastSquares, Values};
use super::surface::blend;
use crate::fit::distance::Uv;
use crate::fit::net::{basis, product};
use crate::model::{Point, grid, unit};
use raystrip_core::Vector;
use std::collections::BTreeMap;

/// Cells along each side of the grid at which a patch is held against the others: four for each control.
const CELLS: usize = 16;

/// All of a patch's inside counts as much as this many of its sides. Seams show more than a smooth error
/// does. Found by trial.
const INSIDE: f64 = 2.0;

/// Past a border it follows its own normals, which count this much beside the mesh's. That only keeps the
/// system solvable.
const OVERHANG: f64 = 0.025;

/// The angle at a seam that begins to show, and counts double.
const VISIBLE: f64 = 0.02;

/// Times that each patch is brought nearer to its neighbours. Found by trial.
const PASSES: usize = 10;

/// A net for each of x, y and z.
pub type Normals = [Values; 3];

/// That the normal at a place on a patch is to be another one.
struct Tie {
    place: Uv,
    other: Side,
    weight: f64,
}

enum Side {
    Triangle(Point),
    CoverPatch(usize, Uv),
}

struct Shade {
    /// What the mesh asks of it.
    squares: LeastSquares,
    ties: Vec<Tie>,
    normals: Normals,
}

/// The normals of each patch, by its index. `costs` are those of the sealing.
pub fn shade(layout: &Layout<'_>, costs: &[f64]) -> BTreeMap<usize, Normals> {
    let (mut shades, mut replies) = (BTreeMap::new(), Vec::new());
    for (index, patch) in layout.patches() {
        let shade = Shade::new(layout, costs, (index, patch));
        for &Tie { place, ref other, weight } in &shade.ties {
            if let &Side::CoverPatch(other, there) = other {
                replies.push((
                    other,
                    Tie { place: there, other: Side::CoverPatch(index, place), weight },
                ));
            }
        }
        shades.insert(index, shade);
    }
    for (index, tie) in replies {
        shades.entry(index).and_modify(|shade: &mut Shade| shade.ties.push(tie));
    }
    for _ in 0..PASSES {
        for (index, _) in layout.patches() {
            let normals = shades[&index].evened(&|other, place| shades[&other].normal(place));
            shades.entry(index).and_modify(|shade| shade.normals = normals);
        }
    }
    shades.into_iter().map(|(index, shade)| (index, shade.normals)).collect()
}

impl Shade {
    fn new(layout: &Layout<'_>, costs: &[f64], (index, patch): (usize, &CoverPatch)) -> Self {
        let (surface, mut spots) = (layout.surface, vec![None; grid(CELLS).count()]);
        let seen = |&face: &u32| ProjectedFace::new(surface, &patch.field.cone, face as usize);
        Region::raster(&Vec::from_iter(patch.faces.iter().map(seen)), CELLS, &mut spots);
        let [a, b, c, d] = patch.field.outline().corners;
        let steps = [b - a + c - d, d - a + c - b].map(|twice| twice.length() / (2 * CELLS) as f64);
        let inside = INSIDE * (steps[0] * steps[1]).sqrt() / CELLS as f64;

        let (mut squares, mut ties) = (LeastSquares::default(), Vec::new());
        for (place, spot) in grid(CELLS).zip(spots) {
            let Some(spot) = spot else {
                squares.add(weights(place), unit(patch.field.sample(place).1), OVERHANG * inside);
                continue;
            };
            let normal = surface.faces[spot.face].normal_at(spot.weights);
            squares.add(weights(place), normal, inside);
            let rim = (0..2).filter(|&axis| place[axis].fract() == 0.0).map(|axis| steps[1 - axis]);
            let weight = rim.fold(inside, f64::max);
            let point = blend(surface.corners(spot.face), spot.weights);
            let others = layout.over(spot.face).filter(|&(other, patch)| {
                other != index
                    && patch.field.spans(point)
                    && !patch.overhung.contains(&(spot.face as u32))
            });
            let others = others
                .map(|(other, patch)| Side::CoverPatch(other, patch.field.cone.locate(point).0));
            let triangle = (costs[spot.face] > 0.0).then_some(Side::Triangle(normal));
            ties.extend(others.map(|other| Tie { place, other, weight }));
            ties.extend(triangle.map(|other| Tie { place, other, weight }));
        }
        Self { normals: squares.best(), squares, ties }
    }

    fn normal(&self, place: Uv) -> Point {
        let weights = weights(place);
        unit(Vector(self.normals.map(|part| part.dot(weights))))
    }

    fn evened(&self, normal_of: &dyn Fn(usize, Uv) -> Point) -> Normals {
        let mut squares = self.squares;
        for &Tie { place, ref other, weight } in &self.ties {
            let normal = match *other {
                Side::Triangle(normal) => normal,
                Side::CoverPatch(other, place) => normal_of(other, place),
            };
            let kink = (normal - self.normal(place)).length();
            squares.add(weights(place), normal, weight * (1.0 + kink / VISIBLE));
        }
        squares.best()
    }
}

fn weights([u, v]: Uv) -> Values {
    Vector(product(basis(u)[0], basis(v)[0]))
}
