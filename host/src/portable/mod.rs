//! All that takes bytes and gives bytes. It uses no files, threads, clock or terminal, so it also runs as
//! WebAssembly.

// The layers, each using only those above it.
pub(crate) mod error;

pub(crate) mod limits;

pub(crate) mod heap;

pub(crate) mod text;

pub(crate) mod table;

pub(crate) mod model;

pub(crate) mod map;

pub(crate) mod shell;

pub(crate) mod scene;

#[doc(hidden)]
pub mod board;

#[cfg(feature = "portable")]
pub(crate) mod parallel;

#[cfg(feature = "portable")]
pub(crate) mod render;

#[cfg(feature = "portable")]
pub(crate) mod canvas;

#[cfg(feature = "portable")]
pub(crate) mod dots;

#[cfg(feature = "portable")]
pub(crate) mod wires;

#[cfg(feature = "portable")]
#[doc(hidden)]
pub mod simulator;

pub use board::{Baked, Board};
pub use error::Error;
pub use heap::Heap;
pub use model::Axis;
#[cfg(feature = "portable")]
pub use render::{
    cpu::{Simd, SimdScalar},
    options::{BackendKind, Options, ScalarKind, SolverKind},
    picture::Picture,
    renderer::Renderer,
};
pub use scene::{SceneFile, StripFile};
pub use shell::Shell;
