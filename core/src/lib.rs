//! Ray casting of curved surfaces in a fixed number of steps, with no heap and no `unsafe`.
//!
//! - Cast rays at one [`Patch`], or solve quartics with [`roots`].
//! - Build a scene of 2 or more dimensions with a [`SceneBuilder`], and read its [`Scene::pixels`].
//! - Pose it at any [`Time`], and send it to a [`Strip`] of LEDs or to a display with [`Scene::draw`].
//! - Draw a 3D scene through the classic [`polygon`] pipeline instead.
//!
//! Everything is described in `f64`, checked once, and then stored and rendered in a [`Scalar`]:
//! `f32`, `f64` or [`Fixed`]. The `raystrip` crate adds scene files, SIMD and threads.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

// The layers, each using only those above it.
mod number;

mod error;

mod algebra;

mod shape;

mod scene;

mod shading;

mod render;

mod output;

pub use algebra::{Transform, Vector, interpolation, roots};
pub use error::Error;
pub use number::{Fixed, Float, Scalar};
pub use output::{Chip, ColorOrder, Frame, Led, Strip};
pub use render::polygon;
pub use scene::{
    Animation, Camera, Clock, Collapse, Ease, Inline, Keyframes, Light, LightId, Material,
    MaterialId, Motion, PartId, Rgb, Scene, SceneBuilder, Screen, Shading, Shape, Stage, Storage,
    StoredScene, Time,
};
pub use shape::{Bounds, FreeForm, Frustum, Hit, Patch, PreparedPatch, Ray, Solver, Triangle};

#[doc(hidden)]
pub mod internal;
