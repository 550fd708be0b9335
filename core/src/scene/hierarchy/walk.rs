//! Visits the items whose boxes a packet of rays meets, roughly from near to far.

use super::slabs::Slabs;
use super::{Branch, Link, MAX_DEPTH, Node};
use crate::number::{Lanes, Mask};
use crate::shape::{Ray, Span};

/// A walk in progress.
pub struct Walk<'a, L: Lanes, const N: usize> {
    nodes: &'a [Node<L::Scalar, N>],
    slabs: Slabs<L, N>,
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
        let slabs = Slabs::new(ray, root.bounds.reach());
        // A scene's first fork soon turns away what its box would, and most rays start inside it.
        let entry = if root.link.is_item() { slabs.entry(&root.bounds, span) } else { span.near };
        put_off(stack, root.link, entry);
        Self { nodes, slabs }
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
                let (entry_a, entry_b) =
                    (self.slabs.entry(&a.bounds, span), self.slabs.entry(&b.bounds, span));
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
}

#[inline(always)]
fn put_off<L: Lanes>(stack: &mut Stack<L>, link: Link, entry: L) {
    let fits = stack.push((link, entry)).is_ok();
    debug_assert!(fits, "the builder bounds the depth");
}
