//! What the commands ask of a compiled scene, beyond its picture.

use super::check::Census;
use super::play::{Shot, Sketch};
use super::table::Request;
use super::trace::Answer;
use super::worst_pixel::most_patch_tests;
use crate::error::{Error, Result};
use crate::render::cpu::SimdScalar;
use crate::render::picture::Picture;
use crate::render::renderer::{Compiled, Renderer};
use crate::scene::{DIMENSIONS, in_dimension};
use raystrip_core::{Fixed, Hit, Ray, Time, Vector};
use std::any::Any;

/// A renderer's scene, whichever of its types it has.
pub fn inspect(renderer: &Renderer) -> &dyn Inspect {
    fn in_scalar<S: SimdScalar>(compiled: &dyn Any) -> Option<&dyn Inspect> {
        DIMENSIONS.into_iter().find_map(|dimensions| {
            in_dimension!(dimensions, |N| {
                compiled.downcast_ref::<Compiled<S, N>>().map(|compiled| compiled as &dyn Inspect)
            })
        })
    }
    [in_scalar::<f32>, in_scalar::<f64>, in_scalar::<Fixed>]
        .iter()
        .find_map(|downcast| downcast(&*renderer.compiled))
        .expect("a renderer has one of these number types")
}

pub trait Inspect {
    fn census(&self) -> Census;

    /// The most patch tests that a pixel takes at a moment, if they can be counted.
    fn most_patch_tests(&self, time: Time) -> Result<Option<u64>>;

    /// The picture that the simulator asks for.
    fn shoot(&self, shot: &Shot) -> Result<Picture>;

    /// The outlines for the simulator's map.
    fn sketch(&self, shot: &Shot) -> Result<Sketch>;

    /// Each ray's nearest hit. `blame` places the error of a ray that cannot be cast.
    fn trace(
        &self,
        time: Time,
        rays: &[Request],
        blame: &dyn Fn(&Request, Error) -> Error,
    ) -> Result<Vec<Option<Answer>>>;
}

impl<S: SimdScalar, const N: usize> Inspect for Compiled<S, N> {
    fn census(&self) -> Census {
        Census::of(&self.stored.scene())
    }

    fn most_patch_tests(&self, time: Time) -> Result<Option<u64>> {
        self.posed(time, |scene| Ok(most_patch_tests(scene)))
    }

    fn shoot(&self, shot: &Shot) -> Result<Picture> {
        self.posed(shot.time, |scene| self.engine.render(&shot.applied_to(&scene), &|_| {}))
    }

    fn sketch(&self, shot: &Shot) -> Result<Sketch> {
        self.posed(shot.time, |scene| Ok(Sketch::of(&shot.applied_to(&scene))))
    }

    fn trace(
        &self,
        time: Time,
        requests: &[Request],
        blame: &dyn Fn(&Request, Error) -> Error,
    ) -> Result<Vec<Option<Answer>>> {
        let part = |numbers: &[f64]| Vector::<f64, N>(std::array::from_fn(|axis| numbers[axis]));
        let ray = |request: &Request| {
            Ray::new(part(&request.origin), part(&request.direction))
                .map_err(|cause| blame(request, cause.into()))
        };
        let rays = requests.iter().map(ray).collect::<Result<Vec<_>>>()?;
        let hits = self.posed(time, |scene| self.engine.trace(&scene, &rays))?;
        let answer = |request: &Request, hit: Hit<S, N>| Answer {
            t: hit.distance.to_f64()
                / request.direction.iter().fold(0.0, |length, part| part.hypot(length)),
            uv: hit.uv.map(S::to_f64),
            normal: hit.normal.cast().0.to_vec(),
            object: hit.object,
        };
        Ok(requests
            .iter()
            .zip(hits)
            .map(|(request, hit)| hit.map(|hit| answer(request, hit)))
            .collect())
    }
}
