//! The uniform solver, for patches in RAM or in flash.

use crate::show::{Number, UNCACHED_FLASH};
use core::ptr;
use raystrip_core::internal::{self, Goal, Method, PatchRecord, Precision};
use raystrip_core::{Ray, Solver};

/// The address bits that choose a place within the flash.
const WITHIN_FLASH: usize = (16 << 20) - 1;

pub const fn solver(is_scene_in_ram: bool) -> Solver<Number> {
    match internal::method(&Solver::uniform()) {
        Method::RayByRay { on_prepared, .. } if !is_scene_in_ram => {
            internal::solver(Method::RayByRay { on_record: meet_in_flash, on_prepared })
        }
        uniform => internal::solver(uniform),
    }
}

/// A read through the cache takes longer when it misses. So this reads the patch around the cache, which
/// is slow, but always the same.
fn meet_in_flash(
    patch: &PatchRecord<Number>,
    ray: &Ray<Number, 3>,
    ends: [Number; 2],
    goal: Goal,
) -> (bool, [Number; 3]) {
    let alias = UNCACHED_FLASH | ptr::from_ref(patch).addr() & WITHIN_FLASH;
    // SAFETY: the patch is in flash, whose bytes are mapped at this address too.
    #[allow(unsafe_code)]
    let copy = unsafe { (alias as *const PatchRecord<Number>).read_volatile() };
    copy.meet_in::<<Number as Precision>::Lockstep>(ray, ends, goal)
}
