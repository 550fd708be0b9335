//! Renders curved surfaces and N-dimensional worlds to pictures and LED strips.
//!
//! This crate adds scene files, SIMD, threads and GPUs to the `no_std` renderer in [`core`], and
//! bakes scenes for a [`Board`].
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

mod bake;
#[cfg(feature = "program")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "render")]
mod cpu;
#[cfg(feature = "render")]
mod draft;
#[cfg(feature = "render")]
mod engine;
mod error;
mod files;
#[cfg(feature = "fit")]
mod fit;
#[cfg(feature = "gpu")]
mod gpu;
mod heap;
mod model;
#[cfg(feature = "render")]
mod options;
#[cfg(feature = "render")]
mod picture;
#[cfg(feature = "render")]
mod rasterizer;
#[cfg(feature = "render")]
mod renderer;
mod scene;
mod shell;

pub use raystrip_core as core;

pub use bake::{Baked, Board};
#[cfg(feature = "render")]
pub use cpu::{Simd, SimdScalar};
pub use error::Error;
#[cfg(feature = "fit")]
pub use fit::Fit;
#[cfg(feature = "gpu")]
pub use gpu::{Gpu, GpuScene};
pub use heap::Heap;
pub use model::Axis;
#[cfg(feature = "render")]
pub use options::{BackendKind, Options, ScalarKind, SolverKind};
#[cfg(feature = "render")]
pub use picture::Picture;
#[cfg(feature = "render")]
pub use renderer::Renderer;
pub use scene::SceneFile;
pub use shell::Shell;
