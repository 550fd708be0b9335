//! What turns a posed scene into pixels and hits: one of the back ends.

use crate::cpu::{Simd, SimdScalar};
use crate::error::Result;
use crate::picture::Picture;
use rayon::prelude::*;
use raystrip_core::{Hit, Ray, Scene};

/// Rays in one thread's share of a trace: a whole number of packets of any width.
const RAYS_PER_TASK: usize = 4096;

/// It is told each count of pixels that is finished.
pub type Progress<'a> = &'a (dyn Fn(usize) + Sync);

/// An engine is made for one scene, and is then given that scene's poses.
pub trait Engine<S, const N: usize>: Send + Sync {
    fn render(&self, scene: &Scene<'_, S, N>, progress: Progress<'_>) -> Result<Picture>;

    fn trace(&self, scene: &Scene<'_, S, N>, rays: &[Ray<S, N>]) -> Result<Vec<Option<Hit<S, N>>>>;
}

impl<S: SimdScalar, const N: usize> Engine<S, N> for Simd {
    fn render(&self, scene: &Scene<'_, S, N>, progress: Progress<'_>) -> Result<Picture> {
        self.render_with_progress(scene, progress)
    }

    fn trace(&self, scene: &Scene<'_, S, N>, rays: &[Ray<S, N>]) -> Result<Vec<Option<Hit<S, N>>>> {
        let mut hits = vec![None; rays.len()];
        let tasks = rays.par_chunks(RAYS_PER_TASK).zip(hits.par_chunks_mut(RAYS_PER_TASK));
        tasks.for_each(|(rays, hits)| self.nearest_hits(scene, rays, hits));
        Ok(hits)
    }
}
