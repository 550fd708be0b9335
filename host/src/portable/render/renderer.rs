//! A scene file made ready to render, whatever its dimension, number type and back end.

use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::model::Point;
use crate::render::cpu::SimdScalar;
use crate::render::engine::{Engine, Progress};
use crate::render::options::{BackendKind, Options, ScalarKind, SolverKind};
use crate::render::picture::Picture;
use crate::scene::{SceneFile, in_dimension};
use raystrip_core::{Fixed, Float, Scene, Solver, Stage, StoredScene, Time};
use std::any::Any;
use std::fmt;

/// A compiled scene of any dimension, with a number type and a back end that are chosen at run time.
///
/// ```
/// use raystrip::core::Time;
/// use raystrip::{Options, Renderer, ScalarKind, SceneFile};
///
/// let mut options = Options::default();
/// options.scalar = ScalarKind::Fixed;
/// let renderer = Renderer::new(&SceneFile::open("orbit")?, &options)?;
/// assert_ne!(renderer.render(Time::ZERO)?, renderer.render(Time::from_millis(500))?);
/// # Ok::<(), raystrip::Error>(())
/// ```
pub struct Renderer {
    pub(crate) compiled: Box<dyn AnyCompiled>,
    pub(crate) scalar: ScalarKind,
    pub(crate) dimensions: usize,
    adapter: Option<String>,
    /// The point of the file's world that is the compiled scene's origin.
    pub(crate) origin: Point,
}

/// A compiled scene, and the name of its adapter.
type Parts = (Box<dyn AnyCompiled>, Option<String>);

impl Renderer {
    /// Compiles a scene.
    ///
    /// # Errors
    /// One of its values is wrong, it is beyond the number type's range, the options conflict, or
    /// the back end is not there or cannot take the scene.
    pub fn new(file: &SceneFile, options: &Options) -> Result<Self> {
        let (file, origin) = file.recentered(options.scalar == ScalarKind::Fixed);
        let (compiled, adapter) = Self::compile(&file, options)?;
        Ok(Self {
            compiled,
            scalar: options.scalar,
            dimensions: file.dimensions(),
            adapter,
            origin,
        })
    }

    fn compile(file: &SceneFile, options: &Options) -> Result<Parts> {
        match (options.backend, options.scalar) {
            (BackendKind::Gpu, ScalarKind::F32) => Self::on_gpu(file, options),
            (BackendKind::Gpu, _) => Err(Error::new("a GPU renders in f32 only")),
            (BackendKind::Raster, ScalarKind::F32) => Self::as_polygons::<f32>(file, options),
            (BackendKind::Raster, ScalarKind::F64) => Self::as_polygons::<f64>(file, options),
            (BackendKind::Raster, _) => {
                Err(Error::new("the polygon pipeline needs f32 or f64, not fixed point"))
            }
            (_, ScalarKind::F32) => Self::on_cpu::<f32>(file, options),
            (_, ScalarKind::F64) => Self::on_cpu::<f64>(file, options),
            (_, ScalarKind::Fixed) => Self::on_cpu::<Fixed>(file, options),
        }
    }

    fn on_cpu<S: SimdScalar>(file: &SceneFile, options: &Options) -> Result<Parts> {
        let compiled: Box<dyn AnyCompiled> = in_dimension!(file.dimensions(), |N| Box::new(
            Compiled::<S, N>::new(file, options, |_| Ok(options.simd))?
        ));
        Ok((compiled, None))
    }

    fn as_polygons<S: SimdScalar + Float>(file: &SceneFile, options: &Options) -> Result<Parts> {
        if options.solver != SolverKind::default() {
            return Err(Error::new("the polygon pipeline casts no rays, so it has no solver"));
        }
        file.check_raster_keys()?;
        let compiled = Box::new(Compiled::<S, 3>::new(file, options, |scene| file.raster(scene))?);
        Ok((compiled, None))
    }

    #[cfg(feature = "gpu")]
    fn on_gpu(file: &SceneFile, options: &Options) -> Result<Parts> {
        let gpu = crate::gpu::Gpu::new()?;
        let compiled: Box<dyn AnyCompiled> = in_dimension!(file.dimensions(), |N| Box::new(
            Compiled::<f32, N>::new(file, options, |scene| gpu.engine(scene))?
        ));
        Ok((compiled, Some(gpu.to_string())))
    }

    #[cfg(not(feature = "gpu"))]
    fn on_gpu(_: &SceneFile, _: &Options) -> Result<Parts> {
        Err(Error::new("this raystrip was built without its `gpu` feature"))
    }

    /// The graphics adapter that it renders on, if any, and whether that is software.
    pub fn adapter(&self) -> Option<&str> {
        self.adapter.as_deref()
    }

    /// Whether anything in the scene changes with time.
    pub fn is_animated(&self) -> bool {
        self.compiled.is_animated()
    }

    /// The picture at a moment. On the CPU, it is rendered on rayon's threads.
    ///
    /// # Errors
    /// The picture is too large, or the adapter fails.
    pub fn render(&self, time: Time) -> Result<Picture> {
        self.compiled.render(time, &|_| {})
    }

    /// Its scene, given the types that it was compiled with.
    pub(crate) fn typed<S: SimdScalar, const N: usize>(&self) -> &Compiled<S, N> {
        (&*self.compiled as &dyn Any).downcast_ref().expect("these are the renderer's own types")
    }
}

/// An expression's value, with the name set to a renderer's [`Compiled`] scene. The expression is
/// built for 15 pairs of number type and dimension, so it should hand its work on to plain code.
macro_rules! on_compiled {
    ($renderer:expr, |$name:ident| $value:expr) => {
        $crate::scene::in_dimension!($renderer.dimensions, |N| match $renderer.scalar {
            $crate::ScalarKind::F32 => on_compiled!($renderer, f32, $name, $value),
            $crate::ScalarKind::F64 => on_compiled!($renderer, f64, $name, $value),
            $crate::ScalarKind::Fixed =>
                on_compiled!($renderer, raystrip_core::Fixed, $name, $value),
        })
    };
    ($renderer:expr, $scalar:ty, $name:ident, $value:expr) => {{
        let $name = $renderer.typed::<$scalar, N>();
        $value
    }};
}
pub(crate) use on_compiled;

/// What can be asked of a compiled scene without knowing its types.
pub(crate) trait AnyCompiled: Any + Send + Sync {
    fn is_animated(&self) -> bool;

    fn render(&self, time: Time, progress: Progress<'_>) -> Result<Picture>;
}

pub(crate) struct Compiled<S, const N: usize> {
    pub stored: StoredScene<S, N, Heap>,
    pub engine: Box<dyn Engine<S, N>>,
    solver: Solver<S>,
}

impl<S: SimdScalar, const N: usize> Compiled<S, N> {
    fn new<E: Engine<S, N> + 'static>(
        file: &SceneFile,
        options: &Options,
        engine: impl FnOnce(&Scene<'_, S, N>) -> Result<E>,
    ) -> Result<Self> {
        let needs_floats =
            || Error::new("the closed-form solver needs f32 or f64, not fixed point");
        let solver = match options.solver {
            SolverKind::Stepped => Solver::stepped(),
            SolverKind::Uniform => Solver::uniform(),
            SolverKind::ClosedForm => S::CLOSED_FORM.ok_or_else(needs_floats)?,
        };
        let stored = match options.backend {
            BackendKind::Raster => file.clone().for_polygons().compile()?,
            _ => file.compile()?,
        };
        let engine = Box::new(engine(&stored.scene().with_solver(solver))?);
        Ok(Self { stored, engine, solver })
    }

    /// Does some work on the scene as it is at a moment.
    pub fn posed<T>(
        &self,
        time: Time,
        work: impl FnOnce(Scene<'_, S, N>) -> Result<T>,
    ) -> Result<T> {
        let mut stage = Stage::<S, N, Heap>::new();
        work(self.stored.scene().with_solver(self.solver).at(time, &mut stage)?)
    }
}

impl<S: SimdScalar, const N: usize> AnyCompiled for Compiled<S, N> {
    fn is_animated(&self) -> bool {
        self.stored.scene().is_animated()
    }

    fn render(&self, time: Time, progress: Progress<'_>) -> Result<Picture> {
        self.posed(time, |scene| self.engine.render(&scene, progress))
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer").finish_non_exhaustive()
    }
}
