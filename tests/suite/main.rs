//! The tests that cross crates. They are one program, since each copy of the kernel is slow to compile.

mod animation;
mod baking;
mod blemishes;
mod bundled;
mod commands;
mod compare;
mod controls;
mod copies;
mod covers;
mod damaged;
mod drawings;
mod eye;
mod fit_scenes;
mod fitting;
mod fixed_range;
mod flashing;
mod forecast;
mod free_forms;
mod frozen;
mod gain;
#[cfg(feature = "gpu")]
mod gpu;
mod hazes;
mod idle_keys;
mod images;
mod layers;
mod leaks;
#[cfg(unix)]
mod led_links;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod manual;
mod maps;
mod meshes;
mod model_files;
mod model_views;
mod optics;
#[cfg(target_os = "linux")]
mod outputs;
mod packets;
mod paints;
mod parts;
mod patches;
mod player;
#[cfg(unix)]
mod ports;
mod projections;
mod raster;
mod recordings;
mod scene_errors;
mod schema;
mod shading;
mod shading_normals;
mod shapes;
#[cfg(target_os = "linux")]
mod simulator;
mod smoothing;
mod spellings;
mod support;
mod twins;
mod usb_board;
#[cfg(unix)]
mod usb_host;
mod views;
mod webassembly;
mod wiring;
