//! What the commands ask of a compiled scene, beyond its picture.

use super::check::Census;
use super::play::{Shot, Sketch};
use super::trace::{Answer, Request};
use super::worst_pixel::most_patch_tests;
use crate::cpu::SimdScalar;
use crate::error::{Error, Result};
use crate::picture::Picture;
use crate::renderer::Compiled;
use raystrip_core::{Hit, Ray, Time, Vector};

pub(crate) trait Inspect {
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
