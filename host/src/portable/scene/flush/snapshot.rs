//! A scene's objects at one moment, in `f64`.

use crate::error::Result;
use crate::heap::Growing;
use crate::model::{Point, area, grid, unit};
use raystrip_core::internal::{
    FREE_FORM_CLEARANCE, Form, Pieces, Pose, Records, Sheet, items, records, rounding_scale,
    shape_of, shape_parts, transform_parts,
};
use raystrip_core::{Bounds, Scalar, Scene, Time, Transform, Vector};
use std::array::from_fn;

/// It hides the number type, so that the search is built only for each dimension.
pub trait Snapshot<const N: usize> {
    fn eye(&self) -> Vector<f64, N>;

    /// The gap between one and the next number.
    fn epsilon(&self) -> f64;

    /// What that is multiplied by to give the rounding of a number of this magnitude.
    fn rounding_scale(&self, magnitude: f64) -> f64;

    /// How far the back end may move a corner that is this far from the eye, besides rounding it.
    fn snap(&self, distance: f64) -> f64;

    /// An object, unless it has vanished.
    fn object(&self, index: usize) -> Option<Placed<N>>;

    /// The first so many objects whose boxes pass a test.
    fn objects_where(&self, passes: &dyn Fn(&Bounds<f64, N>) -> bool, most: usize) -> Vec<usize>;

    /// The flat parts of a body whose boxes, in its unit space, pass a test.
    fn facets_where(
        &self,
        index: usize,
        passes: &dyn Fn(&Bounds<f64, 3>) -> bool,
    ) -> Vec<FlatPiece>;
}

/// An object in the world.
pub struct Placed<const N: usize> {
    pub index: usize,
    pub form: Form<f64, N>,
    pub world_from_local: Transform<f64, N>,
    pub bounds: Bounds<f64, N>,
    pub is_transparent: bool,
}

/// A triangle, or half of a flat patch, in its body's unit space.
#[derive(Clone, Copy)]
pub struct FlatPiece {
    pub corners: [Point; 3],
    pub normal: Point,
    /// How thick rounding makes a patch.
    pub blur: f64,
}

impl<const N: usize> Placed<N> {
    pub fn origin(&self) -> Vector<f64, N> {
        transform_parts(&self.world_from_local).2
    }

    pub fn scale(&self) -> f64 {
        transform_parts(&self.world_from_local).1
    }

    /// The normal in the world of a plane in its own space. Its length is that space's distance from
    /// the plane for each unit of the world's.
    pub fn gradient(&self, local: Vector<f64, N>) -> Vector<f64, N> {
        let ([_, inverse], scale, ..) = transform_parts(&self.world_from_local);
        inverse.mix(local) / scale
    }

    /// The box around it in its own space.
    pub fn own_bounds(&self) -> Bounds<f64, N> {
        match self.form {
            Form::Ball => Bounds { min: Vector([-1.0; N]), max: Vector([1.0; N]) },
            Form::Box(half) => Bounds { min: -half, max: half },
            Form::Simplex(sizes) => Bounds { min: Vector([0.0; N]), max: sizes },
            Form::Body(body) => {
                Bounds { min: body.root.bounds.min.resized(), max: body.root.bounds.max.resized() }
            }
        }
    }

    /// Whether it has an inside that is more than a plane.
    pub fn is_solid(&self) -> bool {
        self.form.is_closed() && !self.own_bounds().size().0.contains(&0.0)
    }

    /// Whether a point is within its own box.
    pub fn surrounds(&self, point: Vector<f64, N>) -> bool {
        let (Bounds { min, max }, local) =
            (self.own_bounds(), self.world_from_local.inverse().point(point));
        (0..N).all(|i| (min[i]..=max[i]).contains(&local[i]))
    }

    /// Half the area of its own box. By area a long stripe is smaller than its floor, and a sheet has a size.
    pub fn area(&self) -> f64 {
        let size = self.own_bounds().size();
        let sides: [f64; N] = from_fn(|i| self.world_from_local.vector(axis(i)).length() * size[i]);
        let across = |axis| (0..N).filter(|&i| i != axis).map(|i| sides[i]).product::<f64>();
        let share = if matches!(self.form, Form::Simplex(_)) { (1..N).product() } else { 1 };
        (0..N).map(across).sum::<f64>() / share as f64
    }
}

pub fn axis<const N: usize>(index: usize) -> Vector<f64, N> {
    Vector(from_fn(|i| f64::from(i == index)))
}

pub struct Posed<'a, S, const N: usize> {
    rest: Records<'a, S, N>,
    posed: Records<'a, S, N>,
    parts: Growing<Transform<S, N>>,
    /// The share of a pixel by which corners are moved.
    snap: f64,
}

impl<'a, S: Scalar, const N: usize> Posed<'a, S, N> {
    pub fn new(
        rest: &Scene<'a, S, N>,
        posed: &Scene<'a, S, N>,
        time: Time,
        snap: f64,
    ) -> Result<Self> {
        let (rest, posed, mut parts) = (*records(rest), *records(posed), Growing::default());
        rest.rig.pose_parts(time, &mut parts)?;
        Ok(Self { rest, posed, parts, snap })
    }
}

impl<S: Scalar, const N: usize> Snapshot<N> for Posed<'_, S, N> {
    fn eye(&self) -> Vector<f64, N> {
        self.posed.eye.position.cast()
    }

    fn epsilon(&self) -> f64 {
        S::EPSILON
    }

    fn rounding_scale(&self, magnitude: f64) -> f64 {
        rounding_scale(S::from_f64(magnitude)).to_f64()
    }

    fn snap(&self, distance: f64) -> f64 {
        let Records { eye, screen, .. } = &self.posed;
        let pixels = screen.size[(screen.axes as usize).clamp(1, 3) - 1];
        let height =
            2.0 * eye.spread.to_f64() * if eye.lens().is_parallel { 1.0 } else { distance };
        self.snap * height / f64::from(pixels)
    }

    fn object(&self, index: usize) -> Option<Placed<N>> {
        let object =
            self.posed.objects.get(index).filter(|it| it.placement.pose != Pose::Vanished)?;
        let (rig, mut shape) = (&self.rest.rig, shape_of(&self.rest, index)?);
        if let Some(rider) = rig.rider_index(index) {
            shape = shape.transformed(&self.parts[rig.riders[rider].part as usize].cast());
        }
        let (form, world_from_local) = shape_parts(&shape);
        let is_transparent =
            self.rest.materials[object.material as usize].optics.transparency.positive();
        Some(Placed { index, form, world_from_local, bounds: shape.bounds(), is_transparent })
    }

    fn objects_where(&self, passes: &dyn Fn(&Bounds<f64, N>) -> bool, most: usize) -> Vec<usize> {
        let found = items(self.posed.nodes, self.posed.root.as_slice(), |it| passes(&widened(it)));
        found.map(|(index, _)| index).take(most).collect()
    }

    fn facets_where(
        &self,
        index: usize,
        passes: &dyn Fn(&Bounds<f64, 3>) -> bool,
    ) -> Vec<FlatPiece> {
        let (scene, mut facets) = (&self.rest, Vec::new());
        if const { N == 3 }
            && let Form::Body(body) = &scene.objects[index].form
        {
            for piece in scene.pieces_where(body, |it| passes(&widened(it))) {
                match body.pieces {
                    Pieces::Triangles => facets.push(FlatPiece {
                        corners: scene.triangles[piece]
                            .corners
                            .map(|at| scene.vertices[at as usize].cast()),
                        normal: unit(scene.triangles[piece].facing.cast()),
                        blur: 0.0,
                    }),
                    Pieces::Patches => {
                        let patch = scene.patches[piece].cast();
                        facets.extend(halves(&Sheet::of_patch(&patch, None), patch.clearance))
                    }
                    Pieces::FreeForms => facets.extend(halves(
                        &Sheet::FreeForm(&scene.free_forms[piece]),
                        FREE_FORM_CLEARANCE,
                    )),
                }
            }
        }
        facets
    }
}

fn widened<S: Scalar, const N: usize>(bounds: &Bounds<S, N>) -> Bounds<f64, N> {
    Bounds { min: bounds.min.cast(), max: bounds.max.cast() }
}

/// A patch as two triangles, if it is flat.
fn halves(patch: &Sheet<'_, f64>, blur: f64) -> impl Iterator<Item = FlatPiece> + use<> {
    let at = |[u, v]: [f64; 2]| patch.point([2.0 * u - 1.0, 2.0 * v - 1.0]);
    let [a, b, c, d] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(at);
    let normal = unit(area([a, b, c]) + area([a, c, d]));
    let is_flat = grid(3).all(|place| (at(place) - a).dot(normal).abs() <= blur);
    let normal = normal * normal.dot(patch.normal([0.0; 2])).signum();
    let both = [[a, b, c], [a, c, d]].map(|corners| FlatPiece { corners, normal, blur });
    both.into_iter().filter(move |_| is_flat)
}
