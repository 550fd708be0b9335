//! Visits the items whose boxes a ray meets, from near to far.

use super::{Branch, Link, MAX_DEPTH, Node};
use crate::number::{Lanes, Mask, Precision};
use crate::shape::cull::BoxTest;
use crate::shape::{Bounds, Ray, Span};

/// Branches put off for later, each with the distance at which the rays enter it.
type Stack<L> = heapless::Vec<(Link, L), MAX_DEPTH>;

/// Gives `visit` each leaf and the lanes that meet its box within the span, which `visit`
/// may shrink.
#[inline(always)]
pub fn walk<L: Lanes, const N: usize>(
    (nodes, root): (&[Node<L::Scalar, N>], &Branch<L::Scalar, N>),
    ray: &Ray<L, N>,
    mut span: Span<L>,
    mut visit: impl FnMut(Link, L::Mask, &mut Span<L>),
) {
    let (mut link, mut active, mut stack) = (root.link, span.active, Stack::new());
    // The root's box is tested only if it is a lone item. Otherwise its children's boxes cull as much.
    let boxes = BoxTest::new(ray, &root.bounds, link.is_item());
    if let (true, Some(boxes)) = (link.is_item(), &boxes) {
        active = active & boxes.entry(&root.bounds, &span).0;
    }
    if !active.any() {
        return;
    }
    loop {
        if link.is_item() {
            visit(link, active, &mut span);
        } else if let (Some(boxes), Some([a, b])) = (&boxes, nodes.get(link.index())) {
            let ((meets_a, entry_a), (meets_b, entry_b)) =
                (boxes.entry(&a.bounds, &span), boxes.entry(&b.bounds, &span));
            let (meets_a, meets_b) = (active & meets_a, active & meets_b);
            if meets_a.any() || meets_b.any() {
                (link, active) = if !meets_b.any() {
                    (a.link, meets_a)
                } else if !meets_a.any() {
                    (b.link, meets_b)
                } else if (meets_a & meets_b & entry_b.below(entry_a)).any() {
                    put_off(&mut stack, a.link, meets_a, entry_a);
                    (b.link, meets_b)
                } else {
                    put_off(&mut stack, b.link, meets_b, entry_b);
                    (a.link, meets_a)
                };
                continue;
            }
        }
        let Some(next) = take_up(&mut stack, &span) else { return };
        (link, active) = next;
    }
}

#[inline(always)]
fn put_off<L: Lanes>(stack: &mut Stack<L>, link: Link, meets: L::Mask, entry: L) {
    let entry = L::select(meets, entry, entry.constant(L::Scalar::MAX));
    let fits = stack.push((link, entry)).is_ok();
    debug_assert!(fits, "the builder bounds the depth");
}

/// The last branch put off that some lane still reaches.
#[inline(always)]
fn take_up<L: Lanes>(stack: &mut Stack<L>, span: &Span<L>) -> Option<(Link, L::Mask)> {
    loop {
        let (link, entry) = stack.pop()?;
        let active = span.active & entry.at_most(span.far);
        if active.any() {
            return Some((link, active));
        }
    }
}

/// Each item under some roots, with its leaf's box, if that box and those above it pass the test.
pub fn items<'a, S>(
    nodes: &'a [Node<S, 3>],
    roots: &'a [Branch<S, 3>],
    passes: impl Fn(&Bounds<S, 3>) -> bool,
) -> impl Iterator<Item = (usize, &'a Bounds<S, 3>)> {
    leaves(nodes, roots, passes).flat_map(|leaf| leaf.link.items().map(|item| (item, &leaf.bounds)))
}

/// The leaves that hold those items.
pub fn leaves<'a, S>(
    nodes: &'a [Node<S, 3>],
    roots: &'a [Branch<S, 3>],
    passes: impl Fn(&Bounds<S, 3>) -> bool,
) -> impl Iterator<Item = &'a Branch<S, 3>> {
    let (mut stack, mut branches) = (heapless::Vec::<Link, { MAX_DEPTH + 1 }>::new(), roots.iter());
    core::iter::from_fn(move || {
        loop {
            match branches.find(|branch| passes(&branch.bounds)) {
                Some(leaf) if leaf.link.is_item() => return Some(leaf),
                // The builder bounds the depth, so there is always room.
                Some(fork) => stack.push(fork.link).ok()?,
                None => branches = nodes.get(stack.pop()?.index())?.iter(),
            }
        }
    })
}
