//! A function for the Pico's emulator to call with each patch and ray, while it counts the cycles.
//! Making them there would take a hundred times as long as casting them.

#[path = "../../../host/firmware/src/divider.rs"]
mod divider;

use core::hint::black_box;
use raystrip_core::internal::{self, PatchRecord, Placement};
use raystrip_core::{Fixed, Vector};
use raystrip_probe::{Case, entries};

pub fn run() {
    black_box((cast as extern "C" fn(_, _, _, _) -> _, entries::unbounded::<Fixed> as fn(_) -> _));
}

extern "C" fn cast(
    placement: &Placement<Fixed, 3>,
    record: &PatchRecord<Fixed>,
    &[origin, direction]: &[Vector<Fixed, 3>; 2],
    entry: usize,
) -> bool {
    let (patch, ray) = (&internal::prepared(*placement, *record), internal::ray(origin, direction));
    black_box(entries::bounded())[entry].1(&Case { patch, ray }.into())
}
