//! Casts every family with the uniform solver, and prints how many rays there were and how many hit.

use raystrip_core::Solver;
use raystrip_probe::{Family, counted};
use std::hint::black_box;

fn main() {
    let (mut rays, mut hits) = (0, 0);
    for family in Family::all() {
        family.cases::<f32>(|case| {
            rays += 1;
            hits +=
                usize::from(counted(case.patch, &case.ray, black_box(Solver::uniform())).is_some());
        });
    }
    println!("{rays} {hits}");
}
