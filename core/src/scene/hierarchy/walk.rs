//! Visits the items whose boxes a packet of rays meets, roughly from near to far.

use super::{Branch, Link, MAX_DEPTH, Node};
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Precision, Scalar};
use crate::shape::{Bounds, Ray, Span};

/// Roundings by which every box is widened, at the scale of the ray's whole journey: from the box,
/// the origin, and above all the direction's reciprocal.
const BOX_ROUNDINGS: f64 = 6.0;

/// A walk in progress.
pub struct Walk<'a, L: Lanes, const N: usize> {
    nodes: &'a [Node<L::Scalar, N>],
    /// The origin moved up and down, which widens each box at no cost.
    origin_for_min: Vector<L, N>,
    origin_for_max: Vector<L, N>,
    per_direction: Vector<L, N>,
}

/// Branches put off for later, each with the distance at which the rays enter it.
pub type Stack<L> = heapless::Vec<(Link, L), MAX_DEPTH>;

impl<'a, L: Lanes, const N: usize> Walk<'a, L, N> {
    /// Starts a walk from `root`, on an empty stack.
    #[inline(always)]
    pub fn start(
        nodes: &'a [Node<L::Scalar, N>],
        root: &Branch<L::Scalar, N>,
        ray: &Ray<L, N>,
        span: &Span<L>,
        stack: &mut Stack<L>,
    ) -> Self {
        let one = span.near.constant(1.0);
        let journey = ray.origin.reach() + one.with(root.bounds.reach());
        let margin = journey.mul_add(
            one.constant(BOX_ROUNDINGS * L::Scalar::EPSILON),
            one.constant(2.0 * L::Scalar::TINY),
        );
        let walk = Self {
            nodes,
            origin_for_min: ray.origin + Vector([margin; N]),
            origin_for_max: ray.origin - Vector([margin; N]),
            per_direction: each!(i => one / ray.direction[i].nonzero()),
        };
        put_off(stack, root.link, walk.entry(&root.bounds, span));
        walk
    }

    /// The next item, and the lanes that meet its box within the span, which may shrink between calls.
    #[inline(always)]
    pub fn next(&self, stack: &mut Stack<L>, span: &Span<L>) -> Option<(usize, L::Mask)> {
        loop {
            let (mut link, entry) = stack.pop()?;
            let mut active = span.active & entry.at_most(span.far);
            while active.any() {
                if link.is_item() {
                    return Some((link.index(), active));
                }
                let [a, b] = self.nodes.get(link.index())?;
                let (entry_a, entry_b) = (self.entry(&a.bounds, span), self.entry(&b.bounds, span));
                let (meets_a, meets_b) =
                    (active & entry_a.at_most(span.far), active & entry_b.at_most(span.far));
                (link, active) = if !meets_b.any() {
                    (a.link, meets_a)
                } else if !meets_a.any() {
                    (b.link, meets_b)
                } else if (meets_a & entry_b.below(entry_a)).any() {
                    put_off(stack, a.link, entry_a);
                    (b.link, meets_b)
                } else {
                    put_off(stack, b.link, entry_b);
                    (a.link, meets_a)
                };
            }
        }
    }

    /// The distance at which each ray enters a box, or the largest number if it never does.
    #[inline(always)]
    fn entry(&self, bounds: &Bounds<L::Scalar, N>, span: &Span<L>) -> L {
        let never = span.near.with(L::Scalar::from_f64(L::Scalar::MAX));
        let (mut entry, mut exit) = (span.near, span.far);
        for i in 0..N {
            let to_min =
                (never.with(bounds.min[i]) - self.origin_for_min[i]) * self.per_direction[i];
            let to_max =
                (never.with(bounds.max[i]) - self.origin_for_max[i]) * self.per_direction[i];
            (entry, exit) = (entry.max(to_min.min(to_max)), exit.min(to_min.max(to_max)));
        }
        L::select(entry.at_most(exit), entry, never)
    }
}

#[inline(always)]
fn put_off<L: Lanes>(stack: &mut Stack<L>, link: Link, entry: L) {
    let fits = stack.push((link, entry)).is_ok();
    debug_assert!(fits, "the builder bounds the depth");
}
