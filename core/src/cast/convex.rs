//! Casts a ray at a ball, a box or a simplex.

use super::Contact;
use crate::number::{Lanes, Mask};
use crate::records::{Form, Object};
use crate::shape::primitive::{Ball, Convex, Cuboid, Simplex};
use crate::shape::{Goal, LocalRay, Ray, Span};
use core::convert::identity;

#[inline(always)]
pub fn on_ball<L: Lanes, const N: usize>(
    LocalRay { ray, is_near, ruler }: &LocalRay<L, N>,
    span: &Span<L>,
    goal: Goal,
) -> Option<Contact<L, N>> {
    on_convex(
        &Ball,
        (*is_near, ray),
        #[inline(always)]
        |along| ruler.world_distance(along),
        span,
        goal,
    )
}

/// The hits on a box or a simplex.
#[inline(always)]
pub fn on_flat<L: Lanes, const N: usize>(
    object: &Object<L::Scalar, N>,
    ray: &Ray<L, N>,
    span: &Span<L>,
    goal: Goal,
) -> Option<Contact<L, N>> {
    let (is_there, ray) = &object.placement.turned(ray);
    match &object.form {
        Form::Box(half) => on_convex(&Cuboid(half), (*is_there, ray), identity, span, goal),
        Form::Simplex(sizes) => on_convex(&Simplex(sizes), (*is_there, ray), identity, span, goal),
        Form::Ball | Form::Body(_) => None,
    }
}

/// Takes rays in the shape's space, with the lanes that may meet it and the way back to the world's
/// distances. Shapes are two-sided: a ray that starts inside hits on its way out.
#[inline(always)]
fn on_convex<L: Lanes, const N: usize>(
    shape: &impl Convex<L, N>,
    (may_meet, ray): (L::Mask, &Ray<L, N>),
    world_distance: impl Fn(L) -> L,
    span: &Span<L>,
    goal: Goal,
) -> Option<Contact<L, N>> {
    let (crosses, entry) = shape.entry(ray);
    let crosses = crosses & may_meet;
    if !(span.active & crosses).any() {
        return None;
    }
    let (mut along, mut distance) = (entry, world_distance(entry));
    let inside = distance.below(span.near);
    if inside.any() {
        let exit = shape.exit(ray, entry);
        along = L::select(inside, exit, entry);
        distance = L::select(inside, world_distance(exit), distance);
    }
    let (found, mut place) = (crosses & span.holds(distance), ray.origin);
    if goal == Goal::Nearest && found.any() {
        place =
            shape.place(ray.origin.unchecked_along(ray.direction, along), ray.direction, inside);
    }
    Some(Contact { found, distance, place, ..Contact::none(distance) })
}
