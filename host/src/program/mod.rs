//! The `raystrip` program: its commands, and the terminal, windows, ports and drives that they use.

// The layers, each using only those above it.
pub(crate) mod console;

pub(crate) mod lettering;

pub(crate) mod recording;

pub(crate) mod drawing;

pub(crate) mod inspect;

pub(crate) mod playback;

pub(crate) mod usb;

pub(crate) mod leds;

pub(crate) mod display;

pub(crate) mod drive;

#[doc(hidden)]
pub mod cli;
