//! Reading files as people save them, and writing them whole or not at all. This is also where the portable
//! types get their methods that take a path.

mod find;
mod foreign;
#[cfg(feature = "render")]
mod picture;
mod read;
mod scene;
#[cfg(feature = "render")]
mod write;

#[cfg(feature = "fit")]
pub use scene::read_model;
#[cfg(feature = "program")]
pub use {
    find::find,
    picture::StillFormat,
    read::{read_stdin, read_text},
    write::{WriteError, flush, free_name, write_whole},
};
