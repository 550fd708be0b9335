//! The triangles that are kept, some of them halved so that they can follow a patch's curve.

use super::layout::Layout;
use crate::model::{Point, Sets, unit};
use raystrip_core::Vector;
use std::collections::HashMap;

/// A face or a part of one, by its points.
pub type Subface = [u32; 3];

pub struct KeptMesh {
    pub is_kept: Vec<bool>,
    /// Each face's points. Near a patch, the two sides of a ridge have their own, and cross as patches do.
    pub faces: Vec<Subface>,
    /// The mesh's points, then those, and then the middles of edges.
    pub points: Vec<Point>,
    /// The one line that each may move along, unless it is on a sharp crease. Constraints that are nearly
    /// opposite would otherwise be met by sliding it far along the surface.
    pub axes: Vec<Option<Point>>,
    /// Every subface with such an edge is halved there, so no crack opens.
    middles: HashMap<[u32; 2], u32>,
}

impl KeptMesh {
    pub fn new(layout: &Layout<'_>, is_kept: Vec<bool>) -> Self {
        let (faces, mut points) = (&layout.surface.faces, layout.surface.points.clone());
        let (mut is_near_patch, mut must_stay) =
            (vec![false; points.len()], vec![false; points.len()]);
        let mut fans = Sets::new(3 * faces.len());
        for (index, face) in faces.iter().enumerate() {
            for (edge, point) in face.points.map(|point| point as usize).into_iter().enumerate() {
                is_near_patch[point] |= layout.over(index).next().is_some();
                must_stay[point] |= face.must_stay;
                if !face.edges[edge].is_ridge() {
                    fans.join(3 * index + edge, layout.surface.corner_across(index, edge, 0));
                }
            }
        }
        let (mut own, mut is_taken) = (HashMap::new(), vec![false; points.len()]);
        let mut point_of = |corner: usize| {
            let point = faces[corner / 3].points[corner % 3];
            if !is_near_patch[point as usize] || must_stay[point as usize] {
                return point;
            }
            *own.entry(fans.of(corner)).or_insert_with(|| {
                if !std::mem::replace(&mut is_taken[point as usize], true) {
                    return point;
                }
                points.push(points[point as usize]);
                points.len() as u32 - 1
            })
        };
        let subfaces =
            Vec::from_iter((0..faces.len()).map(|face| [0, 1, 2].map(|i| point_of(3 * face + i))));
        let mut sums = vec![Some(Vector([0.0; 3])); points.len()];
        for (face, subface) in faces.iter().zip(&subfaces) {
            for (i, &point) in subface.iter().enumerate() {
                let is_sharp = face.edges[i].sign() != 0.0 || face.edges[(i + 2) % 3].sign() != 0.0;
                let sum = &mut sums[point as usize];
                *sum =
                    sum.filter(|_| !is_sharp && !face.must_stay).map(|sum| sum + face.normals[i]);
            }
        }
        let axes = sums.into_iter().map(|sum| sum.map(unit)).collect();
        Self { is_kept, faces: subfaces, points, axes, middles: HashMap::new() }
    }

    pub fn halve(&mut self, [a, b]: [u32; 2]) {
        self.middles.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            self.points.push((self.points[a as usize] + self.points[b as usize]) * 0.5);
            let [one, other] = [a, b].map(|end| self.axes[end as usize]);
            self.axes.push(one.zip(other).map(|(one, other)| unit(one + other)).or(one).or(other));
            self.points.len() as u32 - 1
        });
    }

    /// The subface that holds a point of a face, and that point's weights there.
    pub fn locate(&self, mut subface: Subface, mut weights: [f64; 3]) -> (Subface, [f64; 3]) {
        while let Some((middle, [i, j])) = self.first_cut(subface) {
            let [near, far] = if weights[i] >= weights[j] { [i, j] } else { [j, i] };
            (subface[far], weights[near], weights[far]) =
                (middle, weights[near] - weights[far], 2.0 * weights[far]);
        }
        (subface, weights)
    }

    /// Adds the subfaces of a face, with their normals.
    pub fn of_face(
        &self,
        subface: Subface,
        normals: [Point; 3],
        all: &mut Vec<(Subface, [Point; 3])>,
    ) {
        let Some((middle, ends)) = self.first_cut(subface) else {
            return all.push((subface, normals));
        };
        for end in ends {
            let (mut half, mut at_corners) = (subface, normals);
            (half[end], at_corners[end]) = (middle, unit(normals[ends[0]] + normals[ends[1]]));
            self.of_face(half, at_corners, all);
        }
    }

    /// The pieces of an edge.
    pub fn of_edge(&self, [a, b]: [u32; 2]) -> Vec<[u32; 2]> {
        match self.middle([a, b]) {
            Some(middle) => [self.of_edge([a, middle]), self.of_edge([middle, b])].concat(),
            None => vec![[a, b]],
        }
    }

    fn middle(&self, [a, b]: [u32; 2]) -> Option<u32> {
        self.middles.get(&[a.min(b), a.max(b)]).copied()
    }

    /// The oldest middle of a subface's edges, and the corners that it is between.
    fn first_cut(&self, subface: Subface) -> Option<(u32, [usize; 2])> {
        let edges = [[0, 1], [1, 2], [2, 0]].into_iter();
        edges.filter_map(|ends| Some((self.middle(ends.map(|i| subface[i]))?, ends))).min()
    }
}
