//! Visits the items whose boxes a ray meets, from near to far.

use super::{Branch, Link, MAX_DEPTH, Node};
use crate::number::{Lanes, Mask};
use crate::shape::cull::BoxTest;
use crate::shape::{Bounds, Ray, Span};

/// Branches put off for later, each with the distance at which the ray enters it.
type Stack<L> = heapless::Vec<(Link, L), MAX_DEPTH>;

/// Gives `visit` each leaf whose box a lone ray meets within the span, which `visit` may shrink or end.
#[inline(always)]
pub fn walk<L: Lanes, const N: usize>(
    (nodes, root): (&[Node<L::Scalar, N>], &Branch<L::Scalar, N>),
    ray: &Ray<L, N>,
    mut span: Span<L>,
    mut visit: impl FnMut(Link, &mut Span<L>),
) {
    let (mut link, mut stack) = (root.link, Stack::new());
    // The root's box is tested only if it is a lone item. Otherwise its children's boxes cull as much.
    let boxes = BoxTest::new(ray, &root.bounds, link.is_item());
    if let (true, Some(boxes)) = (link.is_item(), &boxes) {
        span.active = span.active & boxes.entry(&root.bounds, &span).0;
    }
    if !span.active.any() {
        return;
    }
    loop {
        if link.is_item() {
            visit(link, &mut span);
            if !span.active.any() {
                return;
            }
        } else if let (Some(boxes), Some(node @ [a, b])) = (&boxes, nodes.get(link.index())) {
            span.near.note_read(node);
            let ((meets_a, entry_a), (meets_b, entry_b)) =
                (boxes.entry(&a.bounds, &span), boxes.entry(&b.bounds, &span));
            if meets_a.any() || meets_b.any() {
                link = if !meets_b.any() {
                    a.link
                } else if !meets_a.any() {
                    b.link
                } else if entry_b.below(entry_a).any() {
                    put_off(&mut stack, a.link, entry_a);
                    b.link
                } else {
                    put_off(&mut stack, b.link, entry_b);
                    a.link
                };
                continue;
            }
        }
        let Some(next) = take_up(&mut stack, span.far) else { return };
        link = next;
    }
}

#[inline(always)]
fn put_off<L: Lanes>(stack: &mut Stack<L>, link: Link, entry: L) {
    let fits = stack.push((link, entry)).is_ok();
    debug_assert!(fits, "the builder bounds the depth");
}

/// The last branch put off that the ray still reaches.
#[inline(always)]
fn take_up<L: Lanes>(stack: &mut Stack<L>, far: L) -> Option<Link> {
    loop {
        let (link, entry) = stack.pop()?;
        if entry.at_most(far).any() {
            return Some(link);
        }
    }
}

/// Each item under some roots, with its leaf's box, if that box and those above it pass the test.
pub fn items<'a, S, const N: usize>(
    nodes: &'a [Node<S, N>],
    roots: &'a [Branch<S, N>],
    passes: impl Fn(&Bounds<S, N>) -> bool,
) -> impl Iterator<Item = (usize, &'a Bounds<S, N>)> {
    // This is a `flat_map`, which is slow to build in so many copies.
    let (mut leaves, mut left, mut bounds) = (leaves(nodes, roots, passes), 0..0, None);
    core::iter::from_fn(move || {
        while left.is_empty() {
            let leaf = leaves.next()?;
            (left, bounds) = (leaf.link.items(), Some(&leaf.bounds));
        }
        left.next().zip(bounds)
    })
}

/// The leaves that hold those items.
pub fn leaves<'a, S, const N: usize>(
    nodes: &'a [Node<S, N>],
    roots: &'a [Branch<S, N>],
    passes: impl Fn(&Bounds<S, N>) -> bool,
) -> impl Iterator<Item = &'a Branch<S, N>> {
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
