//! Something for each axis of space, and for one axis more.

use super::{Vector, each};
use musli_zerocopy::ZeroCopy;

/// `N` + 1 items, which an array's type cannot say.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { T: ZeroCopy })]
#[repr(C)]
pub struct OneMore<T, const N: usize>(pub Vector<T, N>, pub T);

impl<T: Copy, const N: usize> OneMore<T, N> {
    /// Each item by its index.
    #[inline(always)]
    pub(crate) fn from_fn(mut item: impl FnMut(usize) -> T) -> Self {
        Self(each!(i => item(i)), item(N))
    }

    /// The item with an index, or else the last.
    #[inline(always)]
    pub fn at(&self, index: usize) -> &T {
        self.0.0.get(index).unwrap_or(&self.1)
    }
}
