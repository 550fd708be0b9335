//! Faces as a file lists them, and the mesh that they make.

use super::mesh::Mesh;
use super::triangulate::triangulate;
use super::{Point, around, winding};
use std::collections::HashMap;

/// Points this near, as a share of the mesh's size, are one: exporters leave seams such as sin 2π.
const WELD: f64 = 1e-8;

/// But never further apart than this share of a usual face's size, or one stray face would weld the rest.
const WELD_OF_FACE: f64 = 1e-4;

#[derive(Default)]
pub struct Polygons {
    pub points: Vec<Point>,
    corners: Vec<Corner>,
    /// Where each polygon's corners end.
    ends: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Corner {
    /// An index among the points.
    pub point: u32,
    /// Zero if the file gives none.
    pub normal: [f32; 3],
}

impl Corner {
    pub fn at(point: usize) -> Self {
        Self { point: point as u32, normal: [0.0; 3] }
    }

    /// A normal that is zero or not finite counts as none.
    pub fn with_normal(point: usize, normal: Point) -> Self {
        let normal =
            Some(normal.cast::<f32>().0).filter(|it| it.iter().all(|part| part.is_finite()));
        Self { point: point as u32, normal: normal.unwrap_or_default() }
    }
}

impl Polygons {
    /// Adds a polygon of three or more corners.
    pub fn push(&mut self, corners: impl IntoIterator<Item = Corner>) {
        self.corners.extend(corners);
        self.ends.push(self.corners.len());
    }

    /// Adds a polygon that has points of its own.
    pub fn push_points(&mut self, points: &[Point]) {
        self.push((self.points.len()..).take(points.len()).map(Corner::at));
        self.points.extend(points);
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn into_mesh(mut self) -> Mesh {
        self.weld();
        let (mut faces, mut normals) = (Vec::new(), Vec::new());
        for corners in self.each() {
            for three in triangulate(&Vec::from_iter(self.points_of(corners))) {
                let face @ [a, b, c] = three.map(|index| corners[index].point);
                if a != b && b != c && c != a {
                    faces.push(face);
                    normals.push(three.map(|index| corners[index].normal));
                }
            }
        }
        // Only the points that a face still uses are kept.
        let (mut points, mut kept) = (Vec::new(), vec![None; self.points.len()]);
        for index in faces.as_flattened_mut() {
            *index = *kept[*index as usize].get_or_insert_with(|| {
                points.push(self.points[*index as usize]);
                points.len() as u32 - 1
            });
        }
        let mut mesh = Mesh { points, faces, normals };
        drop((self, kept));
        winding::mend(&mut mesh);
        mesh
    }

    fn each(&self) -> impl Iterator<Item = &[Corner]> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.corners[start..end])
    }

    fn points_of(&self, corners: &[Corner]) -> impl Iterator<Item = Point> {
        corners.iter().map(|corner| self.points[corner.point as usize])
    }

    /// Has all the corners at one place name the first point there.
    fn weld(&mut self) {
        let size = |corners: &[Corner]| around(self.points_of(corners)).size().length();
        let mut sizes: Vec<_> = self.each().map(size).filter(|&size| size > 0.0).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let usual = sizes.get(sizes.len().saturating_sub(1) / 2).unwrap_or(&1.0);
        let step = (WELD * size(&self.corners)).min(WELD_OF_FACE * usual);

        let (mut firsts, mut welded) = (HashMap::new(), vec![None; self.points.len()]);
        for Corner { point, .. } in &mut self.corners {
            let own = *point;
            *point = *welded[own as usize].get_or_insert_with(|| {
                let cell =
                    self.points[own as usize].0.map(|part| ((part / step).round() + 0.0).to_bits());
                *firsts.entry(cell).or_insert(own)
            });
        }
    }
}
