//! Work on every core. It goes through `dyn`, since each use of rayon's iterators builds a large copy of them.

use crate::error::Result;
use rayon::prelude::*;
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
    tasks.into_par_iter().with_max_len(1).for_each(|task| task());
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
