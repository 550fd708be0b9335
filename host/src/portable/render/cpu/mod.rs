//! The CPU back end: the core's kernel on SIMD lanes and threads.

mod dispatch;
mod jobs;
mod lanes;
mod shuffle;
mod tiles;

use crate::error::{Error, Result};
use crate::parallel::{self, Task};
use crate::render::engine::{Engine, Progress};
use crate::render::picture::Picture;
pub(crate) use dispatch::Dispatch;
use dispatch::InstructionSet;
use jobs::{AnyHits, FirstRoots, NearestHits};
use raystrip_core::internal::records;
use raystrip_core::roots::Quartic;
use raystrip_core::{Hit, Ray, Scene};
use std::str::FromStr;

/// Rays in one thread's share of a trace: a whole number of packets of any width.
const RAYS_PER_TASK: usize = 4096;

/// A number type that [`Simd`] runs: `f32` and `f64` on lanes, and `Fixed` one ray at a time.
///
/// No other type implements it: `Dispatch` is no promise.
pub trait SimdScalar: Dispatch {}

impl<S: Dispatch> SimdScalar for S {}

/// An instruction set of this processor, which casts rays in packets.
///
/// ```
/// use raystrip::core::Ray;
/// use raystrip::{SceneFile, Simd};
///
/// let ball = SceneFile::open("ball")?.compile::<f32, 3>()?;
/// let rays = [Ray::new([-5.0, 0.0, 0.0], [1.0, 0.0, 0.0])?; 100];
/// let mut hits = [None; 100];
/// Simd::best().nearest_hits(&ball.scene(), &rays, &mut hits);
/// assert!((hits[99].unwrap().distance - 4.0).abs() < 0.05);
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Simd {
    name: &'static str,
    set: InstructionSet,
}

impl Simd {
    /// Plain scalar code, which casts one ray at a time.
    pub const SCALAR: Self = Self { name: "scalar", set: InstructionSet::Scalar };

    /// The widest that this processor has.
    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::SCALAR)
    }

    /// Each that this processor has, widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        InstructionSet::available().map(|(name, set)| Self { name, set })
    }

    /// `avx512`, `avx2`, `neon`, `simd128` or `scalar`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Finds each ray's nearest hit, on this thread. It is fastest when each run of 16 rays stays
    /// close together, as a tile of 4×4 pixels does, and close to the next few.
    ///
    /// # Panics
    /// The two slices differ in length.
    pub fn nearest_hits<S: SimdScalar, const N: usize>(
        self,
        scene: &Scene<'_, S, N>,
        rays: &[Ray<S, N>],
        hits: &mut [Option<Hit<S, N>>],
    ) {
        assert_eq!(rays.len(), hits.len(), "each ray needs a place for its hit");
        S::dispatch(self.set, NearestHits { scene: records(scene), rays, hits });
    }

    /// Finds whether each ray meets anything within the distance beside it, as a shadow ray asks. It is
    /// cheaper than [`nearest_hits`](Self::nearest_hits), and likes its rays in the same order.
    ///
    /// # Panics
    /// The two slices differ in length.
    pub fn any_hits<S: SimdScalar, const N: usize>(
        self,
        scene: &Scene<'_, S, N>,
        rays: &[(Ray<S, N>, S)],
        blocked: &mut [bool],
    ) {
        assert_eq!(rays.len(), blocked.len(), "each ray needs a place for its answer");
        S::dispatch(self.set, AnyHits { scene: records(scene), rays, blocked });
    }

    /// Finds [`Quartic::first_root_in_unit`] for each quartic, on this thread.
    ///
    /// # Panics
    /// The two slices differ in length.
    pub fn first_roots_in_unit<S: SimdScalar>(
        self,
        quartics: &[Quartic<S>],
        roots: &mut [Option<S>],
    ) {
        assert_eq!(quartics.len(), roots.len(), "each quartic needs a place for its root");
        S::dispatch_widely(self.set, FirstRoots { quartics, roots });
    }

    /// Renders a scene on rayon's threads. The picture does not depend on how many there are.
    ///
    /// # Errors
    /// The picture has more than 2²⁸ pixels.
    pub fn render<S: SimdScalar, const N: usize>(self, scene: &Scene<'_, S, N>) -> Result<Picture> {
        Engine::render(&self, scene, &|_| {})
    }
}

impl<S: SimdScalar, const N: usize> Engine<S, N> for Simd {
    fn render(&self, scene: &Scene<'_, S, N>, progress: Progress<'_>) -> Result<Picture> {
        let mut picture = Picture::black(scene.size())?;
        tiles::render(self.set, records(scene), &mut picture.levels, progress)?;
        Ok(picture)
    }

    fn trace(&self, scene: &Scene<'_, S, N>, rays: &[Ray<S, N>]) -> Result<Vec<Option<Hit<S, N>>>> {
        let mut hits = vec![None; rays.len()];
        let shares = rays.chunks(RAYS_PER_TASK).zip(hits.chunks_mut(RAYS_PER_TASK));
        let mut tasks = Vec::<Task<'_>>::new();
        for (rays, hits) in shares {
            tasks.push(Box::new(|| self.nearest_hits(scene, rays, hits)));
        }
        parallel::run(tasks);
        Ok(hits)
    }
}

impl FromStr for Simd {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = || Self::available().map(Self::name).collect::<Vec<_>>().join(", ");
        let missing = || Error::new(format!("this processor has no `{name}`; it has {}", names()));
        Self::available().find(|simd| simd.name.eq_ignore_ascii_case(name)).ok_or_else(missing)
    }
}
