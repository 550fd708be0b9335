//! Polygons made into triangles that share their corners.

use super::{Point, smooth};
use earcut::Earcut;
use raystrip_core::internal::across;
use raystrip_core::{Bounds, Triangle, Vector};
use std::collections::HashMap;
use std::rc::Rc;

/// Points this near, as a share of the mesh's size, are one: exporters leave seams such as sin 2π.
const WELD: f64 = 1e-8;

#[derive(Debug)]
pub struct Mesh {
    pub points: Vec<Point>,
    pub faces: Vec<[u32; 3]>,
    /// For each face, the file's normals, or zeros.
    normals: Vec<[[f32; 3]; 3]>,
}

#[derive(Clone, Copy)]
pub struct Corner {
    /// An index among the points.
    pub point: usize,
    /// Zero if the file gives none.
    pub normal: [f32; 3],
}

impl Mesh {
    pub fn new(points: Vec<[f64; 3]>, polygons: impl Iterator<Item = Vec<Corner>>) -> Self {
        let (points, welded) = weld(&points);
        let mut mesh = Self { points, faces: Vec::new(), normals: Vec::new() };
        for mut corners in polygons {
            corners.iter_mut().for_each(|corner| corner.point = welded[corner.point]);
            for three in mesh.triangulate(&corners) {
                let face @ [a, b, c] = three.map(|index| corners[index].point as u32);
                if a != b && b != c && c != a {
                    mesh.faces.push(face);
                    mesh.normals.push(three.map(|index| corners[index].normal));
                }
            }
        }
        mesh
    }

    pub fn corners(&self, face: [u32; 3]) -> [Point; 3] {
        face.map(|index| self.points[index as usize])
    }

    /// Its triangles, with the file's normals where it has them, unless `crease` is given. The rest
    /// are smoothed across edges that bend by less than that many degrees.
    pub fn triangles(&self, crease: Option<f64>) -> impl Iterator<Item = Triangle> + Clone {
        let mut normals = smooth::normals(self, crease.unwrap_or(smooth::USUAL_CREASE));
        for (normal, given) in
            normals.as_flattened_mut().iter_mut().zip(self.normals.as_flattened())
        {
            if crease.is_none() && *given != [0.0; 3] {
                *normal = *given;
            }
        }
        let normals = Rc::new(normals);
        self.faces.iter().enumerate().map(move |(index, &face)| {
            Triangle::new(self.corners(face).map(|corner| corner.0))
                .with_normals(normals[index].map(|normal| normal.map(f64::from)))
        })
    }

    /// A polygon's triangles, as places among its corners, running the way that it does.
    fn triangulate(&self, corners: &[Corner]) -> Vec<[usize; 3]> {
        let fan: Vec<_> = (2..corners.len()).map(|last| [0, last - 1, last]).collect();
        let point = |index: usize| self.points[corners[index].point];
        let normal =
            unit(fan.iter().fold(Vector([0.0; 3]), |sum, three| sum + area(three.map(point))));
        let facing = |three: &[usize; 3]| area(three.map(point)).dot(normal);
        if fan.iter().all(|three| facing(three) >= 0.0) {
            return fan;
        }
        let (axes, mut ears) = (across(normal), Vec::<usize>::new());
        let flat =
            (0..corners.len()).map(|index| axes.map(|axis| axis.dot(point(index) - point(0))));
        Earcut::new().earcut(flat, &[], &mut ears);
        let turned =
            |&[a, b, c]: &[usize; 3]| if facing(&[a, b, c]) < 0.0 { [a, c, b] } else { [a, b, c] };
        ears.as_chunks().0.iter().map(turned).collect()
    }
}

/// The normal of a triangle, as long as twice its area.
pub fn area([a, b, c]: [Point; 3]) -> Point {
    (b - a).cross(c - a)
}

/// Zero stays zero.
pub fn unit(vector: Point) -> Point {
    vector / vector.length().max(f64::MIN_POSITIVE)
}

/// The distinct points, and the index among them of each that was given.
fn weld(given: &[[f64; 3]]) -> (Vec<Point>, Vec<usize>) {
    let bounds =
        given.iter().fold(Bounds::empty(), |bounds, &point| bounds.including(Vector(point)));
    let step = WELD * bounds.size().length();
    let (mut points, mut seen) = (Vec::new(), HashMap::new());
    let index_of = |point: &[f64; 3]| {
        let cell = point.map(|part| ((part / step).round() + 0.0).to_bits());
        *seen.entry(cell).or_insert_with(|| {
            points.push(Vector(*point));
            points.len() - 1
        })
    };
    let indices = given.iter().map(index_of).collect();
    (points, indices)
}
