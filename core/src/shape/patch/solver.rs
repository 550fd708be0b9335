//! The choice of how a ray meets a patch.

use super::{PatchRecord, PreparedPatch};
use crate::algebra::Vector;
use crate::algebra::roots::Quartic;
use crate::number::{Float, Lanes, Lockstep, Mask, Scalar};
use crate::shape::{Goal, Hit, PieceHit, Ray, Span};

/// How the quartic between a ray and a patch is solved. Each way's work is bounded.
///
/// ```
/// use raystrip_core::{Frustum, Patch, Ray, Solver};
///
/// let frustum = Frustum::new([0.0; 3], [-1.0, -1.0, 1.0], [1.0, -1.0, 1.0], [-1.0, 1.0, 1.0])?;
/// let patch = Patch::from_net(frustum, [[0.5; 4]; 4])?.prepare::<f32>()?;
/// let ray = Ray::new([0.3, 0.2, 5.0], [0.0, 0.0, -1.0])?;
/// for solver in [Solver::stepped(), Solver::uniform(), Solver::closed_form()] {
///     assert!((patch.nearest_hit(&ray, solver).unwrap().distance - 3.0).abs() < 1e-5);
/// }
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Solver<S>(pub(crate) Method<S>);

/// The rarer solvers are function pointers, so that a program which never asks for one does not link it.
#[derive(Clone, Copy, Debug)]
pub enum Method<S> {
    /// Newton steps, on a scalar or on SIMD lanes.
    Stepped,
    /// Radicals on each quartic.
    ClosedForm(Radicals<S>),
    /// A function that does the whole test, for one ray at a time.
    RayByRay {
        /// For a patch in a scene.
        on_record: OnRecord<S>,
        /// For a patch alone.
        on_prepared: OnPrepared<S>,
    },
}

/// The first root in [0, 1] of a quartic that starts above zero, given what counts as zero.
pub type Radicals<S> = fn(&Quartic<S>, S) -> Option<S>;

/// A whole test of one ray in unit space, from one distance to another. A hit is its distance, x and y.
pub type OnRecord<S> = fn(&PatchRecord<S>, &Ray<S, 3>, [S; 2], Goal) -> Option<[S; 3]>;

/// The nearest hit of one ray in the world, within a distance.
pub type OnPrepared<S> = fn(&PreparedPatch<S>, &Ray<S, 3>, S) -> Option<Hit<S, 3>>;

impl<S: Scalar> Solver<S> {
    /// Newton steps that stop as soon as the answer is known. It is the fastest, and runs on SIMD lanes.
    pub const fn stepped() -> Self {
        Self(Method::Stepped)
    }

    /// Fixed point has only the stepped solver. Saying so lets the compiler leave out the others.
    #[inline(always)]
    pub(crate) fn method(self) -> Method<S> {
        if S::IS_FIXED { Method::Stepped } else { self.0 }
    }
}

impl<S: Float> Solver<S> {
    /// The stepped solver with no branch on data, for hard real time. It takes one ray at a time.
    ///
    /// On a processor with floating point for `S`, an optimised [`PreparedPatch`] then runs the same
    /// instructions for every ray and every patch, hit or miss. In a scene that holds for each patch
    /// that a ray is tried against, but how many those are depends on the ray.
    pub const fn uniform() -> Self {
        Self(Method::RayByRay {
            on_record: PatchRecord::meet_in::<Lockstep<S>>,
            on_prepared: PreparedPatch::hit_uniformly,
        })
    }

    /// Radicals, with a bounded number of polishing steps. It takes one ray at a time.
    pub const fn closed_form() -> Self {
        Self(Method::ClosedForm(Quartic::first_unit_root_by_radicals))
    }
}

impl<S: Scalar> PatchRecord<S> {
    /// The stepped solver on one lane of `L`, as an [`OnRecord`].
    pub fn meet_in<L: Lanes<Scalar = S, Token = ()>>(
        &self,
        ray: &Ray<S, 3>,
        ends: [S; 2],
        goal: Goal,
    ) -> Option<[S; 3]> {
        let [near, far] = ends.map(|end| L::splat((), end));
        let span = Span { active: L::mask((), true), near, far };
        let hit = self.intersect(&ray.splat(()), &span, goal, Solver::stepped())?;
        (hit.found.bits() != 0).then_some([hit.distance.lane(0), hit.x.lane(0), hit.y.lane(0)])
    }

    /// Gives each active lane in turn to a test that takes one ray.
    #[inline(always)]
    pub(super) fn ray_by_ray<L: Lanes<Scalar = S>>(
        &self,
        test: OnRecord<S>,
        ray: &Ray<L, 3>,
        span: &Span<L>,
        goal: Goal,
    ) -> Option<PieceHit<L>> {
        let (token, zero) = (span.near.token(), span.near.constant(0.0));
        let numbers = L::from_fn(token, |lane| S::from_int(lane as i32));
        let (mut found, mut hits) = (L::mask(token, false), Vector([zero; 3]));
        for lane in (0..L::WIDTH).filter(|lane| span.active.bits() >> lane & 1 == 1) {
            let ends = [span.near.lane(lane), span.far.lane(lane)];
            if let Some(hit) = test(self, &ray.lane(lane), ends, goal) {
                let here = numbers.equals(zero.with(numbers.lane(lane)));
                (found, hits) =
                    (found | here, Vector::select(here, Vector(hit).splat(token), hits));
            }
        }
        let Vector([distance, x, y]) = hits;
        found.any().then_some(PieceHit { found, distance, x, y })
    }
}
