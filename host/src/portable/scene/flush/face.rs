//! An object's flat faces, in the world.

use super::snapshot::{FlatPiece, Placed, Snapshot, axis};
use crate::model::{Point, area, around};
use raystrip_core::internal::Form;
use raystrip_core::{Bounds, Vector};
use std::array::from_fn;

/// So many facets of a body stand for it, where trying them all against another body's would take too long.
const SAMPLES: usize = 32;

/// How far a sample may be from a plane that it lies in, in unit space. It allows for fixed point.
const COPLANAR: f64 = 1e-3;

/// A convex part of a plane.
pub struct Face<const N: usize> {
    /// Its outward unit normal in the world, and in its object's space.
    pub normal: Vector<f64, N>,
    pub own_normal: Vector<f64, N>,
    pub corners: Vec<Vector<f64, N>>,
    /// The unit normals of its sides.
    sides: Vec<Vector<f64, N>>,
    /// How thick rounding makes a patch.
    pub blur: f64,
}

impl<const N: usize> Face<N> {
    /// Takes its parts in the object's own space.
    fn new(
        object: &Placed<N>,
        own_normal: Vector<f64, N>,
        corners: &mut dyn Iterator<Item = Vector<f64, N>>,
        sides: &mut dyn Iterator<Item = Vector<f64, N>>,
    ) -> Self {
        Self {
            normal: object.gradient(own_normal).normalized(),
            own_normal,
            corners: corners.map(|corner| object.world_from_local.point(corner)).collect(),
            sides: sides.map(|side| object.gradient(side).normalized()).collect(),
            blur: 0.0,
        }
    }

    pub fn of_facet(body: &Placed<N>, &FlatPiece { corners, normal, blur }: &FlatPiece) -> Self {
        let mut sides = (0..3).map(|i| normal.cross(corners[(i + 1) % 3] - corners[i]).resized());
        let mut corners = corners.into_iter().map(Vector::resized);
        let face = Self::new(body, normal.resized(), &mut corners, &mut sides);
        Self { blur: blur / body.gradient(face.own_normal).length(), ..face }
    }

    /// Those of a box or a simplex. A box with no thickness has one.
    pub fn all_of(object: &Placed<N>) -> Vec<Self> {
        match object.form {
            Form::Box(half) => {
                let sheet = half.0.iter().position(|&side| side == 0.0);
                let face = |(across, sign): (usize, f64)| {
                    let corners = object.own_bounds().corners().enumerate();
                    let own = corners.filter(|(bits, _)| (bits >> across & 1 == 1) == (sign > 0.0));
                    let mut sides = (0..N).filter(|&i| i != across).map(axis);
                    Self::new(object, axis(across) * sign, &mut own.map(|it| it.1), &mut sides)
                };
                match sheet {
                    Some(across) => vec![face((across, 1.0))],
                    None => (0..N).flat_map(|i| [(i, 1.0), (i, -1.0)]).map(face).collect(),
                }
            }
            Form::Simplex(sizes) => {
                // The last size is zero, which gives the vertex at the origin.
                let mut corners = (0..N).map(|i| axis(i) * sizes[i]);
                let far_side = Vector(from_fn(|i| if i < N - 1 { 1.0 / sizes[i] } else { 0.0 }));
                let mut sides = (0..N - 1).map(axis).chain([far_side]);
                vec![Self::new(object, axis(N - 1), &mut corners, &mut sides)]
            }
            Form::Ball | Form::Body(_) => Vec::new(),
        }
    }

    /// The faces of a body that come within a distance of this one.
    pub fn near_ones(&self, scene: &dyn Snapshot<N>, body: &Placed<N>, distance: f64) -> Vec<Self> {
        let local_from_world = body.world_from_local.inverse();
        let corners = self.corners.iter().map(|&it| local_from_world.point(it).resized::<3>());
        let (first, region) = (corners.clone().next().unwrap_or(Vector([0.0; 3])), around(corners));
        let room: [f64; 3] = from_fn(|i| distance * body.gradient(axis(i)).length());
        let normal: [f64; 3] = from_fn(|i| body.world_from_local.vector(axis(i)).dot(self.normal));
        let is_near = |bounds: &Bounds<f64, 3>| {
            let half_depth = 0.5 * Vector(normal.map(f64::abs)).dot(bounds.size());
            (bounds.center() - first).dot(Vector(normal)).abs() <= half_depth + distance
                && (0..3).all(|i| gap(bounds, &region, i) <= room[i])
        };
        let facets = scene.facets_where(body.index, &is_near);
        facets.iter().map(|facet| Self::of_facet(body, facet)).collect()
    }

    /// The least and the most of its corners along a direction.
    pub fn range(&self, direction: Vector<f64, N>) -> [f64; 2] {
        let heights = self.corners.iter().map(|corner| corner.dot(direction));
        heights.fold([f64::MAX, f64::MIN], |[low, high], it| [low.min(it), high.max(it)])
    }

    /// The distance from its first corner to the farthest.
    pub fn width(&self) -> f64 {
        self.corners.iter().map(|&it| (it - self.corners[0]).length()).fold(0.0, f64::max)
    }

    /// Whether it shares more than a rim of this width with another face in its plane.
    pub fn overlaps(&self, other: &Self, rim: f64) -> bool {
        self.sides.iter().chain(&other.sides).all(|&side| {
            let [[low, high], [other_low, other_high]] = [self, other].map(|it| it.range(side));
            high > other_low + rim && other_high > low + rim
        })
    }
}

/// The space between two boxes along an axis. It is negative where they overlap.
pub fn gap<const N: usize>(one: &Bounds<f64, N>, other: &Bounds<f64, N>, axis: usize) -> f64 {
    (one.min[axis] - other.max[axis]).max(other.min[axis] - one.max[axis])
}

/// Facets at even steps of their summed area, so that a wide plane has some however finely it is cut.
/// Those in a plane that takes only one step are left out, and a curved body has none.
pub fn sample(facets: &[FlatPiece]) -> Vec<FlatPiece> {
    let size = |facet: &FlatPiece| area(facet.corners).length();
    let (step, mut sum) = (facets.iter().map(size).sum::<f64>() / SAMPLES as f64, 0.0_f64);
    let with_steps = facets.iter().map(|facet| {
        let before = sum.round();
        sum += size(facet) / step;
        (*facet, sum.round() - before)
    });
    let samples = Vec::from_iter(with_steps.filter(|&(_, steps)| steps > 0.0));
    let steps_in_plane = |plane: &FlatPiece| {
        let is_in = |at: &Point| (*at - plane.corners[0]).dot(plane.normal).abs() <= COPLANAR;
        samples.iter().filter(|(it, _)| it.corners.iter().all(is_in)).map(|it| it.1).sum::<f64>()
    };
    samples.iter().map(|it| it.0).filter(|facet| steps_in_plane(facet) > 1.0).collect()
}
