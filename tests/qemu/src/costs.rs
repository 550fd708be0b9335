//! Counts the instructions of one ray against one patch. Each line has an entry and a family of rays,
//! then the number of rays, how many hit, and their total, fewest and most instructions, less
//! those of a call that does nothing.

use core::fmt::Display;
use core::hint::black_box;
use cortex_m::peripheral::SYST;
use cortex_m_semihosting::hprintln;
use raystrip_core::{Fixed, Scalar};
use raystrip_probe::entries::{self, Entry};
use raystrip_probe::{Case, Family, dearest};

const HAS_FLOATS: bool = cfg!(target_abi = "eabihf");

include!(concat!(env!("OUT_DIR"), "/ticks.rs"));

pub fn run() {
    // Its own handler would be counted.
    cortex_m::interrupt::disable();
    if HAS_FLOATS {
        for (name, entry) in entries::bounded::<f32>() {
            survey(name, entry, if name.starts_with("default") { 100 } else { 5 });
        }
        survey("closed_form", entries::closed_form, 30);
        survey("newton", entries::by_newton, 30);
        black_box(entries::unbounded::<f32> as Entry<_>);
    } else {
        survey("fixed", entries::bounded::<Fixed>()[0].1, 30);
    }
}

fn survey<S: Scalar>(name: &str, entry: Entry<S>, patches_to_search: usize) {
    let cast = |tally: &mut Tally, case: Case<'_, S>| {
        let (shot, mut is_hit) = (case.into(), false);
        let [idle, whole] = black_box([entries::nothing, entry])
            .map(|entry| instructions_of(|| is_hit = entry(&shot)));
        tally.add(whole - idle, is_hit);
        whole - idle
    };
    for family in Family::all() {
        let mut tally = Tally::default();
        family.cases(|case| _ = cast(&mut tally, case));
        tally.print(name, family);
    }
    let mut tally = Tally::default();
    dearest(patches_to_search, |case| cast(&mut tally, case));
    tally.print(name, "search");
}

#[inline(always)]
fn instructions_of(mut work: impl FnMut()) -> u32 {
    #[inline(never)]
    fn ticks_of(work: &mut dyn FnMut()) -> u32 {
        let before = SYST::get_current();
        work();
        before.wrapping_sub(SYST::get_current()) % (1 << crate::COUNTER_BITS)
    }
    (1000 * ticks_of(black_box(&mut work)) + TICKS / 2) / TICKS
}

#[derive(Default)]
struct Tally {
    rays: u32,
    hits: u32,
    total: u32,
    fewest: Option<u32>,
    most: u32,
}

impl Tally {
    fn add(&mut self, cost: u32, is_hit: bool) {
        (self.rays, self.hits) = (self.rays + 1, self.hits + u32::from(is_hit));
        (self.total, self.most) = (self.total + cost, self.most.max(cost));
        self.fewest = Some(self.fewest.map_or(cost, |fewest| fewest.min(cost)));
    }

    fn print(&self, solver: &str, family: impl Display) {
        let Self { rays, hits, total, fewest, most } = *self;
        let fewest = fewest.unwrap_or(0);
        hprintln!("{} {} {} {} {} {} {}", solver, family, rays, hits, total, fewest, most);
    }
}
