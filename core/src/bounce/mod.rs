//! Mirrors and glass. "Mirrors and glass" in `docs/mathematics.md` has the rule and the reasons.
//!
//! What a ray sees is a weighted sum over the legs of its path, so they can be taken in any order,
//! and those that are still to come wait on a stack.

mod boundary;
mod leg;

pub use leg::{Fork, Leg};

use crate::algebra::{Vector, each};
use crate::cast::{Contact, Departure, cast_from};
use crate::number::{Lanes, Mask, Scalar, outline};
use crate::records::{MOST_BOUNCES, Records};
use crate::shading::shade;
use crate::shape::{Goal, Ray, Span};

/// Each bounce leaves one leg waiting, and the last leaves two.
pub const MOST_WAITING: usize = MOST_BOUNCES as usize + 1;

/// The colour that a lone ray from the eye sees, given its hit, but for the air on its way there.
#[inline(always)]
pub fn seen<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
) -> Vector<L, 3> {
    if !contact.found.any() || scene.shading.bounces == 0 {
        return shade(scene, ray, contact, None);
    }
    outline!(contact.distance.token(), || {
        let mut sum = Vector([contact.distance.constant(0.0); 3]);
        follow(
            scene,
            (ray, contact),
            #[inline(always)]
            |leg, contact, fork| {
                if let Some(color) = leg.in_the_air(scene, contact) {
                    sum = each!(i => color[i].mul_add(leg.weight[i], sum[i]));
                }
                if !fork.is_unseen.any() {
                    let color = shade(scene, &leg.ray, contact, Some(&fork.sighting));
                    sum = each!(i => color[i].unchecked_mul_add(leg.weight[i], sum[i]));
                }
            },
        );
        each!(i => sum[i].min(sum[i].constant(1.0)))
    })
}

/// A straight part of a ray's path.
pub struct Stretch<S, const N: usize> {
    /// Where it starts, and which way it goes.
    pub ray: Ray<S, N>,
    /// The distance to its hit, and that object.
    pub end: Option<(S, usize)>,
    /// The largest share of any channel that reaches the eye from it.
    pub weight: S,
}

/// Gives `visit` each stretch of the path of a ray from the eye.
pub fn path_of<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    ray: &Ray<S, N>,
    visit: &mut dyn FnMut(Stretch<S, N>),
) {
    let span = Span::whole((), true);
    let first = cast_on(scene, Departure::nowhere(&span), ray, &span);
    follow(scene, (ray, &first), |leg, contact, _| {
        let end = contact.found.then(|| (contact.distance, contact.object.untag() as usize));
        visit(Stretch { ray: leg.ray, end, weight: leg.weight.reach() });
    });
}

#[inline(always)]
fn follow<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (ray, first): (&Ray<L, N>, &Contact<L, N>),
    mut visit: impl FnMut(&Leg<L, N>, &Contact<L, N>, &Fork<L, N>),
) {
    let mut waiting = heapless::Vec::<Leg<L, N>, MOST_WAITING>::new();
    let (mut leg, mut contact) = (Leg::from_eye(ray, scene.shading.bounces), *first);
    loop {
        let mut fork = Fork::none(&leg);
        leg.arrive(scene, &contact, &mut fork);
        visit(&leg, &contact, &fork);
        leg = match fork.legs {
            [Some(next), Some(later)] => {
                _ = waiting.push(later);
                next
            }
            [Some(next), None] | [None, Some(next)] => next,
            [None, None] => match waiting.pop() {
                Some(next) => next,
                None => return,
            },
        };
        contact = cast_on(scene, leg.departure, &leg.ray, &leg.span());
        if let Some((span, departure)) = leg.second_look(&contact) {
            let own = cast_on(scene, departure, &leg.ray, &span);
            if leg.is_own(&own).any() {
                contact = own;
            }
        }
    }
}

#[inline(always)]
fn cast_on<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    departure: Departure<L>,
    ray: &Ray<L, N>,
    span: &Span<L>,
) -> Contact<L, N> {
    outline!(span.near.token(), || cast_from(scene, departure, ray, span, Goal::Nearest))
}
