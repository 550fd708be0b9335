//! The time that a scene which is too large for RAM spends waiting for the flash.

use super::cache::FlashCache;
use std::cell::RefCell;
use std::ops::Range;

struct Flash {
    scene: Range<usize>,
    cache: FlashCache,
    is_fast: bool,
    cycles: f64,
}

thread_local!(static FLASH: RefCell<Option<Flash>> = const { RefCell::new(None) });

/// Counts the reads of these bytes that `work` makes, starting with an empty cache.
pub fn holding<T>(scene: &[u8], is_fast: bool, work: impl FnOnce() -> T) -> T {
    let scene = scene.as_ptr_range().start.addr()..scene.as_ptr_range().end.addr();
    FLASH.set(Some(Flash { scene, cache: FlashCache::default(), is_fast, cycles: 0.0 }));
    let result = work();
    FLASH.set(None);
    result
}

/// The cycles that reads have taken since it was last asked.
pub fn take_cycles() -> f64 {
    FLASH.with_borrow_mut(|flash| flash.as_mut().map_or(0.0, |it| std::mem::take(&mut it.cycles)))
}

#[inline(never)]
pub fn read(address: usize, bytes: usize) {
    FLASH.with_borrow_mut(|flash| {
        if let Some(flash) = flash.as_mut().filter(|it| it.scene.contains(&address)) {
            let misses = flash.cache.misses(address - flash.scene.start, bytes);
            flash.cycles += misses as f64 * f64::from(FlashCache::miss_cycles(flash.is_fast));
        }
    });
}

/// A word at a time, as the uniform solver takes a patch.
pub fn read_around_cache(bytes: usize) {
    FLASH.with_borrow_mut(|flash| {
        if let Some(flash) = flash {
            flash.cycles +=
                (bytes / 4) as f64 * f64::from(FlashCache::read_cycles(flash.is_fast, 4));
        }
    });
}
