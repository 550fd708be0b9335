//! A mesh that is visible whole from one point: where that point is, and what is seen from it.

use super::deepest::{Plane, deepest_point};
use super::near;
use super::orientation::{flips, sign};
use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::model::{Mesh, Point, area, triangles};
use raystrip_core::{
    Bounds, Camera, Hit, Material, Ray, SceneBuilder, Screen, Shading, StoredScene, Vector,
};
use std::array::from_fn;

/// A face this thin, or a focus this near a face, as a share of the mesh's size, is lost in rounding.
const THINNEST: f64 = 1e-5;

pub struct Star<'a> {
    pub focus: Point,
    /// Half of the size of the mesh's box.
    pub half: Point,
    mesh: &'a Mesh,
    stored: StoredScene<f64, 3, Heap>,
}

impl<'a> Star<'a> {
    pub fn new(mesh: &'a Mesh, bounds: Bounds<f64, 3>) -> Result<Self> {
        let (middle, half) = (bounds.center(), bounds.size() * 0.5);
        if half.0.iter().any(|&side| side < THINNEST * half.length()) {
            return Err(not_a_star("it is flat, and so has no inside".into()));
        }
        let planes = planes(mesh, |point| Vector(from_fn(|i| (point[i] - middle[i]) / half[i])));
        let deepest = deepest_point(&planes, THINNEST).map_err(|[one, other]| {
            let place = |plane: Plane| near(mesh.corners(mesh.faces[plane.face])[0]);
            not_a_star(format!(
                "no point inside it sees all of it, such as both the face {} and the one {}",
                place(one),
                place(other)
            ))
        })?;
        let focus = toward_the_middle(&planes, deepest);

        let mut builder = SceneBuilder::new(Shading::phong())?;
        let shape = builder.add_mesh(triangles(mesh, None))?;
        let material = builder.add_material(Material::new([0; 3]))?;
        builder.add_object(&shape, material)?;
        let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1])?)?;
        Ok(Self { focus: middle + Vector(from_fn(|i| focus[i] * half[i])), half, mesh, stored })
    }

    /// What a line of sight meets.
    pub fn look(&self, sight: Point) -> Result<Hit<f64, 3>> {
        self.stored.scene().nearest_hit(&Ray::new(self.focus, sight)?).ok_or_else(|| {
            let facing = |point: &Point| (*point - self.focus).normalized().dot(sight);
            let rim =
                self.mesh.open_corners().max_by(|one, other| facing(one).total_cmp(&facing(other)));
            not_a_star(format!("it has a hole {}", near(rim.unwrap_or(self.focus + sight))))
        })
    }
}

fn not_a_star(cause: String) -> Error {
    Error::new(cause).with_help("a mesh is fitted only if it is closed, and visible whole from a point inside it; any mesh can be rendered as it is")
}

fn edges([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The faces' planes, in the space where the mesh's box is the cube from −1 to 1.
fn planes(mesh: &Mesh, in_cube: impl Fn(Point) -> Point) -> Vec<Plane> {
    let corners = |face: usize| mesh.corners(mesh.faces[face]).map(&in_cube);
    let rims: Vec<_> = mesh.faces.iter().map(|&face| edges(face)).collect();
    let cone = |&(face, is_flipped): &(usize, bool)| {
        sign(is_flipped) * area(corners(face)).dot(corners(face)[0])
    };
    let plane = |(face, is_flipped)| {
        let corners @ [a, b, c] = corners(face);
        let (area, longest) = (area(corners), (b - a).length().max((c - a).length()));
        let normal = area.normalized() * sign(is_flipped);
        (area.length() > THINNEST * longest).then(|| Plane { normal, offset: normal.dot(a), face })
    };
    flips(&rims, |part| part.iter().map(cone).sum())
        .into_iter()
        .enumerate()
        .filter_map(plane)
        .collect()
}

/// The point nearest the box's middle, on the way there, that is still nearly as deep. Many points
/// may be equally deep, and the middle gives the most even patches.
fn toward_the_middle(planes: &[Plane], deepest: Point) -> Point {
    let enough = 0.9 * planes.iter().map(|plane| plane.depth_of(deepest)).fold(f64::MAX, f64::min);
    let shallow = planes.iter().filter(|plane| plane.offset < enough);
    let shares =
        shallow.map(|plane| (enough - plane.offset) / (plane.depth_of(deepest) - plane.offset));
    deepest * shares.fold(0.0, f64::max)
}
