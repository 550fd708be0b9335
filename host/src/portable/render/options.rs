//! The choices of how to render.

use crate::render::cpu::Simd;

/// What renders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "program", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum BackendKind {
    /// The ray caster, on SIMD lanes and threads.
    #[default]
    Cpu,
    /// The ray caster on a graphics adapter, in f32.
    Gpu,
    /// The polygon pipeline, for 3D scenes in f32 or f64.
    Raster,
}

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
    /// Newton steps that stop as soon as the answer is known: the fastest.
    #[default]
    Stepped,
    /// The same steps with no branch on data, on the CPU only.
    Uniform,
    /// Radicals, in floats only.
    ClosedForm,
}

impl SolverKind {
    /// A Pico at its usual clock, with this solver if it has it.
    pub(crate) fn on_a_pico(self) -> crate::board::Tuning {
        crate::board::Tuning { is_uniform: self == Self::Uniform, ..Default::default() }
    }
}

/// How to render. Start from the default and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The back end.
    pub backend: BackendKind,
    /// The number type.
    pub scalar: ScalarKind,
    /// The solver.
    pub solver: SolverKind,
    /// The CPU's instruction set.
    pub simd: Simd,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            backend: BackendKind::default(),
            scalar: ScalarKind::default(),
            solver: SolverKind::default(),
            simd: Simd::best(),
        }
    }
}
