//! Casts packets of rays through a scene. It finds only what was hit; `surface` adds the detail.

mod packets;
mod surface;

pub use packets::{any_hits, fill_hits, nearest_hits};
pub use surface::{normal_and_uv, surface_at};

use crate::algebra::Vector;
use crate::hierarchy::{Branch, Node, walk};
use crate::number::fixed_or_float::outline_if_fixed;
use crate::number::{Lanes, Mask, Precision, outline};
use crate::records::{Body, Form, Pieces, Records};
use crate::shape::primitive::{Ball, Convex, Cuboid, Simplex};
use crate::shape::{Goal, LocalRay, PieceHit, Ray, Span, across, cull};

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
    /// A piece's x and y, or on other forms the point in unit space.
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

    /// Takes the other's hits in place of its own.
    #[inline(always)]
    pub(crate) fn take(&mut self, other: &Self) {
        self.found = self.found | other.found;
        self.distance = L::select(other.found, other.distance, self.distance);
        self.object = L::select(other.found, other.object, self.object);
        self.piece = L::select(other.found, other.piece, self.piece);
        self.place = Vector::select(other.found, other.place, self.place);
    }

    /// Takes nearer hits, and leaves in the span only what could still change the answer.
    #[inline(always)]
    fn advance(&mut self, other: &Self, span: &mut Span<L>, goal: Goal) {
        match goal {
            Goal::Nearest => {
                self.take(other);
                span.far = L::select(other.found, other.distance, span.far);
            }
            Goal::Any => {
                (self.found, span.active) = (self.found | other.found, span.active & !other.found)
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
    /// The rays' span for an object, and the lanes that start from its outer side.
    #[inline(always)]
    fn stretch_for(&self, index: usize, span: &Span<L>) -> (Span<L>, L::Mask) {
        let is_left = self.object.equals(self.object.with(L::Scalar::tag(index as u32)));
        (
            Span { near: L::select(is_left, self.near, span.near), ..*span },
            is_left & self.is_outside,
        )
    }
}

/// Casts a packet of rays.
#[inline(always)]
pub fn cast<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    span: &Span<L>,
    goal: Goal,
) -> Contact<L, N> {
    // These rays start from no object: no tag is negative.
    let nowhere =
        Departure { object: span.near.constant(-1.0), near: span.near, is_outside: span.active };
    cast_from(scene, nowhere, ray, span, goal)
}

/// The lanes whose rays meet anything.
#[inline(always)]
pub fn is_blocked<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    departure: Departure<L>,
    ray: &Ray<L, N>,
    span: &Span<L>,
) -> L::Mask {
    cast_from(scene, departure, ray, span, Goal::Any).found
}

#[inline(always)]
fn cast_from<L: Lanes, const N: usize>(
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
                try_object(scene, index, stretch, ray, &mut span, goal, &mut nearest);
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
            |index, active, span| {
                let (mut stretch, is_leaving) = departure.stretch_for(index, span);
                stretch.active = active & stretch.near.at_most(span.far);
                if stretch.active.any() {
                    try_object(scene, index, (stretch, is_leaving), ray, span, goal, &mut nearest);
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
    index: usize,
    (stretch, is_leaving): (Span<L>, L::Mask),
    ray: &Ray<L, N>,
    span: &mut Span<L>,
    goal: Goal,
    nearest: &mut Contact<L, N>,
) {
    let Some(object) = scene.objects.get(index) else { return };
    outline_if_fixed!(span.near.token(), || {
        let local = object.placement.enter(ray);
        let contact = match &object.form {
            Form::Ball => on_primitive(&Ball, &local, &stretch, goal),
            Form::Box(half) => on_primitive(&Cuboid(half), &local, &stretch, goal),
            Form::Simplex => on_primitive(&Simplex, &local, &stretch, goal),
            Form::Body(body) if const { N == 3 } => {
                let ray = local.ray.resized();
                let active = cull::through_ball(&ray, body.radius, stretch.active & local.is_near);
                if !active.any() {
                    return;
                }
                let mut local_span = local.span(&Span { active, ..stretch });
                let is_gone =
                    is_leaving & local_span.near.with(body.outbound).below(local_span.near);
                local_span.active = active & !is_gone;
                if !local_span.active.any() {
                    return;
                }
                let contact = cast_at_body(scene, body, &ray, local_span, goal);
                Some(Contact {
                    distance: local.world_distance(contact.distance).max(span.near),
                    ..contact
                })
            }
            Form::Body(_) => None,
        };
        if let Some(contact) = contact {
            let object = span.near.with(L::Scalar::tag(index as u32));
            nearest.advance(&Contact { object, ..contact }, span, goal);
        }
    });
}

#[inline(always)]
fn cast_at_body<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    body: &Body<L::Scalar>,
    ray: &Ray<L, 3>,
    span: Span<L>,
    goal: Goal,
) -> Contact<L, N> {
    let (token, root) = (span.near.token(), &body.root);
    match body.pieces {
        Pieces::Patches => outline_if_fixed!(token, || {
            cast_at_pieces(
                (scene.patch_nodes, root),
                (ray, span, goal),
                #[inline(always)]
                |index, span| scene.patches.get(index)?.intersect(ray, span, goal, scene.solver),
            )
        }),
        Pieces::Triangles => outline!(token, || {
            let across = across(ray.direction);
            cast_at_pieces(
                (scene.triangle_nodes, root),
                (ray, span, goal),
                #[inline(always)]
                |index, span| scene.triangles.get(index)?.intersect(ray, &across, span),
            )
        }),
        Pieces::FreeForms if L::Scalar::IS_DOUBLE => outline!(token, || {
            cast_at_pieces(
                (scene.free_form_nodes, root),
                (ray, span, goal),
                #[inline(always)]
                |index, span| Some(scene.free_forms.get(index)?.intersect(ray, span)),
            )
        }),
        Pieces::FreeForms => Contact::none(span.near),
    }
}

/// Casts rays at the pieces under a root. `meet` takes a piece's index.
#[inline(always)]
fn cast_at_pieces<L: Lanes, const N: usize>(
    tree: (&[Node<L::Scalar, 3>], &Branch<L::Scalar, 3>),
    (ray, span, goal): (&Ray<L, 3>, Span<L>, Goal),
    meet: impl Fn(usize, &Span<L>) -> Option<PieceHit<L>>,
) -> Contact<L, N> {
    let mut nearest = Contact::none(span.near);
    walk(
        tree,
        ray,
        span,
        #[inline(always)]
        |index, active, span| {
            if let Some(PieceHit { found, distance, x, y }) = meet(index, &Span { active, ..*span })
            {
                let (piece, place) =
                    (x.with(L::Scalar::tag(index as u32)), Vector([x, y]).resized());
                let contact = Contact { found, distance, object: piece, piece, place };
                nearest.advance(&contact, span, goal);
            }
        },
    );
    nearest
}

/// Shapes are two-sided: a ray that starts inside hits on its way out.
#[inline(always)]
fn on_primitive<L: Lanes, const N: usize>(
    shape: &impl Convex<L, N>,
    local: &LocalRay<L, N>,
    span: &Span<L>,
    goal: Goal,
) -> Option<Contact<L, N>> {
    let (crosses, entry) = shape.entry(&local.ray);
    let crosses = crosses & local.is_near;
    if !(span.active & crosses).any() {
        return None;
    }
    let (mut along, mut distance) = (entry, local.world_distance(entry));
    let inside = distance.below(span.near);
    if inside.any() {
        let exit = shape.exit(&local.ray, entry);
        along = L::select(inside, exit, entry);
        distance = L::select(inside, local.world_distance(exit), distance);
    }
    Some(Contact {
        found: crosses & span.holds(distance),
        distance,
        place: if goal == Goal::Any {
            local.ray.origin
        } else {
            local.ray.origin.unchecked_along(local.ray.direction, along)
        },
        ..Contact::none(distance)
    })
}
