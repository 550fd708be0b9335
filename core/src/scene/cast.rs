//! Casts packets of rays through a scene. It finds only what was hit; `surface` adds the detail.

use super::Records;
use super::hierarchy::{Branch, Node, walk};
use super::object::{Body, Form, Pieces};
use super::scan::scan;
use crate::algebra::Vector;
use crate::number::{Lanes, Mask, Precision, Scalar, is_double};
use crate::shape::primitive::{Ball, Convex, Cuboid, Simplex};
use crate::shape::{Goal, LocalRay, PieceHit, Ray, Span, across};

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
pub struct Departure<L> {
    /// The object's index, as a tag.
    pub object: L,
    pub near: L,
}

impl<L: Lanes> Departure<L> {
    /// Where the rays' span starts for an object.
    #[inline(always)]
    fn near_for(&self, index: usize, span: &Span<L>) -> L {
        let is_left = self.object.equals(self.object.with(L::Scalar::tag(index as u32)));
        L::select(is_left, self.near, span.near)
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
    ) -> Contact<L, N> {
        // No object has a negative tag.
        let nowhere = Departure { object: span.near.constant(-1.0), near: span.near };
        self.cast_from(nowhere, ray, span, goal)
    }

    /// The lanes whose rays meet anything.
    #[inline(always)]
    pub(crate) fn is_blocked<L: Lanes<Scalar = S>>(
        &self,
        departure: Departure<L>,
        ray: &Ray<L, N>,
        span: &Span<L>,
    ) -> L::Mask {
        self.cast_from(departure, ray, span, Goal::Any).found
    }

    #[inline(always)]
    fn cast_from<L: Lanes<Scalar = S>>(
        &self,
        departure: Departure<L>,
        ray: &Ray<L, N>,
        span: &Span<L>,
        goal: Goal,
    ) -> Contact<L, N> {
        let Some(root) = &self.root else { return Contact::none(span.near) };
        let scanned = if S::IS_FIXED && L::width() == 1 {
            let is_missed = span.far.below(departure.near).any();
            let missed =
                if is_missed { departure.object.lane(0).untag() as usize } else { usize::MAX };
            scan(self.objects, &ray.lane(0), span.far.lane(0), missed)
        } else {
            None
        };
        if scanned == Some(0) {
            return Contact::none(span.near);
        }
        let (mut span, token) = (*span, span.near.token());
        if let Some(mut items) = scanned {
            let (mut nearest, mut index) = (Contact::none(span.near), 0);
            while items != 0 && span.active.any() {
                if items & 1 == 1 {
                    let stretch = Span { near: departure.near_for(index, &span), ..span };
                    self.try_object(index, stretch, ray, &mut span, goal, &mut nearest);
                }
                (items, index) = (items >> 1, index + 1);
            }
            return nearest;
        }
        L::outline(
            token,
            #[inline(always)]
            move || {
                // A local: selecting into captured memory becomes a masked store, which AMD's cores do slowly.
                let mut nearest = Contact::none(span.near);
                walk(
                    (self.nodes, root),
                    ray,
                    span,
                    #[inline(always)]
                    |index, active, span| {
                        let near = departure.near_for(index, span);
                        let stretch =
                            Span { active: active & near.at_most(span.far), near, ..*span };
                        if stretch.active.any() {
                            self.try_object(index, stretch, ray, span, goal, &mut nearest);
                        }
                    },
                );
                nearest
            },
        )
    }

    /// Takes the hits on one object within a stretch of the span, if they are nearer.
    #[inline(always)]
    fn try_object<L: Lanes<Scalar = S>>(
        &self,
        index: usize,
        stretch: Span<L>,
        ray: &Ray<L, N>,
        span: &mut Span<L>,
        goal: Goal,
        nearest: &mut Contact<L, N>,
    ) {
        let Some(object) = self.objects.get(index) else { return };
        L::outline_if_fixed(
            span.near.token(),
            #[inline(always)]
            || {
                let (local, active) = (object.placement.enter(ray), stretch.active);
                let contact = match &object.form {
                    Form::Ball => on_primitive(&Ball, &local, &stretch, goal),
                    Form::Box(half) => on_primitive(&Cuboid(half), &local, &stretch, goal),
                    Form::Simplex => on_primitive(&Simplex, &local, &stretch, goal),
                    Form::Body(body) if N == 3 => {
                        let ray = local.ray.resized();
                        // In fixed point, the coarse tests have done this already.
                        let active = if S::IS_FIXED { active } else { active & body.is_near(&ray) };
                        if !active.any() {
                            return;
                        }
                        let local_span = local.span(&Span { active, ..stretch });
                        let contact = self.cast_at_body(body, &ray, local_span, goal);
                        Some(Contact {
                            distance: local.world_distance(contact.distance).max(span.near),
                            ..contact
                        })
                    }
                    Form::Body(_) => None,
                };
                if let Some(contact) = contact {
                    nearest.advance(
                        &Contact { object: span.near.with(S::tag(index as u32)), ..contact },
                        span,
                        goal,
                    );
                }
            },
        );
    }

    #[inline(always)]
    fn cast_at_body<L: Lanes<Scalar = S>>(
        &self,
        body: &Body<S>,
        ray: &Ray<L, 3>,
        span: Span<L>,
        goal: Goal,
    ) -> Contact<L, N> {
        let (token, root) = (span.near.token(), &body.root);
        match body.pieces {
            Pieces::Patches => L::outline_if_fixed(
                token,
                #[inline(always)]
                || {
                    cast_at_pieces(
                        (self.patch_nodes, root),
                        (ray, span, goal),
                        #[inline(always)]
                        |index, span| {
                            self.patches.get(index)?.intersect(ray, span, goal, self.solver)
                        },
                    )
                },
            ),
            Pieces::Triangles => L::outline(
                token,
                #[inline(always)]
                || {
                    let across = across(ray.direction);
                    cast_at_pieces(
                        (self.triangle_nodes, root),
                        (ray, span, goal),
                        #[inline(always)]
                        |index, span| self.triangles.get(index)?.intersect(ray, &across, span),
                    )
                },
            ),
            Pieces::FreeForms if is_double::<S>() => L::outline(
                token,
                #[inline(always)]
                || {
                    cast_at_pieces(
                        (self.free_form_nodes, root),
                        (ray, span, goal),
                        #[inline(always)]
                        |index, span| Some(self.free_forms.get(index)?.intersect(ray, span)),
                    )
                },
            ),
            Pieces::FreeForms => Contact::none(span.near),
        }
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
                nearest.advance(
                    &Contact { found, distance, object: piece, piece, place },
                    span,
                    goal,
                );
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
    if !(span.active & crosses).any() {
        return None;
    }
    let (mut along, mut distance) = (entry, local.world_distance(entry));
    let inside = distance.below(span.near);
    if inside.any() {
        let exit = shape.exit(&local.ray, entry);
        (along, distance) = (
            L::select(inside, exit, entry),
            L::select(inside, local.world_distance(exit), distance),
        );
    }
    Some(Contact {
        found: crosses & span.holds(distance),
        distance,
        place: if goal == Goal::Any {
            local.ray.origin
        } else {
            local.ray.origin.advanced(local.ray.direction, along)
        },
        ..Contact::none(distance)
    })
}
