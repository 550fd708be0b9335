//! Times rivals in turn within one process, since a machine's speed drifts from run to run.

use std::time::{Duration, Instant};

/// The median seconds of each piece of work, over at least three rounds that fill the given time.
/// A first round, which warms caches and compiles shaders, does not count.
pub fn interleaved<const K: usize>(budget: Duration, mut works: [&mut dyn FnMut(); K]) -> [f64; K] {
    works.iter_mut().for_each(|work| work());
    let (start, mut times) = (Instant::now(), [const { Vec::new() }; K]);
    while times[0].len() < 3 || start.elapsed() < budget {
        for (work, times) in works.iter_mut().zip(&mut times) {
            let before = Instant::now();
            work();
            times.push(before.elapsed().as_secs_f64());
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}
