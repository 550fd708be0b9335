//! Reading files as people save them, and writing them whole or not at all.

mod find;
mod read;
#[cfg(feature = "render")]
mod write;

pub use find::find;
#[cfg(feature = "program")]
pub use read::read_stdin;
pub use read::{decode, read, read_text, utf16};
#[cfg(feature = "program")]
pub use write::free_name;
#[cfg(feature = "render")]
pub use write::{WriteError, write_whole};
