//! What turns a posed scene into pixels and hits: one of the back ends.

use crate::error::Result;
use crate::render::picture::Picture;
use raystrip_core::{Hit, Ray, Scene};

/// It is told each count of pixels that is finished.
pub type Progress<'a> = &'a (dyn Fn(usize) + Sync);

/// An engine is made for one scene, and is then given that scene's poses.
pub trait Engine<S, const N: usize>: Send + Sync {
    fn render(&self, scene: &Scene<'_, S, N>, progress: Progress<'_>) -> Result<Picture>;

    fn trace(&self, scene: &Scene<'_, S, N>, rays: &[Ray<S, N>]) -> Result<Vec<Option<Hit<S, N>>>>;
}
