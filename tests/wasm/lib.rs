//! Gives JavaScript each of the `tasks`. Bytes cross one at a time, which needs no pointers.

#![cfg(target_family = "wasm")]
#![expect(unsafe_code, reason = "JavaScript finds a function by its name, and no other has these")]

mod tasks;

use std::cell::RefCell;

thread_local!(static BYTES: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

#[unsafe(no_mangle)]
extern "C" fn put_byte(byte: u8) {
    BYTES.with_borrow_mut(|bytes| bytes.push(byte));
}

/// Takes the bytes as a scene, leaves the answer in their place, and returns its length.
#[unsafe(no_mangle)]
extern "C" fn do_task(task: usize) -> usize {
    BYTES.set(tasks::answer(tasks::ALL[task], &BYTES.take()));
    BYTES.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn get_byte(index: usize) -> u8 {
    BYTES.with_borrow(|bytes| bytes[index])
}
