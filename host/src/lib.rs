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
//!
//! | Feature | Adds |
//! |---|---|
//! | none | Scene files, models, shells, baking and images: all that a firmware's build script needs |
//! | `render` | `Renderer`, `Picture` and `Simd` |
//! | `fit` | `Fit` |
//! | `gpu` (default) | `Gpu`, and that back end |
//! | `program` (default) | The `raystrip` program |
//! | `window` (default) | The simulator's window |
//!
//! Unoptimised, the renderer is very slow. `opt-level = 1` under `[profile.dev]`
//! mends most of that.

// Parts of the library serve only the program.
#![cfg_attr(not(feature = "program"), expect(dead_code))]

// The layers, each using only those above it.
mod error;

mod limits;

mod heap;

mod order;

mod files;

mod model;

mod shell;

mod scene;

mod bake;

#[doc(hidden)]
pub mod flash;

#[cfg(feature = "render")]
mod render;

#[cfg(feature = "fit")]
mod fit;

#[cfg(feature = "program")]
mod console;

#[cfg(feature = "program")]
mod table;

#[cfg(feature = "program")]
mod drawing;

#[cfg(feature = "program")]
mod inspect;

#[cfg(feature = "program")]
mod playback;

#[cfg(feature = "program")]
mod leds;

#[cfg(feature = "program")]
mod simulator;

#[cfg(feature = "program")]
#[doc(hidden)]
pub mod cli;

pub use raystrip_core as core;

pub use bake::{Baked, Board};
pub use error::Error;
#[cfg(feature = "fit")]
pub use fit::Fit;
pub use heap::Heap;
pub use model::Axis;
#[cfg(feature = "gpu")]
pub use render::gpu::{Gpu, GpuScene};
#[cfg(feature = "render")]
pub use render::{
    cpu::{Simd, SimdScalar},
    options::{BackendKind, Options, ScalarKind, SolverKind},
    picture::Picture,
    renderer::Renderer,
};
pub use scene::SceneFile;
pub use shell::Shell;
