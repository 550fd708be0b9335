//! RAM that is shared out once, at start-up. What few LEDs leave over goes to the scene.

use crate::show::POOL_BYTES;
use core::mem::MaybeUninit;
use static_cell::ConstStaticCell;

type Word = MaybeUninit<u32>;

static WORDS: ConstStaticCell<[Word; POOL_BYTES / 4]> = ConstStaticCell::new([Word::uninit(); _]);

/// The words that are left.
pub struct Pool(&'static mut [Word]);

impl Pool {
    pub fn new() -> Self {
        Self(WORDS.take())
    }

    /// So many default values, starting at a whole word.
    pub fn new_list<T: Default>(&mut self, count: usize) -> &'static mut [T] {
        const { assert!(align_of::<T>() <= align_of::<Word>()) };
        let words = self.0.split_off_mut(..(count * size_of::<T>()).div_ceil(4));
        let start =
            words.expect("the pool is sized for the longest strip").as_mut_ptr().cast::<T>();
        // SAFETY: the words are aligned for `T`, hold `count` of it, and are given out only this once.
        #[allow(unsafe_code)]
        unsafe {
            (0..count).for_each(|index| start.add(index).write(T::default()));
            core::slice::from_raw_parts_mut(start, count)
        }
    }
}
