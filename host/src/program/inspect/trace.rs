//! A table's rays, cast in whichever number type and dimension the scene has.

use crate::error::{Error, Result};
use crate::render::cpu::SimdScalar;
use crate::render::renderer::{Compiled, Renderer, on_compiled};
use crate::table::rays::Request;
use raystrip_core::{Ray, Time};

pub struct Answer {
    /// In lengths of the direction given.
    pub t: f64,
    pub uv: [f64; 2],
    pub normal: Vec<f64>,
    pub object: usize,
}

/// Places the error of a ray that cannot be cast.
type Blame<'a> = &'a dyn Fn(&Request, Error) -> Error;

/// Each ray's nearest hit at a moment. Origins are in the file's own coordinates.
pub fn trace(
    renderer: &Renderer,
    time: Time,
    mut rays: Vec<Request>,
    blame: Blame<'_>,
) -> Result<Vec<Option<Answer>>> {
    for ray in &mut rays {
        ray.origin.iter_mut().zip(renderer.origin.0).for_each(|(part, origin)| *part -= origin);
    }
    let mut answers = on_compiled!(renderer, |compiled| cast(compiled, time, &rays, blame))?;
    for (answer, ray) in answers.iter_mut().zip(&rays) {
        let length = ray.direction.iter().fold(0.0, |length, part| part.hypot(length));
        answer.iter_mut().for_each(|answer| answer.t /= length);
    }
    Ok(answers)
}

/// Distances are in the scene's units.
fn cast<S: SimdScalar, const N: usize>(
    compiled: &Compiled<S, N>,
    time: Time,
    requests: &[Request],
    blame: Blame<'_>,
) -> Result<Vec<Option<Answer>>> {
    let (mut rays, mut answers) = (Vec::new(), Vec::new());
    let point = |numbers: &[f64]| -> [f64; N] { std::array::from_fn(|axis| numbers[axis]) };
    for request in requests {
        let ray = Ray::new(point(&request.origin), point(&request.direction));
        rays.push(ray.map_err(|cause| blame(request, cause.into()))?);
    }
    for hit in compiled.posed(time, |scene| compiled.engine.trace(&scene, &rays))? {
        answers.push(hit.map(|hit| Answer {
            t: hit.distance.to_f64(),
            uv: hit.uv.map(S::to_f64),
            normal: hit.normal.cast().0.to_vec(),
            object: hit.object,
        }));
    }
    Ok(answers)
}
