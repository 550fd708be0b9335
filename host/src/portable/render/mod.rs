//! From a flat scene to a picture: the back ends on the CPU, and the choice among all.

pub(crate) mod cpu;
pub(crate) mod engine;
pub(crate) mod options;
pub(crate) mod picture;
mod raster;
pub(crate) mod renderer;
