//! The classic pipeline: projections, clipping, and a rasteriser with a depth buffer.
//!
//! A [`Raster`] draws the same 3D scenes as the ray caster, with the same camera and shading, in
//! `f32` or `f64`. It works through the screen a band at a time, in a buffer that the caller lends.
//!
//! ```
//! use raystrip_core::polygon::{Cell, Raster};
//! use raystrip_core::*;
//! # use embedded_graphics::{mock_display::MockDisplay, pixelcolor::Rgb888};
//! # let mut display = MockDisplay::<Rgb888>::new();
//!
//! let mut builder = SceneBuilder::<f32, 3, room!(objects: 1)>::new(Shading::phong())?;
//! let red = builder.add_material(Material::new([255, 0, 0]).with_glow(1.0))?;
//! builder.add_object(&Shape::ball([3.0, 0.0, 0.0], 1.0)?, red)?;
//! let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[7, 5])?)?;
//!
//! let Ok(()) = Raster::new().view(&stored.scene(), &mut [Cell::EMPTY; 14])?.draw(&mut display);
//! display.assert_pattern(&[
//!     "KKKKKKK", //
//!     "KKRRRKK", //
//!     "KKRRRKK", //
//!     "KKRRRKK", //
//!     "KKKKKKK", //
//! ]);
//! # Ok::<(), Error>(())
//! ```

mod band;
pub mod clip;
pub(crate) mod fill;
mod paint;
mod projective;
mod raster;
mod shadow;
pub(crate) mod sheet;
mod view;
pub(crate) mod visit;
pub(crate) mod window;

pub use band::Cell;
pub use projective::Projective;
pub use raster::{BackFaces, Raster};
pub use view::View;
