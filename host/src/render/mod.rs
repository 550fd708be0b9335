//! From a flat scene to a picture: three back ends, and the choice among them.

pub(crate) mod parallel;
pub(crate) mod picture;

pub(crate) mod engine;

pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
mod raster;

pub(crate) mod options;
#[cfg(feature = "program")]
mod palette;
#[cfg(feature = "program")]
pub(crate) mod recording;
pub(crate) mod renderer;
