//! Shells whose patches come in a vector.

use crate::error::Result;
use raystrip_core::Patch;
use std::ops::Deref;

/// A [`core::Shell`](raystrip_core::Shell) that gives all its patches at once.
///
/// ```
/// let patches = raystrip::Shell::ball(1.0)?.patches([4, 4, 4])?;
/// assert!((patches[7].point(0.4, 0.9).length() - 1.0).abs() < 1e-3);
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Shell<'a>(raystrip_core::Shell<'a>);

macro_rules! as_in_the_core {
    ($($name:ident($($argument:ident: $kind:ty),*);)*) => {$(
        #[doc = concat!("As [the core's](raystrip_core::Shell::", stringify!($name), ").")]
        pub fn $name($($argument: $kind),*) -> Result<Self> {
            Ok(Self(raystrip_core::Shell::$name($($argument),*)?))
        }
    )*};
}

impl<'a> Shell<'a> {
    as_in_the_core! {
        ball(radius: f64);
        ellipsoid(radii: [f64; 3]);
        rounded_box(size: [f64; 3], rounding: f64);
        turned(profile: &'a [[f64; 2]]);
    }

    /// As [the core's](raystrip_core::Shell::patches), collected.
    pub fn patches(&self, cuts: [u32; 3]) -> Result<Vec<Patch>> {
        Ok(self.0.patches(cuts)?.collect::<Result<_, _>>()?)
    }
}

impl<'a> Deref for Shell<'a> {
    type Target = raystrip_core::Shell<'a>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
