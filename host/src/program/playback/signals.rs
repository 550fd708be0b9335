//! Catches what would end the program, so that it can clean up first.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, Ordering};

static HAS_COME: AtomicBool = AtomicBool::new(false);

pub fn catch() -> Result<()> {
    let failure =
        |cause: &dyn std::fmt::Display| Error::new(format!("cannot catch signals: {cause}"));
    ctrlc::set_handler(|| HAS_COME.store(true, Ordering::Relaxed))
        .map_err(|cause| failure(&cause))?;
    #[cfg(any(windows, clippy))]
    console::catch_closing().map_err(|cause| failure(&cause))?;
    Ok(())
}

/// Whether the program has been asked to end.
pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

/// When its console is closed, Windows ends a program as soon as a handler returns, which that of
/// `ctrlc` does at once. This one is asked first and never returns, which leaves `main` five seconds.
#[cfg(any(windows, clippy))]
#[expect(unsafe_code, reason = "the standard library has no console handlers")]
mod console {
    use super::{HAS_COME, Ordering};

    /// Closing, logging off and shutting down are the events from this one up.
    const CTRL_CLOSE_EVENT: u32 = 2;

    // SAFETY: this is the signature in `consoleapi.h`, and any function of that type is a sound argument.
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
    }

    pub fn catch_closing() -> std::io::Result<()> {
        if SetConsoleCtrlHandler(hold, 1) == 0 {
            Err(std::io::Error::last_os_error())
        } else {
            Ok(())
        }
    }

    extern "system" fn hold(event: u32) -> i32 {
        if event < CTRL_CLOSE_EVENT {
            return 0;
        }
        HAS_COME.store(true, Ordering::Relaxed);
        loop {
            std::thread::park();
        }
    }
}
