//! The GPU back end: the core's kernel, written again in WGSL, over the same flat scene.

mod adapter;
mod device;
mod layout;
mod memory;
mod meshes;
mod resident;
mod shader;
pub(crate) mod slow;

use crate::error::Result;
use crate::heap::Heap;
use crate::render::engine::{Engine, Progress};
use crate::render::picture::Picture;
pub use device::Gpu;
use raystrip_core::internal::records;
use raystrip_core::{Hit, Ray, Scene, Stage, Time};
use resident::{Portions, Resident};
use std::fmt;
use std::sync::{Mutex, PoisonError};

/// A scene whose geometry is on a [`Gpu`]. Each frame uploads only what has moved.
///
/// This example needs an adapter, so only the full test run has it.
///
/// ```ignore
/// use raystrip::core::Time;
/// use raystrip::{Gpu, SceneFile};
///
/// let stored = SceneFile::open("jar")?.with_size(&[64, 48]).compile::<f32, 3>()?;
/// let picture = Gpu::new()?.upload(&stored.scene())?.render(Time::ZERO)?;
/// assert_eq!(picture.size(), [64, 48, 1]);
/// # Ok::<(), raystrip::Error>(())
/// ```
pub struct GpuScene<'a, const N: usize> {
    scene: Scene<'a, f32, N>,
    stage: Stage<f32, N, Heap>,
    resident: Resident<N>,
}

impl Gpu {
    /// Copies a scene to the adapter.
    ///
    /// # Errors
    /// It has more than 6 dimensions or 768 MiB of records, or the adapter fails.
    pub fn upload<'a, const N: usize>(&self, scene: &Scene<'a, f32, N>) -> Result<GpuScene<'a, N>> {
        let resident = Resident::new(self, records(scene), Portions::of(self))?;
        Ok(GpuScene { scene: *scene, stage: Stage::new(), resident })
    }

    pub(crate) fn engine<const N: usize>(&self, scene: &Scene<'_, f32, N>) -> Result<Shared<N>> {
        Ok(Shared(Mutex::new(self.upload(scene)?.resident)))
    }
}

impl<const N: usize> GpuScene<'_, N> {
    /// The picture at a moment.
    ///
    /// # Errors
    /// It has more than 2²⁸ pixels, or the adapter fails.
    pub fn render(&mut self, time: Time) -> Result<Picture> {
        self.resident.render(records(&self.scene.at(time, &mut self.stage)?), &|_| {})
    }

    /// Each ray's nearest hit at a moment.
    ///
    /// # Errors
    /// The adapter fails.
    pub fn nearest_hits(
        &mut self,
        time: Time,
        rays: &[Ray<f32, N>],
    ) -> Result<Vec<Option<Hit<f32, N>>>> {
        self.resident.nearest_hits(records(&self.scene.at(time, &mut self.stage)?), rays)
    }
}

/// A scene on the GPU, for any thread to render.
pub(crate) struct Shared<const N: usize>(Mutex<Resident<N>>);

impl<const N: usize> Engine<f32, N> for Shared<N> {
    fn render(&self, scene: &Scene<'_, f32, N>, progress: Progress<'_>) -> Result<Picture> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).render(records(scene), progress)
    }

    fn trace(
        &self,
        scene: &Scene<'_, f32, N>,
        rays: &[Ray<f32, N>],
    ) -> Result<Vec<Option<Hit<f32, N>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).nearest_hits(records(scene), rays)
    }
}

impl<const N: usize> fmt::Debug for GpuScene<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuScene").finish_non_exhaustive()
    }
}
