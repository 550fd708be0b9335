//! An optional value with a known layout, for records that are read in place from an image.

use musli_zerocopy::ZeroCopy;

/// An [`Option`], whose own layout the compiler is free to change.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { T: ZeroCopy })]
#[repr(u32)]
pub enum Maybe<T> {
    /// No value.
    None,
    /// A value.
    Some(T),
}

impl<T> Maybe<T> {
    /// The value, if there is one.
    #[inline(always)]
    pub const fn get(&self) -> Option<&T> {
        match self {
            Self::None => None,
            Self::Some(value) => Some(value),
        }
    }
}

impl<T> From<Option<T>> for Maybe<T> {
    #[inline(always)]
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::None, Self::Some)
    }
}
