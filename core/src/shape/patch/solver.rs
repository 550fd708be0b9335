//! The choice of how a ray meets a patch.

use super::{PatchRecord, PreparedPatch};
use crate::algebra::Vector;
use crate::algebra::roots::Quartic;
use crate::number::{Float, Lanes, Mask, Scalar, Unchecked, outline};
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

/// A whole test of one ray in unit space, from one distance to another. It gives whether there is a
/// hit, and then its distance, x and y. Making an `Option` of those would take a branch.
pub type OnRecord<S> = fn(&PatchRecord<S>, &Ray<S, 3>, [S; 2], Goal) -> (bool, [S; 3]);

/// The nearest hit of one ray in the world, within a distance.
pub type OnPrepared<S> = fn(&PreparedPatch<S>, &Ray<S, 3>, S) -> Option<Hit<S, 3>>;

impl<S: Scalar> Solver<S> {
    /// Newton steps that stop as soon as the answer is known. It is the fastest, and runs on SIMD lanes.
    pub const fn stepped() -> Self {
        Self(Method::Stepped)
    }

    /// The stepped solver with no branch on data, for hard real time. It takes one ray at a time.
    ///
    /// An optimised [`PreparedPatch`] then runs the same instructions for every ray and every patch,
    /// hit or miss, on a processor that has floating point for `S`, or a divider for fixed point. In a
    /// scene that holds for each patch that a ray is tried against, but how many those are depends on
    /// the ray.
    pub const fn uniform() -> Self {
        Self(Method::RayByRay {
            on_record: PatchRecord::meet_in::<S::Lockstep>,
            on_prepared: PreparedPatch::hit_uniformly,
        })
    }
}

impl<S: Float> Solver<S> {
    /// Radicals, with a bounded number of polishing steps. It takes one ray at a time.
    pub const fn closed_form() -> Self {
        Self(Method::ClosedForm(Quartic::first_unit_root_by_radicals))
    }
}

impl<S: Scalar> PatchRecord<S> {
    /// Whether a scene's stepped test is a function of its own. On a small processor that costs
    /// nothing, and its ceiling can then be proved from its machine code.
    pub(super) const STANDS_APART: bool = S::IS_FIXED || cfg!(target_os = "none");

    /// Takes a scene's rays in unit space.
    #[inline(always)]
    pub(crate) fn intersect<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, 3>,
        span: &Span<L>,
        goal: Goal,
        solver: Solver<S>,
    ) -> Option<PieceHit<L>> {
        let radicals = match solver.0 {
            Method::RayByRay { on_record, .. } => {
                let (ray, span) = (*ray, *span);
                let token = span.near.token();
                return outline!(token, move || self.ray_by_ray(on_record, &ray, &span, goal));
            }
            Method::ClosedForm(radicals) if const { !S::IS_FIXED } => Some(radicals),
            _ if const { Self::STANDS_APART } => return self.meet_apart(ray, span, goal),
            _ => None,
        };
        self.meet(ray, span, goal, radicals)
    }

    /// The test of a lone patch. Floats have it inline, and fixed point shares a scene's.
    #[inline(always)]
    pub(super) fn meet_alone<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, 3>,
        span: &Span<L>,
        goal: Goal,
        radicals: Option<Radicals<S>>,
    ) -> Option<PieceHit<L>> {
        if const { S::IS_FIXED } {
            return self.meet_apart(ray, span, goal);
        }
        self.meet(ray, span, goal, radicals)
    }

    /// The stepped test as a function of its own. Every number in it is bounded.
    #[inline(never)]
    fn meet_apart<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, 3>,
        &Span { active, near, far }: &Span<L>,
        goal: Goal,
    ) -> Option<PieceHit<L>> {
        let ray = Ray { origin: ray.origin.unchecked(), direction: ray.direction.unchecked() };
        let span = Span { active, near: Unchecked(near), far: Unchecked(far) };
        let PieceHit { found, distance, x, y } = self.meet(&ray, &span, goal, None)?;
        Some(PieceHit { found, distance: distance.0, x: x.0, y: y.0 })
    }

    /// A scene's stepped test on one lane of `L`, as an [`OnRecord`].
    pub fn meet_in<L: Lanes<Scalar = S, Token = ()>>(
        &self,
        ray: &Ray<S, 3>,
        ends: [S; 2],
        goal: Goal,
    ) -> (bool, [S; 3]) {
        let [near, far] = ends.map(|end| L::splat((), end));
        let (ray, span) = (ray.splat(()), Span { active: L::mask((), true), near, far });
        let hit = match L::IS_UNIFORM {
            true => self.meet_alone(&ray, &span, goal, None),
            false => self.intersect(&ray, &span, goal, Solver::stepped()),
        };
        hit.map_or((false, [S::default(); 3]), |PieceHit { found, distance, x, y }| {
            (found.bits() != 0, [distance.lane(0), x.lane(0), y.lane(0)])
        })
    }

    /// Gives each active lane in turn to a test that takes one ray.
    #[inline(always)]
    pub(crate) fn ray_by_ray<L: Lanes<Scalar = S>>(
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
            if let (true, hit) = test(self, &ray.lane(lane), ends, goal) {
                let here = numbers.equals(zero.with(numbers.lane(lane)));
                (found, hits) =
                    (found | here, Vector::select(here, Vector(hit).splat(token), hits));
            }
        }
        let Vector([distance, x, y]) = hits;
        found.any().then_some(PieceHit { found, distance, x, y })
    }
}
