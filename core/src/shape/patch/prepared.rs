//! One patch, ready for rays, with no scene around it.

use super::{Patch, PatchRecord, Solver, parameter};
use crate::error::{self, Error};
use crate::number::Scalar;
use crate::shape::{Goal, Hit, PieceHit, Placement, Ray, Span, unit_space};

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
        error::in_range::<S>(
            "the patch's farthest coordinate",
            self.bounds().including(self.focus()).reach(),
            0.0,
            S::WORLD,
        )?;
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
        let PieceHit { distance, x, y, .. } =
            self.cast(ray, Span::whole((), true), Goal::Nearest, solver)?;
        let normal = self.placement.world_normal(self.record.normal(x, y));
        Some(Hit { distance, normal, uv: [parameter(x), parameter(y)], object: 0 })
    }

    /// Whether the ray meets the patch within a distance. It is cheaper than finding where.
    pub fn any_hit(&self, ray: &Ray<S, 3>, within: S, solver: Solver<S>) -> bool {
        self.cast(
            ray,
            Span { far: within, ..Span::whole((), within >= S::default()) },
            Goal::Any,
            solver,
        )
        .is_some()
    }

    fn cast(
        &self,
        ray: &Ray<S, 3>,
        span: Span<S>,
        goal: Goal,
        solver: Solver<S>,
    ) -> Option<PieceHit<S>> {
        let local = self.placement.enter(ray);
        // Fixed point saturates on a ray that passes far off, so those are turned away first.
        if local.ray.origin.reach() > S::from_f64(2.0) {
            return None;
        }
        let hit = self.record.intersect(&local.ray, &local.span(&span), goal, solver)?;
        Some(PieceHit { distance: local.world_distance(hit.distance).max(span.near), ..hit })
    }
}
