//! The tests that cross crates. They are one program, since each copy of the kernel is slow to compile.

mod animation;
mod baking;
mod blemishes;
mod bundled;
mod commands;
mod compare;
mod drawings;
mod eye;
mod fitting;
mod free_forms;
#[cfg(feature = "gpu")]
mod gpu;
mod leaks;
#[cfg(unix)]
mod led_links;
mod meshes;
mod model_files;
mod packets;
mod patches;
mod projections;
mod raster;
mod scene_errors;
mod shading;
mod shapes;
#[cfg(target_os = "linux")]
mod simulator;
mod support;
