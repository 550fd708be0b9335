//! Shorthand for code on lanes, and for tables of short methods.

/// Methods for an `impl`, each of them `#[inline(always)]`, as all code on lanes has to be.
#[doc(hidden)]
#[macro_export]
macro_rules! inlined {
    ($($method:item)*) => {
        $(#[inline(always)] $method)*
    };
}

/// Implements operators for a type of lanes, each from an expression in its operands.
#[doc(hidden)]
#[macro_export]
macro_rules! operators {
    (impl $generics:tt for $type:ty { $($trait:ident::$method:ident($($operand:ident),+) = $result:expr;)* }) => {
        $($crate::operators!($generics $type, $trait, $method, $($operand),+ => $result);)*
    };
    ([$($generics:tt)*] $type:ty, $trait:ident, $method:ident, $a:ident $(, $b:ident)? => $result:expr) => {
        impl<$($generics)*> core::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self $(, $b: Self)?) -> Self {
                let $a = self;
                $result
            }
        }
    };
}

/// The items of `Packet` that follow from having one lane, given the ways into and out of it.
#[doc(hidden)]
#[macro_export]
macro_rules! single_lane {
    ($scalar:ty, $mask:ty, |$value:ident| $into:expr, |$lane:ident| $out:expr) => {
        type Scalar = $scalar;
        type Token = ();
        type Mask = $mask;

        $crate::inlined! {
            fn token(self) {}
            fn splat((): (), $value: $scalar) -> Self { $into }
            fn from_fn((): (), mut value: impl FnMut(usize) -> $scalar) -> Self { Self::splat((), value(0)) }
            fn lane(&self, _: usize) -> $scalar { let $lane = *self; $out }
        }
    };
}

/// `Packet::from_fn` of an expression for each lane, in a way that keeps the caller's instruction set.
#[doc(hidden)]
#[macro_export]
macro_rules! by_lane {
    ($lanes:ty, $token:expr, |$lane:ident| $value:expr) => {
        <$lanes>::from_fn(
            $token,
            #[inline(always)]
            |$lane| $value,
        )
    };
}

/// Methods that each give the same value with one field changed.
macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident($given:ident: $kind:ty): $($field:tt).+ = $value:expr;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $name(mut self, $given: $kind) -> Self {
            self.$($field).+ = $value;
            self
        }
    )*};
}
