//! One patch, ready for rays, with no scene around it.

use super::solver::Method;
use super::{Patch, PatchRecord, Solver, parameter};
use crate::algebra::each;
use crate::error::{self, Error};
use crate::number::{Float, Lanes, Lockstep, Scalar};
use crate::shape::{Goal, Hit, PieceHit, Placement, Pose, Ray, Span, cull, unit_space};
use core::hint::{black_box, select_unpredictable};

/// A [`Patch`] rounded to the number type `S`, for casting rays against it alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PreparedPatch<S> {
    placement: Placement<S, 3>,
    record: PatchRecord<S>,
}

impl Patch {
    /// Makes the patch ready for rays in the number type `S`.
    ///
    /// # Errors
    /// The patch is too far out, too small or too steep for `S`.
    pub fn prepare<S: Scalar>(&self) -> Result<PreparedPatch<S>, Error> {
        let world_from_local = unit_space(self.focus(), self.bounds_from_focus().reach());
        let reach = self.bounds().including(self.focus()).reach();
        error::in_range::<S>("the patch's farthest coordinate", reach, 0.0, S::WORLD)?;
        Placement::<S, 3>::check(world_from_local.scale, 1.0)?;
        Ok(PreparedPatch {
            placement: Placement::new(&world_from_local.cast()),
            record: PatchRecord::new(self, self.focus(), world_from_local.scale)?,
        })
    }
}

impl<S: Scalar> PreparedPatch<S> {
    /// The ray's first meeting with the patch, from either side.
    pub fn nearest_hit(&self, ray: &Ray<S, 3>, solver: Solver<S>) -> Option<Hit<S, 3>> {
        let whole = Span::<S>::whole((), true);
        match solver.method() {
            Method::RayByRay { on_prepared, .. } => on_prepared(self, ray, whole.far),
            _ => Some(self.describe(&self.cast(ray, whole, Goal::Nearest, solver)?)),
        }
    }

    /// Whether the ray meets the patch within a distance. It is cheaper than finding where, except
    /// with [`Solver::uniform`].
    pub fn any_hit(&self, ray: &Ray<S, 3>, within: S, solver: Solver<S>) -> bool {
        match solver.method() {
            Method::RayByRay { on_prepared, .. } => on_prepared(self, ray, within).is_some(),
            _ => self.cast(ray, Span::up_to(within), Goal::Any, solver).is_some(),
        }
    }

    #[inline(always)]
    fn cast<L: Lanes<Scalar = S, Token = ()>>(
        &self,
        ray: &Ray<S, 3>,
        span: Span<L>,
        goal: Goal,
        solver: Solver<S>,
    ) -> Option<PieceHit<L>> {
        // It is always upright. Saying so here lets the compiler leave out the other poses.
        let placement = Placement { pose: Pose::Upright, ..self.placement };
        let local = placement.enter(&ray.splat::<L>(()));
        if cull::is_too_far_off(&local.ray) {
            return None;
        }
        let hit = self.record.intersect(&local.ray, &local.span(&span), goal, solver)?;
        Some(PieceHit { distance: local.world_distance(hit.distance).max(span.near), ..hit })
    }

    #[inline(always)]
    fn describe<L: Lanes<Scalar = S>>(&self, hit: &PieceHit<L>) -> Hit<S, 3> {
        // Its unit space is not turned, so a normal there is one in the world.
        let normal = self.record.normal(hit.x, hit.y);
        Hit {
            distance: hit.distance.lane(0),
            normal: each!(i => normal[i].lane(0)),
            uv: [parameter(hit.x).lane(0), parameter(hit.y).lane(0)],
            object: 0,
        }
    }
}

impl<S: Float> PreparedPatch<S> {
    pub(super) fn hit_uniformly(&self, ray: &Ray<S, 3>, within: S) -> Option<Hit<S, 3>> {
        let hit =
            self.cast(ray, Span::up_to(Lockstep(within)), Goal::Nearest, Solver::stepped())?;
        // Without `black_box`, the compiler would skip this work for a miss, which is a branch.
        let described = black_box(Some(self.describe(&hit)));
        *select_unpredictable(hit.found.0, &described, &None)
    }
}
