//! A reader that stops early, as `head` does, is no error.

use std::{panic, process};

/// Ends the program quietly once its output is closed. A hook also catches Criterion's printing.
pub fn end_when_closed() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>().map_or("", String::as_str);
        if message.starts_with("failed printing to stdout: Broken pipe") {
            process::exit(0);
        }
        usual(panic);
    }));
}
