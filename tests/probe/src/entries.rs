//! The calls that are counted, and whose ceilings are proved. Each says whether the ray hit.

use crate::{Case, newton};
use core::hint::black_box;
use raystrip_core::internal::{self, Goal, Method};
use raystrip_core::{PreparedPatch, Ray, Scalar, Solver};

/// One of the calls below.
pub type Entry<S> = fn(&Shot<'_, S>) -> bool;

/// A ray at a patch, both in the world and as a scene hands it to the patch's test.
pub struct Shot<'a, S> {
    patch: &'a PreparedPatch<S>,
    ray: Ray<S, 3>,
    in_unit_space: (Ray<S, 3>, [S; 2]),
}

impl<'a, S: Scalar> From<Case<'a, S>> for Shot<'a, S> {
    fn from(Case { patch, ray }: Case<'a, S>) -> Self {
        let in_unit_space = internal::in_unit_space(internal::prepared_parts(patch).0, &ray);
        Self { patch, ray, in_unit_space }
    }
}

impl<S: Scalar> Shot<'_, S> {
    /// From the ray in the world to its hit, with the normal and the parameters.
    #[inline(always)]
    fn alone(&self, solver: Solver<S>) -> bool {
        black_box(&self.patch.nearest_hit(&self.ray, solver)).is_some()
    }

    /// The function that a scene calls for each patch that it tries.
    #[inline(always)]
    fn in_scene(&self, solver: Solver<S>) -> bool {
        let (record, (ray, ends)) = (internal::prepared_parts(self.patch).1, &self.in_unit_space);
        // Hidden, so that the code for shadow rays stays in too.
        let goal = black_box(Goal::Nearest);
        let hit = match internal::method(&solver) {
            Method::RayByRay { on_record, .. } => on_record(record, ray, *ends, goal),
            _ => record.meet_in::<S>(ray, *ends, goal),
        };
        black_box(&hit).0
    }
}

/// The calls that have a ceiling in every number type, by their names.
pub fn bounded<S: Scalar>() -> [(&'static str, Entry<S>); 4] {
    [
        ("default", default),
        ("default_in_scene", default_in_scene),
        ("uniform", uniform),
        ("uniform_in_scene", uniform_in_scene),
    ]
}

#[inline(never)]
fn default<S: Scalar>(shot: &Shot<'_, S>) -> bool {
    shot.alone(Solver::stepped())
}

#[inline(never)]
fn default_in_scene<S: Scalar>(shot: &Shot<'_, S>) -> bool {
    shot.in_scene(Solver::stepped())
}

#[inline(never)]
fn uniform<S: Scalar>(shot: &Shot<'_, S>) -> bool {
    shot.alone(Solver::uniform())
}

#[inline(never)]
fn uniform_in_scene<S: Scalar>(shot: &Shot<'_, S>) -> bool {
    shot.in_scene(Solver::uniform())
}

/// By radicals, which it reaches through a pointer.
#[inline(never)]
pub fn closed_form(shot: &Shot<'_, f32>) -> bool {
    shot.alone(black_box(Solver::closed_form()))
}

/// By Newton's method to convergence.
#[inline(never)]
pub fn by_newton(shot: &Shot<'_, f32>) -> bool {
    shot.alone(black_box(newton()))
}

/// What counting itself costs.
#[inline(never)]
pub fn nothing<S>(_: &Shot<'_, S>) -> bool {
    false
}

/// A loop that only its data can end, for the proof to refuse.
#[inline(never)]
pub fn unbounded<S: Scalar>(shot: &Shot<'_, S>) -> bool {
    let mut left = shot.in_unit_space.1[1];
    while left > S::from_f64(0.001) {
        left = left * S::from_f64(0.5);
    }
    left > S::default()
}
