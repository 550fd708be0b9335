//! One patch, ready for rays, with no scene around it.

use super::solver::{Method, Radicals};
use super::{Patch, PatchRecord, Solver, parameter};
use crate::algebra::each;
use crate::error::{self, Error};
use crate::number::{Lanes, Mask, Packet, Scalar};
use crate::shape::{Goal, Hit, PieceHit, Placement, Pose, Ray, Span, cull, unit_space};
use core::hint::black_box;

/// A [`Patch`] rounded to the number type `S`, for casting rays against it alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PreparedPatch<S> {
    pub(crate) placement: Placement<S, 3>,
    pub(crate) record: PatchRecord<S>,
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
    #[inline(always)]
    pub fn nearest_hit(&self, ray: &Ray<S, 3>, solver: Solver<S>) -> Option<Hit<S, 3>> {
        // The choice is made in the caller, so that a constant solver leaves no call through a pointer.
        match solver.0 {
            Method::Stepped => self.hit_by_steps(ray),
            Method::ClosedForm(radicals) => self.hit_by_radicals(ray, radicals),
            Method::RayByRay { on_prepared, .. } => {
                on_prepared(self, ray, Span::<S>::whole((), true).far)
            }
        }
    }

    fn hit_by_steps(&self, ray: &Ray<S, 3>) -> Option<Hit<S, 3>> {
        Some(self.describe(&self.cast(ray, Span::<S>::whole((), true), Goal::Nearest, None)?))
    }

    fn hit_by_radicals(&self, ray: &Ray<S, 3>, radicals: Radicals<S>) -> Option<Hit<S, 3>> {
        let whole = Span::<S>::whole((), true);
        Some(self.describe(&self.cast(ray, whole, Goal::Nearest, Some(radicals))?))
    }

    /// Whether the ray meets the patch within a distance. It is cheaper than finding where, except
    /// with [`Solver::uniform`].
    pub fn any_hit(&self, ray: &Ray<S, 3>, within: S, solver: Solver<S>) -> bool {
        let radicals = match solver.0 {
            Method::Stepped => None,
            Method::ClosedForm(radicals) => Some(radicals),
            Method::RayByRay { on_prepared, .. } => {
                return on_prepared(self, ray, within).is_some();
            }
        };
        self.cast(ray, Span::up_to(within), Goal::Any, radicals).is_some()
    }

    #[inline(always)]
    fn cast<L: Lanes<Scalar = S, Token = ()>>(
        &self,
        ray: &Ray<S, 3>,
        span: Span<L>,
        goal: Goal,
        radicals: Option<Radicals<S>>,
    ) -> Option<PieceHit<L>> {
        // It is always upright. Saying so here lets the compiler leave out the other poses.
        let placement = Placement { pose: Pose::Upright, ..self.placement };
        let local = placement.enter(&ray.splat::<L>(()));
        let active = span.active & local.is_near & cull::within_range(&local.ray);
        if !active.any() {
            return None;
        }
        let local_span = local.ruler.local_span(&Span { active, ..span });
        let hit = self.record.meet_alone(&local.ray, &local_span, goal, radicals)?;
        Some(PieceHit { distance: local.ruler.world_distance(hit.distance).max(span.near), ..hit })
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

    pub(super) fn hit_uniformly(&self, ray: &Ray<S, 3>, within: S) -> Option<Hit<S, 3>> {
        let span = Span::up_to(S::Lockstep::splat((), within));
        let hit = self.cast(ray, span, Goal::Nearest, None)?;
        // Without `black_box`, the compiler would skip this work for a miss, which is a branch.
        let described = Some(self.describe(&hit));
        *black_box([&None, &described])[(hit.found.bits() & 1) as usize]
    }
}
