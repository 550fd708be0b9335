//! The one door to threads. Without the feature `render`, all work is done on the caller's.
//!
//! It goes through `dyn`, since each use of rayon's iterators builds a large copy of them.

use crate::error::Result;
#[cfg(feature = "render")]
use rayon::prelude::*;
use raystrip_core::internal::Levels;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

/// The result for each item, in order. An item should be worth an allocation.
pub fn map<A: Send, B: Send>(
    items: impl IntoIterator<Item = A>,
    work: impl Fn(A) -> B + Sync,
) -> Vec<B> {
    let mut slots = Vec::from_iter(items.into_iter().map(|item| (Some(item), None)));
    let mut tasks = Vec::<Task<'_>>::new();
    for (item, result) in &mut slots {
        tasks.push(Box::new(|| *result = item.take().map(&work)));
    }
    run(tasks);
    slots.into_iter().filter_map(|(_, result)| result).collect()
}

/// The same, but no more work starts once some has failed.
pub fn try_map<A: Send, B: Send>(
    items: impl IntoIterator<Item = A>,
    work: impl Fn(A) -> Result<B> + Sync,
) -> Result<Vec<B>> {
    let has_failed = AtomicBool::new(false);
    let attempt = |item| work(item).inspect_err(|_| has_failed.store(true, Relaxed));
    let results = map(items, |item| (!has_failed.load(Relaxed)).then(|| attempt(item)));
    results.into_iter().flatten().collect()
}

pub fn run(tasks: Vec<Task<'_>>) {
    #[cfg(feature = "render")]
    let tasks = tasks.into_par_iter().with_max_len(1);
    #[cfg(not(feature = "render"))]
    let tasks = tasks.into_iter();
    tasks.for_each(|task| task());
}

/// It takes a band's index and its pixels.
type Paint<'a> = &'a (dyn Fn(usize, &mut [Levels]) -> Result<()> + Sync);

/// Paints a picture in bands of so many pixels.
pub fn in_bands(pixels: &mut [Levels], size: usize, paint: Paint<'_>) -> Result<()> {
    // Bands differ widely in cost, so a longer run of them would leave one thread to finish alone.
    #[cfg(feature = "render")]
    let bands = pixels.par_chunks_mut(size).with_max_len(1);
    #[cfg(not(feature = "render"))]
    let bands = pixels.chunks_mut(size);
    bands.enumerate().try_for_each(|(index, band)| paint(index, band))
}

/// Does some work with 32 MB of stack, where threads can be had.
pub fn on_roomy_stack(work: Task<'_>) {
    if cfg!(target_family = "wasm") {
        return work();
    }
    std::thread::scope(|scope| {
        let roomy = std::thread::Builder::new().stack_size(32 << 20);
        // Joined, since glibc can crash when a thread is detached just as it ends.
        let ended = roomy.spawn_scoped(scope, work).expect("cannot start a thread").join();
        ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;
    use std::sync::atomic::AtomicUsize;

    #[test]
    fn results_keep_their_order() {
        assert_eq!(try_map(0..1000, |i| Ok(2 * i)).unwrap(), Vec::from_iter((0..2000).step_by(2)));
    }

    #[test]
    fn a_failure_stops_the_rest() {
        let started = AtomicUsize::new(0);
        let fail = |_| Err::<(), _>(Error::new(started.fetch_add(1, Relaxed).to_string()));
        assert!(try_map(0..100_000, fail).is_err());
        assert!(started.into_inner() <= rayon::current_num_threads());
    }
}
