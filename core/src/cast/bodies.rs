//! Casts a ray at the pieces of one body, in its unit space.

use super::Contact;
use crate::algebra::Vector;
use crate::hierarchy::{Branch, Node, walk};
use crate::number::fixed_or_float::outline_if_fixed;
use crate::number::{Lanes, Precision, outline};
use crate::records::{Body, Pieces, Records};
use crate::shape::{Goal, PieceHit, Ray, Span, across, cull};

#[inline(always)]
pub fn cast_at_body<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    Body { pieces, root, .. }: &Body<L::Scalar>,
    ray: &Ray<L, 3>,
    span: Span<L>,
    goal: Goal,
) -> Contact<L, N> {
    let token = span.near.token();
    match pieces {
        Pieces::Patches => outline_if_fixed!(token, || {
            among(
                scene.patch_nodes,
                (root, 1),
                (ray, span, goal),
                #[inline(always)]
                |index, span| scene.patches.get(index)?.intersect(ray, span, goal, scene.solver),
            )
        }),
        Pieces::Triangles => outline!(token, || {
            let across = across(ray.direction);
            among(
                scene.triangle_nodes,
                (root, cull::triangles_in_a_leaf::<L::Scalar>()),
                (ray, span, goal),
                #[inline(always)]
                |index, span| {
                    let triangle = scene.triangles.get(index)?;
                    triangle.note_reads(span.near, scene.vertices, 1);
                    triangle.plane(scene.vertices)?.intersect(ray, &across, span)
                },
            )
        }),
        Pieces::FreeForms if L::Scalar::IS_DOUBLE => outline!(token, || {
            among(
                scene.free_form_nodes,
                (root, 1),
                (ray, span, goal),
                #[inline(always)]
                |index, span| Some(scene.free_forms.get(index)?.intersect(ray, span)),
            )
        }),
        Pieces::FreeForms => Contact::none(span.near),
    }
}

/// `meet` tries the ray against the piece with an index. A leaf holds up to `in_leaf` of those.
#[inline(always)]
fn among<L: Lanes, const N: usize>(
    nodes: &[Node<L::Scalar, 3>],
    (root, in_leaf): (&Branch<L::Scalar, 3>, usize),
    (ray, span, goal): (&Ray<L, 3>, Span<L>, Goal),
    meet: impl Fn(usize, &Span<L>) -> Option<PieceHit<L>>,
) -> Contact<L, N> {
    let mut nearest = Contact::none(span.near);
    walk(
        (nodes, root),
        ray,
        span,
        #[inline(always)]
        |leaf, span| {
            let count = if in_leaf == 1 { 1 } else { leaf.items().len() };
            for index in leaf.index()..leaf.index() + count {
                if let Some(hit) = meet(index, span) {
                    nearest.advance(&Contact::on_piece(index, hit), span, goal);
                }
            }
        },
    );
    nearest
}

impl<L: Lanes, const N: usize> Contact<L, N> {
    #[inline(always)]
    pub fn on_piece(index: usize, PieceHit { found, distance, x, y }: PieceHit<L>) -> Self {
        let (piece, place) = (x.with(L::Scalar::tag(index as u32)), Vector([x, y]).resized());
        Self { found, distance, object: piece, piece, place }
    }
}
