//! Triangles that stand alone, each with its corners and their normals.

use super::Tolerance;
use super::net::rounded;
use crate::model::{Corner, Mesh, Point, Polygons, corner_normals, unit};
use raystrip_core::Vector;
use std::array::from_fn;

pub struct SmoothTriangle {
    pub corners: [Point; 3],
    pub normals: [Point; 3],
}

pub fn longest_side(corners: [Point; 3]) -> f64 {
    (0..3).map(|i| (corners[i] - corners[(i + 1) % 3]).length()).fold(0.0, f64::max)
}

/// Normals on the side that a triangle is `facing`. A file may give them either way, or lying flat.
pub fn turned_to(facing: Point, normals: [Point; 3]) -> [Point; 3] {
    normals.map(|normal| match normal.dot(facing) {
        0.0 => facing,
        cosine => normal * cosine.signum(),
    })
}

pub fn corners_of(mesh: &Mesh) -> Vec<[Point; 3]> {
    mesh.faces.iter().map(|&face| mesh.corners(face)).collect()
}

/// The unit normals that each face is shaded by.
pub fn normals_of(mesh: &Mesh) -> impl Iterator<Item = [Point; 3]> {
    let normals = corner_normals(mesh, None);
    (0..mesh.faces.len()).map(move |face| from_fn(|i| unit(Vector(normals[3 * face + i]).cast())))
}

/// The mesh that some triangles make, with no more digits than the tolerance has a use for.
pub fn mesh_of(facets: &[SmoothTriangle], tolerance: Tolerance) -> Mesh {
    let mut polygons = Polygons::default();
    for SmoothTriangle { corners, normals } in facets {
        let (first, round) =
            (polygons.points.len(), |it: Point, to| Vector(it.0.map(|it| rounded(it, to))));
        polygons.points.extend(corners.map(|corner| round(corner, tolerance.length)));
        polygons.push((0..3).map(|i| Corner::with_normal(first + i, round(normals[i], 1.0))));
    }
    polygons.into_mesh()
}
