//! Where a scene's cycles go, by function.

use crate::rate::{SAMPLES, measure, playing};
use raystrip::board::{Tuning, forecast::Forecast};
use raystrip_boards::program::plain;
use std::collections::BTreeMap;

/// Frames spread over the scene.
const FRAMES: u64 = 12;

/// Where each address's cycles are left, for `addr2line`.
const LISTING: &str = "target/pico-profile.txt";

pub fn print(name: &str) {
    let scene = &crate::open(name);
    let start = || playing(scene, Tuning::default());
    println!("fps = {:.1}", measure(scene, start(), SAMPLES));
    println!("forecast = {:.1}", Forecast::of(scene, Tuning::default()).unwrap().fps);
    let (mut pico, mut periods) = (start().in_a_hurry(), Vec::new());
    let mut by_address = BTreeMap::<u32, (u64, u64)>::new();
    pico.frame();
    for _ in 0..FRAMES {
        pico.skip(scene.duration().as_micros() as u64 / FRAMES);
        let frame = pico.frame_watched(|_, address, taken| {
            let (cycles, runs) = by_address.entry(address).or_default();
            (*cycles, *runs) = (*cycles + u64::from(taken), *runs + 1);
        });
        periods.push(frame.period() / 1000);
    }
    let line =
        |(address, (cycles, _)): (&u32, &(u64, u64))| format!("{address:#x} {}\n", cycles / FRAMES);
    std::fs::write(LISTING, String::from_iter(by_address.iter().map(line))).unwrap();

    let mut functions = BTreeMap::<usize, (u64, u64)>::new();
    for (address, (cycles, runs)) in by_address {
        let index = pico.symbols.index_at(address);
        let (total, calls) = functions.entry(index).or_default();
        *total += cycles;
        *calls += if address == pico.symbols.0[index].0.start { runs } else { 0 };
    }
    let mut functions = Vec::from_iter(functions);
    functions.sort_by_key(|(_, (cycles, _))| std::cmp::Reverse(*cycles));
    println!("frames in µs: {periods:?}\nstacks, used and size: {:?}", pico.stack_use());
    println!("{:>8} {:>6} {:>6}  each frame, on both cores", "cycles", "calls", "bytes");
    for (index, (cycles, calls)) in functions.into_iter().take(24) {
        let (range, name) = &pico.symbols.0[index];
        let name = plain(name).replace("raystrip_core::", "");
        println!("{:>8} {:>6} {:>6}  {name}", cycles / FRAMES, calls / FRAMES, range.len());
    }
}
