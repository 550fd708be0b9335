//! A mesh that is visible whole from one point: where that point is, and what is seen from it.

use super::deepest::deepest_point;
use crate::error::Result;
use crate::fit::plane::Plane;
use crate::fit::thickness::scene_of;
use crate::heap::Heap;
use crate::model::{Mesh, Point, area, around};
use raystrip_core::{Hit, Ray, StoredScene, Vector};
use std::array::from_fn;

/// A face this thin, or a focus this near a face, as a share of the mesh's size, is lost in rounding.
const THINNEST: f64 = 1e-5;

pub struct Star {
    pub focus: Point,
    /// Half of the size of the mesh's box.
    pub half: Point,
    stored: StoredScene<f64, 3, Heap>,
}

impl Star {
    /// Takes a mesh that faces outwards. None if it is open, or no point inside it sees all of it.
    pub fn new(mesh: &Mesh) -> Result<Option<Self>> {
        let bounds = around(mesh.points.iter().copied());
        let (middle, half) = (bounds.center(), bounds.size() * 0.5);
        if half.0.iter().any(|&side| side < THINNEST * half.length()) || !mesh.is_closed() {
            return Ok(None);
        }
        let planes = planes(mesh, |point| Vector(from_fn(|i| (point[i] - middle[i]) / half[i])));
        let Some(deepest) = deepest_point(&planes, THINNEST) else { return Ok(None) };
        let focus = toward_the_middle(&planes, deepest);

        let stored = scene_of(mesh, None)?;
        Ok(Some(Self { focus: middle + Vector(from_fn(|i| focus[i] * half[i])), half, stored }))
    }

    /// What a line of sight meets.
    pub fn look(&self, sight: Point) -> Option<Hit<f64, 3>> {
        self.stored.scene().nearest_hit(&Ray::new(self.focus, sight).ok()?)
    }
}

/// The faces' planes, in the space where the mesh's box is the cube from −1 to 1.
fn planes(mesh: &Mesh, in_cube: impl Fn(Point) -> Point) -> Vec<Plane> {
    let plane = |&face: &[u32; 3]| {
        let corners @ [a, b, c] = mesh.corners(face).map(&in_cube);
        let (area, longest) = (area(corners), (b - a).length().max((c - a).length()));
        (area.length() > THINNEST * longest).then(|| Plane::through(a, -area.normalized()))
    };
    mesh.faces.iter().filter_map(plane).collect()
}

/// The point nearest the box's middle, on the way there, that is still nearly as deep. Many points
/// may be equally deep, and the middle gives the most even patches.
fn toward_the_middle(planes: &[Plane], deepest: Point) -> Point {
    let enough = 0.9 * planes.iter().map(|plane| plane.depth(deepest)).fold(f64::MAX, f64::min);
    let depths = planes.iter().map(|plane| [Vector([0.0; 3]), deepest].map(|it| plane.depth(it)));
    let shallow = depths.filter(|&[middle, _]| middle < enough);
    let shares = shallow.map(|[middle, deepest]| (enough - middle) / (deepest - middle));
    deepest * shares.fold(0.0, f64::max)
}
