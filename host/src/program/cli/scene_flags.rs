//! The flags that name a scene and say how to render it, and the scene that they open.

use super::strip_flags::StripFlags;
use crate::console::{note, warn};
use crate::error::{Error, Result};
use crate::model::{Format, Strays};
use crate::table::finite_number;
use crate::{Axis, BackendKind, Options, Renderer, ScalarKind, SceneFile, Simd, SolverKind};
use clap::Args;
use raystrip_core::Time;
use std::path::{Path, PathBuf};

/// A scene at a size and a moment.
#[derive(Args)]
pub struct Source {
    /// A scene file, the name of a bundled scene, or a model: .obj, .stl, .bpt or .bez
    pub scene: PathBuf,
    /// The axis of a model that is up [default: y for an OBJ, else z; `trace` turns nothing]
    #[arg(long, value_name = "x|y|z", hide_possible_values = true, ignore_case = true)]
    up: Option<Axis>,
    /// The screen, in place of the scene's: 144, 640x480 or 32x32x8
    #[arg(long, value_parser = size)]
    size: Option<Size>,
    /// The moment of the animation to start from
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = time, allow_negative_numbers = true)]
    pub time: Time,
    /// Threads to work on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[arg(skip)]
    keeps_model: bool,
}

/// A scene, and the flags that every command which renders one shares.
#[derive(Args)]
pub struct Scene {
    #[command(flatten)]
    pub source: Source,
    /// Rays along each axis of a pixel, to smooth edges
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=64))]
    antialias: Option<u32>,
    /// Let no light throw shadows
    #[arg(long)]
    no_shadows: bool,
    /// How often a ray may be reflected or refracted [default: the scene's, or 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=8))]
    bounces: Option<u32>,
    /// What renders [default: cpu]
    #[arg(long, ignore_case = true)]
    pub backend: Option<BackendKind>,
    /// The number type [default: f32, or f64 for free-form patches]
    #[arg(long, ignore_case = true)]
    pub scalar: Option<ScalarKind>,
    /// How rays meet patches
    #[arg(long, default_value = "stepped", ignore_case = true)]
    solver: SolverKind,
    /// The instruction set: avx512, avx2, neon or scalar [default: the widest there is]
    #[arg(long, value_name = "SET")]
    simd: Option<Simd>,
    /// Cells along each side of a patch, for the raster back end [default: the scene's, or 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=256))]
    density: Option<u32>,
    #[command(flatten)]
    pub leds: StripFlags,
}

/// Scenes for one strip.
#[derive(Args)]
pub struct Scenes {
    /// Scene files or the names of bundled scenes; several play in turn
    #[arg(required = true, value_name = "SCENE")]
    pub paths: Vec<PathBuf>,
    /// The LEDs, in place of each scene's screen: 60, or 16x16
    #[arg(long, value_parser = size)]
    size: Option<Size>,
    #[command(flatten)]
    leds: StripFlags,
}

#[derive(Clone)]
struct Size(Vec<u32>);

impl Scenes {
    /// Reads them, wired alike, and gives their warnings.
    pub fn open(&self) -> Result<Vec<SceneFile>> {
        let on_leds = self.leds.read()?;
        let open = |path| Ok(on_leds(sized(SceneFile::open(path)?, &self.size)));
        let scenes = self.paths.iter().map(open).collect::<Result<Vec<_>>>()?;
        let scenes = SceneFile::wired_alike(&scenes)?.into_owned();
        scenes.into_iter().map(|file| checked(file, &self.leds)).collect()
    }
}

fn sized(file: SceneFile, size: &Option<Size>) -> SceneFile {
    if let Some(Size(size)) = size { file.with_size(size) } else { file }
}

fn checked(file: SceneFile, leds: &StripFlags) -> Result<SceneFile> {
    leds.check(&file).map(|()| warned(file))
}

fn warned(file: SceneFile) -> SceneFile {
    warn(file.warnings());
    file
}

impl Scene {
    pub fn options(&self, file: &SceneFile) -> Result<Options> {
        let backend = self.backend.unwrap_or_default();
        let needs_f64 = file.has_free_forms() && backend != BackendKind::Gpu;
        let scalar =
            self.scalar.unwrap_or(if needs_f64 { ScalarKind::F64 } else { ScalarKind::default() });
        match self.simd.map(Simd::name) {
            Some(_) if backend != BackendKind::Cpu => {
                Err(Error::new("`--simd` is for `--backend cpu`"))
            }
            Some(name) if scalar == ScalarKind::Fixed && name != Simd::SCALAR.name() => Err(
                Error::new(format!("fixed point casts one ray at a time, so it cannot use {name}")),
            ),
            _ => Ok(Options {
                backend,
                scalar,
                solver: self.solver,
                simd: self.simd.unwrap_or_else(Simd::best),
            }),
        }
    }

    /// Opens and compiles the scene.
    pub fn load(&self) -> Result<(SceneFile, Renderer)> {
        self.compile(self.read(&[])?.remove(0))
    }

    /// Starts the threads, and reads the scene and any others that play after it, for the same LEDs.
    pub fn read(&self, others: &[PathBuf]) -> Result<Vec<SceneFile>> {
        let (on_leds, first) = (self.leds.read()?, self.source.read());
        let others = others.iter().map(|path| self.source.read_as_asked(path));
        [first].into_iter().chain(others).map(|file| Ok(self.adjusted(on_leds(file?)))).collect()
    }

    /// Gives the scene's warnings, compiles it, and names the adapter if it uses one.
    pub fn compile(&self, file: SceneFile) -> Result<(SceneFile, Renderer)> {
        let file = checked(file, &self.leds)?;
        let options = self.options(&file)?;
        if self.density.is_some() && options.backend != BackendKind::Raster {
            return Err(Error::new("`--density` is for `--backend raster`"));
        }
        let renderer = Renderer::new(&file, &options)?;
        if let Some(adapter) = renderer.adapter() {
            note(format_args!("Rendering on {adapter}\n"));
        }
        Ok((file, renderer))
    }

    /// Starts the threads, and reads the scene.
    pub fn open(&self) -> Result<SceneFile> {
        checked(self.read(&[])?.remove(0), &self.leds)
    }

    fn adjusted(&self, mut file: SceneFile) -> SceneFile {
        if let Some(antialias) = self.antialias {
            file = file.with_antialias(antialias);
        }
        if let Some(bounces) = self.bounces {
            file = file.with_bounces(bounces);
        }
        if let Some(density) = self.density {
            file = file.with_density(density);
        }
        if self.no_shadows { file.without_shadows() } else { file }
    }
}

impl Source {
    /// Leaves a model whole, and in its own coordinates unless `--up` is given.
    pub fn keep_model(&mut self) {
        (self.up, self.keeps_model) = (self.up.or(Format::of(&self.scene).map(|_| Axis::Z)), true);
    }

    pub fn has_size(&self) -> bool {
        self.size.is_some()
    }

    /// Reads the scene, and gives its warnings.
    pub fn open(&self) -> Result<SceneFile> {
        self.read().map(warned)
    }

    /// Starts the threads, and reads the scene.
    pub fn read(&self) -> Result<SceneFile> {
        start_threads(self.threads)?;
        self.read_as_asked(&self.scene)
    }

    fn read_as_asked(&self, path: &Path) -> Result<SceneFile> {
        let file = match self.up {
            None => SceneFile::open(path)?,
            Some(up) if Format::of(path).is_some() => {
                let strays = if self.keeps_model { Strays::Kept } else { Strays::LeftOut };
                SceneFile::around_model(path, up, strays)?
            }
            Some(_) => {
                return Err(Error::new("`--up` is for a model file")
                    .with_help("in a scene, give the object an `up`"));
            }
        };
        Ok(sized(file, &self.size))
    }
}

fn size(text: &str) -> Result<Size, &'static str> {
    let lengths =
        text.split(['x', 'X', '×']).map(|length| length.trim().parse()).collect::<Result<_, _>>();
    lengths.map(Size).map_err(|_| "write it as 144, 640x480 or 32x32x8")
}

/// A time before zero wraps, and so falls in the loop before the first.
fn time(text: &str) -> Result<Time, String> {
    match finite_number(text)? {
        seconds if seconds.abs() <= 1e12 => {
            Ok(Time::from_micros((seconds * 1e6).round() as i64 as u64))
        }
        _ => Err("it must be within 1e12 seconds of zero".into()),
    }
}

pub fn start_threads(count: Option<u16>) -> Result<()> {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from));
    threads.build_global().map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))
}
