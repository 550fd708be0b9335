//! Renders curved surfaces and N-dimensional worlds to pictures and LED strips.
//!
//! This crate adds scene files, SIMD and threads to the `no_std` renderer in [`core`].
//!
//! ```
//! use raystrip::core::Time;
//! use raystrip::{Options, Renderer, SceneFile};
//!
//! let scene = SceneFile::open("jar")?.with_size(&[64, 48]);
//! let picture = Renderer::new(&scene, &Options::default())?.render(Time::ZERO)?;
//! assert_eq!(picture.pixels().len(), 64 * 48);
//! # Ok::<(), raystrip::Error>(())
//! ```

// Parts of the library serve only the program.
#![cfg_attr(not(feature = "program"), expect(dead_code))]

#[cfg(feature = "program")]
#[doc(hidden)]
pub mod cli;
mod cpu;
mod error;
mod files;
mod heap;
mod picture;
mod renderer;
mod scene;
mod shell;

pub use raystrip_core as core;

pub use cpu::{Simd, SimdScalar};
pub use error::Error;
pub use heap::Heap;
pub use picture::Picture;
pub use renderer::{Options, Renderer, ScalarKind, SolverKind};
pub use scene::SceneFile;
pub use shell::Shell;
