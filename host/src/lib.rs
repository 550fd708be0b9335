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
//! | `portable` | `Renderer`, `Picture` and `Simd`, on the caller's thread. It builds for WebAssembly. |
//! | `render` | Rendering on every core, and `Picture::save` |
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
mod portable;

#[cfg(not(target_os = "unknown"))]
mod files;

#[cfg(feature = "gpu")]
mod gpu;

#[cfg(feature = "fit")]
mod fit;

#[cfg(feature = "program")]
mod program;

pub use raystrip_core as core;

#[cfg(feature = "fit")]
pub use fit::Fit;
#[cfg(feature = "gpu")]
pub use gpu::{Gpu, GpuScene};
// Their modules too, so that a path does not depend on the folder.
pub use portable::*;
#[cfg(feature = "program")]
pub use program::*;
