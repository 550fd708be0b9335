//! Casts hard rays at single patches, for an emulator to count the instructions.

#![no_std]

mod cases;
mod newton;
mod search;

pub use cases::{Case, Family};
pub use newton::newton;
pub use search::dearest;

use raystrip_core::{Hit, PreparedPatch, Ray, Scalar, Solver};

/// The call that is counted: from a ray in the world to its hit, with the normal and the parameters.
#[inline(never)]
pub fn counted<S: Scalar>(
    patch: &PreparedPatch<S>,
    ray: &Ray<S, 3>,
    solver: Solver<S>,
) -> Option<Hit<S, 3>> {
    patch.nearest_hit(ray, solver)
}
