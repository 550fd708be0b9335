//! Casts packets of rays through a scene. It finds only what was hit; `surface` adds the detail.

use super::Records;
use super::hierarchy::{Branch, Stack, Walk};
use super::object::Form;
use crate::algebra::Vector;
use crate::number::{Lanes, Mask, Scalar};
use crate::shape::{Goal, Ray, Span, primitive};

/// What each ray hit. For [`Goal::Any`], only `found` has a meaning.
#[derive(Clone, Copy)]
pub struct Contact<L: Lanes> {
    /// The lanes that hit something.
    pub found: L::Mask,
    /// How far along the ray.
    pub distance: L,
    /// The object's index, as a tag.
    pub object: L,
    /// The patch's index, as a tag, if the object is made of patches.
    pub patch: L,
    /// A patch's x and y. On other forms, the first is the distance in unit space.
    pub place: Vector<L, 2>,
}

impl<L: Lanes> Contact<L> {
    #[inline(always)]
    pub(crate) fn none(like: L) -> Self {
        let zero = like.constant(0.0);
        Self {
            found: L::mask(like.token(), false),
            distance: zero,
            object: zero,
            patch: zero,
            place: Vector([zero; 2]),
        }
    }

    /// Takes the other's hits in place of its own.
    #[inline(always)]
    pub(crate) fn take(&mut self, other: &Self) {
        self.found = self.found | other.found;
        self.distance = L::select(other.found, other.distance, self.distance);
        self.object = L::select(other.found, other.object, self.object);
        self.patch = L::select(other.found, other.patch, self.patch);
        self.place = Vector::select(other.found, other.place, self.place);
    }

    /// Takes nearer hits, and leaves in the span only what could still change the answer.
    #[inline(always)]
    fn advance(&mut self, other: &Self, span: &mut Span<L>, goal: Goal) {
        self.take(other);
        match goal {
            Goal::Nearest => span.far = L::select(other.found, other.distance, span.far),
            Goal::Any => span.active = span.active & !other.found,
        }
    }
}

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// Casts a packet of rays.
    #[inline(always)]
    pub fn cast<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        span: &Span<L>,
        goal: Goal,
    ) -> Contact<L> {
        L::outline(
            span.near.token(),
            #[inline(always)]
            || self.cast_at_objects(ray, *span, goal),
        )
    }

    #[inline(always)]
    fn cast_at_objects<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, N>,
        mut span: Span<L>,
        goal: Goal,
    ) -> Contact<L> {
        let (mut nearest, mut stack) = (Contact::none(span.near), Stack::new());
        let Some(root) = &self.root else { return nearest };
        let walk = Walk::start(self.nodes, root, ray, &span, &mut stack);
        while let Some((index, active)) = walk.next(&mut stack, &span) {
            let Some(object) = self.objects.get(index) else { break };
            let local = object.placement.enter(ray);
            let local_span = object.placement.local_span(&local, &Span { active, ..span });
            let mut contact = match &object.form {
                Form::Ball => on_primitive(primitive::hit_ball(&local.ray, &local_span)),
                Form::Box(half) => on_primitive(primitive::hit_box(half, &local.ray, &local_span)),
                Form::Simplex => on_primitive(primitive::hit_simplex(&local.ray, &local_span)),
                Form::Patches(root) if N == 3 => {
                    self.cast_at_patches(root, &local.ray.resized(), local_span, goal)
                }
                Form::Patches(_) => continue,
            };
            if contact.found.any() {
                contact.distance = object.placement.world_distance(&local, contact.distance);
                contact.object = span.near.with(S::tag(index as u32));
                nearest.advance(&contact, &mut span, goal);
            }
        }
        nearest
    }

    #[inline(always)]
    fn cast_at_patches<L: Lanes<Scalar = S>>(
        &self,
        root: &Branch<S, 3>,
        ray: &Ray<L, 3>,
        mut span: Span<L>,
        goal: Goal,
    ) -> Contact<L> {
        // A body lies within √3 of its focus. The walk also needs an end short of the largest number.
        span.far = span.far.min(span.far.constant(2.0));
        let (mut nearest, mut stack) = (Contact::none(span.near), Stack::new());
        let walk = Walk::start(self.patch_nodes, root, ray, &span, &mut stack);
        while let Some((index, active)) = walk.next(&mut stack, &span) {
            let Some(patch) = self.patches.get(index) else { break };
            if let Some(hit) = patch.intersect(ray, &Span { active, ..span }, goal, self.solver) {
                let (patch, place) = (hit.x.with(S::tag(index as u32)), Vector([hit.x, hit.y]));
                nearest.advance(
                    &Contact {
                        found: hit.found,
                        distance: hit.distance,
                        object: patch,
                        patch,
                        place,
                    },
                    &mut span,
                    goal,
                );
            }
        }
        nearest
    }
}

#[inline(always)]
fn on_primitive<L: Lanes>((found, distance): (L::Mask, L)) -> Contact<L> {
    Contact { found, distance, place: Vector([distance; 2]), ..Contact::none(distance) }
}
