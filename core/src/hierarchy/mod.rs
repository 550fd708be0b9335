//! A binary bounding hierarchy, used over a scene's objects and over each body's patches or triangles.

mod build;
mod forest;
mod walk;

pub use build::{Item, build_hierarchy};
pub use forest::is_forest;
pub use walk::{items, walk};

use crate::shape::Bounds;
use musli_zerocopy::ZeroCopy;

/// The most nodes on the way to any item. The builder keeps to it, and it sizes the walk's stack.
pub const MAX_DEPTH: usize = 32;

/// A node or an item, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ZeroCopy)]
#[repr(transparent)]
pub struct Link(pub u32);

impl Link {
    const ITEM: u32 = 1 << 31;

    fn to_item(index: u32) -> Self {
        Self(index | Self::ITEM)
    }

    /// Whether it is an item rather than a node.
    #[inline(always)]
    pub fn is_item(self) -> bool {
        self.0 & Self::ITEM != 0
    }

    /// The item's or the node's index.
    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 & !Self::ITEM) as usize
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

/// A fork. It is stored after the nodes below it.
pub type Node<S, const N: usize> = [Branch<S, N>; 2];
