//! A scene file made ready to render, whatever its dimension and number type.

use crate::cpu::{Simd, SimdScalar};
use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::picture::Picture;
use crate::scene::SceneFile;
use raystrip_core::{Fixed, Scene, Solver, Stage, StoredScene, Time};

/// The number type to render in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "program", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ScalarKind {
    /// Single precision: the fastest on a desktop.
    #[default]
    F32,
    /// Double precision: the reference.
    F64,
    /// Q16.16 fixed point: bit for bit what a board with no floating point computes.
    Fixed,
}

/// How rays meet patches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "program", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum SolverKind {
    /// A fixed number of steps inside a bracket: the faster one.
    #[default]
    Stepped,
    /// Radicals, in floats only.
    ClosedForm,
}

/// How to render. Start from the default and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The number type.
    pub scalar: ScalarKind,
    /// The solver.
    pub solver: SolverKind,
    /// The instruction set.
    pub simd: Simd,
}

impl Default for Options {
    fn default() -> Self {
        Self { scalar: ScalarKind::default(), solver: SolverKind::default(), simd: Simd::best() }
    }
}

/// A compiled scene of any dimension, in a number type that is chosen at run time.
pub struct Renderer(pub(crate) Box<dyn Backend>);

impl Renderer {
    /// Compiles a scene.
    ///
    /// # Errors
    /// One of its values is wrong, it is beyond the number type's range, or the options conflict.
    pub fn new(file: &SceneFile, options: &Options) -> Result<Self> {
        match options.scalar {
            ScalarKind::F32 => Self::in_type::<f32>(file, options),
            ScalarKind::F64 => Self::in_type::<f64>(file, options),
            ScalarKind::Fixed => Self::in_type::<Fixed>(file, options),
        }
    }

    fn in_type<S: SimdScalar>(file: &SceneFile, options: &Options) -> Result<Self> {
        Ok(Self(match file.dimensions() {
            2 => Box::new(Compiled::<S, 2>::new(file, options)?),
            3 => Box::new(Compiled::<S, 3>::new(file, options)?),
            4 => Box::new(Compiled::<S, 4>::new(file, options)?),
            5 => Box::new(Compiled::<S, 5>::new(file, options)?),
            _ => Box::new(Compiled::<S, 6>::new(file, options)?),
        }))
    }

    /// Whether anything in the scene changes with time.
    pub fn is_animated(&self) -> bool {
        self.0.is_animated()
    }

    /// The picture at a moment, rendered on rayon's threads.
    ///
    /// # Errors
    /// The picture is too large.
    pub fn render(&self, time: Time) -> Result<Picture> {
        self.0.render(time, &|_| {})
    }
}

/// What can be asked of a compiled scene without knowing its types.
pub(crate) trait Backend: Send + Sync {
    fn is_animated(&self) -> bool;

    /// `progress` is told each count of pixels that is finished.
    fn render(&self, time: Time, progress: &(dyn Fn(usize) + Sync)) -> Result<Picture>;

    #[cfg(feature = "program")]
    fn inspect(&self) -> &dyn crate::cli::Inspect;
}

pub(crate) struct Compiled<S, const N: usize> {
    pub stored: StoredScene<S, N, Heap>,
    pub simd: Simd,
    solver: Solver<S>,
}

impl<S: SimdScalar, const N: usize> Compiled<S, N> {
    fn new(file: &SceneFile, options: &Options) -> Result<Self> {
        let solver = match options.solver {
            SolverKind::Stepped => Solver::stepped(),
            SolverKind::ClosedForm => S::CLOSED_FORM.ok_or_else(|| {
                Error::new("the closed-form solver needs f32 or f64, not fixed point")
            })?,
        };
        Ok(Self { stored: file.compile()?, simd: options.simd, solver })
    }

    /// Does some work on the scene as it is at a moment.
    pub fn posed<T>(
        &self,
        time: Time,
        work: impl FnOnce(Scene<'_, S, N>) -> Result<T>,
    ) -> Result<T> {
        work(
            self.stored
                .scene()
                .with_solver(self.solver)
                .at(time, &mut Stage::<S, N, Heap>::new())?,
        )
    }
}

impl<S: SimdScalar, const N: usize> Backend for Compiled<S, N> {
    fn is_animated(&self) -> bool {
        self.stored.scene().is_animated()
    }

    fn render(&self, time: Time, progress: &(dyn Fn(usize) + Sync)) -> Result<Picture> {
        self.posed(time, |scene| self.simd.render_with_progress(&scene, progress))
    }

    #[cfg(feature = "program")]
    fn inspect(&self) -> &dyn crate::cli::Inspect {
        self
    }
}
