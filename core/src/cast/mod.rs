//! Casts a ray through a scene. It finds only what was hit; `surface` adds the detail.

mod bodies;
mod convex;
mod detail;
mod optics;
mod surface;

pub use convex::{on_ball, on_flat};
pub use detail::{Detail, pieces_of};
pub use optics::{Matter, facets_at, matter_at, piece_normal};
pub use surface::{Surface, detail_at, painted, surface_at, view_for_lights};

use crate::algebra::Vector;
use crate::hierarchy::walk;
use crate::number::fixed_or_float::outline_if_fixed;
use crate::number::{Lanes, Mask, Precision, Scalar, outline};
use crate::records::{Body, Form, Object, Records};
use crate::shape::{Goal, Hit, LocalRay, Ray, Span, cull};
use bodies::cast_at_body;

/// What each ray hit. For [`Goal::Any`], only `found` has a meaning.
#[derive(Clone, Copy)]
pub struct Contact<L: Lanes, const N: usize> {
    /// The lanes that hit something.
    pub found: L::Mask,
    /// How far along the ray.
    pub distance: L,
    /// The object's index, as a tag.
    pub object: L,
    /// The piece's index, as a tag, if the object is a body.
    pub piece: L,
    /// A piece's x and y, a box's normal, or a ball's or a simplex's point, each in its own space.
    pub place: Vector<L, N>,
}

impl<L: Lanes, const N: usize> Contact<L, N> {
    #[inline(always)]
    pub(crate) fn none(like: L) -> Self {
        let zero = like.constant(0.0);
        Self {
            found: L::mask(like.token(), false),
            distance: zero,
            object: zero,
            piece: zero,
            place: Vector([zero; N]),
        }
    }

    /// Takes a lone ray's nearer hit, and leaves in the span only what could still change the answer.
    #[inline(always)]
    fn advance(&mut self, other: &Self, span: &mut Span<L>, goal: Goal) {
        if other.found.any() {
            match goal {
                Goal::Nearest => (*self, span.far) = (*other, other.distance),
                Goal::Any => (self.found, span.active) = (other.found, !other.found),
            }
        }
    }
}

/// The object that each ray starts from, and how far the ray goes before that object can stop it.
#[derive(Clone, Copy)]
pub struct Departure<L: Lanes> {
    /// The object's index, as a tag.
    pub object: L,
    pub near: L,
    /// The lanes that start on its outer side.
    pub is_outside: L::Mask,
}

impl<L: Lanes> Departure<L> {
    /// For rays that start from no object: no tag is negative.
    #[inline(always)]
    pub fn nowhere(span: &Span<L>) -> Self {
        Self { object: span.near.constant(-1.0), near: span.near, is_outside: span.active }
    }

    /// Whether these are shadow rays, and an object lets them through.
    #[inline(always)]
    pub fn passes<const N: usize>(
        &self,
        scene: &Records<'_, L::Scalar, N>,
        object: &Object<L::Scalar, N>,
        goal: Goal,
    ) -> bool {
        scene.is_shadowless(object) && goal == Goal::Any && (!self.object.negative()).any()
    }

    /// The rays' span for an object, and the lanes that start from its outer side.
    #[inline(always)]
    pub fn stretch_for(&self, index: usize, span: &Span<L>) -> (Span<L>, L::Mask) {
        let is_left = self.object.equals(self.object.with(L::Scalar::tag(index as u32)));
        (
            Span { near: L::select(is_left, self.near, span.near), ..*span },
            is_left & self.is_outside,
        )
    }
}

/// Casts a ray.
#[inline(always)]
pub fn cast<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    span: &Span<L>,
    goal: Goal,
) -> Contact<L, N> {
    cast_from(scene, Departure::nowhere(span), ray, span, goal)
}

/// The same as a function of its own, which lanes of every width share.
#[inline(never)]
pub fn cast_alone<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    departure: Departure<S>,
    ray: &Ray<S, N>,
    span: &Span<S>,
    goal: Goal,
) -> Contact<S, N> {
    cast_from(scene, departure, ray, span, goal)
}

/// One ray's nearest hit.
#[inline(always)]
pub fn nearest_hit<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    ray: &Ray<S, N>,
) -> Option<Hit<S, N>> {
    let contact = cast(scene, ray, &Span::whole((), true), Goal::Nearest);
    contact.found.then(|| {
        let Detail { normal, uv: Vector(uv), .. } = detail_at(scene, &contact, Some(ray.direction));
        Hit { distance: contact.distance, normal, uv, object: contact.object.untag() as usize }
    })
}

/// Whether a ray meets anything.
#[inline(always)]
pub fn is_blocked<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    departure: Departure<L>,
    ray: &Ray<L, N>,
    span: &Span<L>,
) -> L::Mask {
    cast_from(scene, departure, ray, span, Goal::Any).found
}

/// Casts a ray that starts on a surface.
#[inline(always)]
pub fn cast_from<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    departure: Departure<L>,
    ray: &Ray<L, N>,
    span: &Span<L>,
    goal: Goal,
) -> Contact<L, N> {
    let Some(root) = &scene.root else { return Contact::none(span.near) };
    let is_left_behind = span.far.below(departure.near).any();
    let skipped =
        if is_left_behind { departure.object.lane(0).untag() as usize } else { usize::MAX };
    let shortlist = cull::shortlist(scene.coarse_boxes, ray, span.far, skipped);
    if shortlist == Some(0) {
        return Contact::none(span.near);
    }
    let (mut span, token) = (*span, span.near.token());
    if let Some(mut items) = shortlist {
        let (mut nearest, mut index) = (Contact::none(span.near), 0);
        while items != 0 && span.active.any() {
            if items & 1 == 1 {
                let stretch = departure.stretch_for(index, &span);
                try_object(scene, (index, &departure), stretch, ray, &mut span, goal, &mut nearest);
            }
            (items, index) = (items >> 1, index + 1);
        }
        return nearest;
    }
    outline!(token, move || {
        // Declared inside the closure, since a `select` into captured memory is a masked store, which
        // is slow on AMD's cores.
        let mut nearest = Contact::none(span.near);
        walk(
            (scene.nodes, root),
            ray,
            span,
            #[inline(always)]
            |leaf, span| {
                let index = leaf.index();
                let (mut stretch, is_leaving) = departure.stretch_for(index, span);
                stretch.active = stretch.near.at_most(span.far);
                if stretch.active.any() {
                    try_object(
                        scene,
                        (index, &departure),
                        (stretch, is_leaving),
                        ray,
                        span,
                        goal,
                        &mut nearest,
                    );
                }
            },
        );
        nearest
    })
}

/// Takes the hits on one object within a stretch of the span, if they are nearer.
#[inline(always)]
fn try_object<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (index, departure): (usize, &Departure<L>),
    (stretch, is_leaving): (Span<L>, L::Mask),
    ray: &Ray<L, N>,
    span: &mut Span<L>,
    goal: Goal,
    nearest: &mut Contact<L, N>,
) {
    let Some(object) = scene.objects.get(index) else { return };
    span.near.note_read(object);
    if departure.passes(scene, object, goal) {
        return;
    }
    outline_if_fixed!(span.near.token(), || {
        let contact = if object.form.is_flat() {
            on_flat(object, ray, &stretch, goal)
        } else {
            let local = object.placement.enter(ray);
            match &object.form {
                Form::Body(body) if const { N == 3 } => {
                    let Some(inside) = span_in_body(body, &local, (stretch, is_leaving)) else {
                        return;
                    };
                    let contact = cast_at_body(scene, body, &local.ray.resized(), inside, goal);
                    Some(Contact {
                        distance: local.ruler.world_distance(contact.distance).max(span.near),
                        ..contact
                    })
                }
                _ => on_ball(&local, &stretch, goal),
            }
        };
        if let Some(contact) = contact {
            let object = span.near.with(L::Scalar::tag(index as u32));
            nearest.advance(&Contact { object, ..contact }, span, goal);
        }
    });
}

/// A stretch of the world's rays in a body's unit space, unless no lane can meet the body.
#[inline(always)]
pub fn span_in_body<L: Lanes, const N: usize>(
    body: &Body<L::Scalar>,
    local: &LocalRay<L, N>,
    (stretch, is_leaving): (Span<L>, L::Mask),
) -> Option<Span<L>> {
    let active =
        cull::through_ball(&local.ray.resized(), body.radius, stretch.active & local.is_near);
    if !active.any() {
        return None;
    }
    let span = local.ruler.local_span(&stretch);
    let active = active & !(is_leaving & span.near.with(body.outbound).below(span.near));
    active.any().then_some(Span { active, ..span })
}
