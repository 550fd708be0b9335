//! Counts the instructions of one ray against one patch. Each line has a solver and a family of rays,
//! then the number of rays, how many hit, and their total, fewest and most instructions.

use core::fmt::Display;
use core::hint::black_box;
use cortex_m::peripheral::SYST;
use cortex_m_semihosting::hprintln;
use raystrip_core::{Fixed, Scalar, Solver};
use raystrip_probe::{Case, Family, counted, dearest, newton};

const HAS_FLOATS: bool = cfg!(target_abi = "eabihf");

/// SysTick's ticks for a thousand instructions, on the MPS2 board and on the micro:bit.
const TICKS: u32 = if HAS_FLOATS { 6400 } else { 4096 };

pub fn run() {
    // Its own handler would be counted.
    cortex_m::interrupt::disable();
    if HAS_FLOATS {
        survey::<f32>("default", Solver::stepped(), 100);
        survey::<f32>("uniform", Solver::uniform(), 5);
        survey::<f32>("closed_form", Solver::closed_form(), 30);
        survey("newton", newton(), 30);
    } else {
        survey::<Fixed>("fixed", Solver::stepped(), 30);
    }
}

fn survey<S: Scalar>(name: &str, solver: Solver<S>, patches_to_search: usize) {
    let (solver, counted) = black_box((solver, counted::<S> as fn(&_, &_, _) -> _));
    let idle = instructions_of(|| ());
    let cast = |tally: &mut Tally, case: Case<'_, S>| {
        let mut is_hit = false;
        let cost =
            instructions_of(|| is_hit = Option::is_some(&counted(case.patch, &case.ray, solver)))
                - idle;
        tally.add(cost, is_hit);
        cost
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
