//! Ray casting of curved surfaces in a bounded number of steps, with no heap and no `unsafe`.
//!
//! - Cast rays at one [`Patch`], or solve quartics with [`roots`].
//! - Build a scene of 2 or more dimensions with a [`SceneBuilder`], and read its [`Scene::pixels`].
//! - Colour it with gradients and noise, as a [`Paint`], and fill it with [hazes](SceneBuilder::add_haze).
//! - Pose it at any [`Time`], and send it to a [`Strip`] of LEDs or to a display with [`Scene::draw`].
//! - Play the scenes of a [`SceneImage`] straight from flash.
//! - Draw a 3D scene through the classic [`polygon`] pipeline instead.
//!
//! Everything is described in `f64`, checked once, and then stored and rendered in a [`Scalar`]:
//! `f32`, `f64` or [`Fixed`]. The `raystrip` crate adds scene files, SIMD and threads.
//!
//! ```
//! use raystrip_core::*;
//!
//! let mut builder = SceneBuilder::<Fixed, 2, room!(objects: 1, lights: 1)>::new(Shading::phong())?;
//! let orange = builder.add_material(Material::new([255, 96, 16]))?;
//! builder.add_object(&Shape::ball([4.0, 0.0], 1.0)?, orange)?;
//! builder.add_light(Light::point([0.0, 2.0]))?;
//! let stored = builder.build(&Camera::new([0.0, 0.0]), &Screen::new(&[60])?)?;
//!
//! let (strip, mut leds) = (Strip::new(Chip::Ws2812b, stored.scene().size())?, [Led::OFF; 60]);
//! let frame = strip.render(&stored.scene(), &mut leds)?;
//! assert!(frame.rgb().nth(30).is_some_and(|led| led.r > 128));
//! # Ok::<(), Error>(())
//! ```
//!
//! The one feature, `micromath`, takes approximate square roots for shading in `f32`.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

// The layers, each using only those above it.
#[macro_use]
mod macros;

mod maybe;

mod number;

mod error;

mod algebra;

mod shape;

mod storage;

mod hierarchy;

mod animation;

mod records;

mod paint;

mod cast;

mod shading;

mod air;

mod bounce;

mod inside;

mod eye;

mod bundle;

mod scene;

mod description;

mod builder;

pub mod polygon;

mod output;

mod image;

pub use algebra::{Transform, Vector, interpolation, roots};
pub use animation::{Clock, Time};
pub use builder::{SceneBuilder, StoredScene};
pub use description::{
    Animation, Camera, Ease, Keyframes, Light, LightId, Material, MaterialId, Motion, Noise, Paint,
    PaintId, PartId, Screen, Shading, Shape, Shell, palettes,
};
pub use error::Error;
pub use image::{ImageEntry, SceneImage};
pub use number::{Fixed, Float, Scalar};
pub use output::{Chip, ColorOrder, Corner, Frame, Led, Strip};
pub use records::{Collapse, Rgb};
pub use scene::{Scene, Stage};
pub use shape::{Bounds, FreeForm, Frustum, Hit, Patch, PreparedPatch, Ray, Solver, Triangle};
pub use storage::{Inline, Shaded, Storage};

#[doc(hidden)]
pub mod internal;
