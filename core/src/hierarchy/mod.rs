//! A binary bounding hierarchy, used over a scene's objects and over each body's patches or triangles.

mod build;
mod forest;
mod walk;
mod wide;

pub use build::{Item, Runs, build_hierarchy, build_in_runs};
pub use forest::is_forest;
pub use walk::{items, walk};
pub use wide::{SLOTS, WideNode, widen};

use crate::number::Scalar;
use crate::shape::Bounds;
use crate::storage::MOST_RECORDS;
use core::ops::Range;
use musli_zerocopy::ZeroCopy;

/// The most nodes on the way to any item. The builder keeps to it, and it sizes the walk's stack.
pub const MAX_DEPTH: usize = 32;

/// A node by its index, or a leaf by the index of its first item and the count of those that follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ZeroCopy)]
#[repr(transparent)]
pub struct Link(pub u32);

impl Link {
    const ITEM: u32 = 1 << 31;

    const INDEX_BITS: u32 = MOST_RECORDS.ilog2();

    /// A leaf of one to four items.
    pub fn to_items(first: u32, count: usize) -> Self {
        Self(Self::ITEM | (count as u32 - 1) << Self::INDEX_BITS | first)
    }

    /// The indices of a leaf's items.
    #[inline(always)]
    pub fn items(self) -> Range<usize> {
        self.index()..self.index() + 1 + ((self.0 & !Self::ITEM) >> Self::INDEX_BITS) as usize
    }

    /// Whether it is a leaf rather than a node.
    #[inline(always)]
    pub fn is_item(self) -> bool {
        self.0 & Self::ITEM != 0
    }

    /// The node's index, or that of the leaf's first item.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize % MOST_RECORDS
    }
}

/// A node or an item, with a box that holds all of it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Branch<S, const N: usize> {
    /// The box.
    pub bounds: Bounds<S, N>,
    /// What is in it.
    pub link: Link,
}

impl<S: Scalar, const N: usize> Branch<S, N> {
    /// The same with its box brought up to date, given nodes that are already, and the box of an item
    /// if that has changed.
    pub(crate) fn refitted(
        self,
        nodes: &[Node<S, N>],
        of_item: impl FnOnce(usize) -> Option<Bounds<S, N>>,
    ) -> Self {
        let bounds = match self.link.is_item() {
            true => of_item(self.link.index()),
            false => nodes.get(self.link.index()).map(|[a, b]| a.bounds.union(&b.bounds)),
        };
        Self { bounds: bounds.unwrap_or(self.bounds), ..self }
    }
}

/// A fork. It is stored after the nodes below it.
pub type Node<S, const N: usize> = [Branch<S, N>; 2];
