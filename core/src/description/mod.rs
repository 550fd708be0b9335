//! A scene as people give it, in `f64`. Each type checks its values, and rounds itself to a record.

mod camera;
mod keyframes;
mod lens;
mod light;
mod material;
mod motion;
mod noise;
mod paint;
pub mod palettes;
mod screen;
mod shape;
mod shell;

pub use camera::Camera;
pub(crate) use camera::{half_tangent, spread_of_fov};
pub use keyframes::{Ease, Keyframes};
pub use light::{Light, Shading};
pub(crate) use light::{check_ambient, check_intensity};
pub use material::Material;
pub(crate) use material::check_glow;
pub use motion::{Animation, LightId, MaterialId, Motion, PaintId, PartId};
pub use noise::Noise;
pub use paint::Paint;
pub(crate) use screen::check_offset;
pub use screen::{LONGEST_AXIS, Screen};
pub use shape::Shape;
pub use shell::{Shell, patches_in_shell};
