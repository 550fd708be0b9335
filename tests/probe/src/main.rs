//! Casts every family through the entry that is named, and prints how many rays there were and how
//! many hit.

use raystrip_probe::{Family, entries};
use std::hint::black_box;

fn main() {
    let name = std::env::args().nth(1).expect("an entry's name");
    let entry = entries::bounded::<f32>().into_iter().find(|entry| entry.0 == name);
    let (entry, mut rays, mut hits) = (black_box(entry.expect("a known entry").1), 0, 0);
    for family in Family::all() {
        family.cases(|case| (rays, hits) = (rays + 1, hits + usize::from(entry(&case.into()))));
    }
    println!("{rays} {hits}");
}
