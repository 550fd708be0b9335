//! The commands and their flags.

use super::draw::{Hidden, View};
use super::play::Target;
use super::{finite_number, start_threads};
use crate::error::{Error, Result};
use crate::model::Format;
use crate::{Axis, BackendKind, Options, Renderer, ScalarKind, SceneFile, Simd, SolverKind};
use clap::{Args, Parser, Subcommand};
use raystrip_core::Time;
use std::path::PathBuf;

/// Renders curved surfaces and N-dimensional worlds to pictures and LED strips.
///
/// With no command, it plays a demo.
#[derive(Parser)]
#[command(name = "raystrip", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the bundled scenes, or print one to start from
    Scenes {
        /// The scene to print
        name: Option<String>,
    },
    /// Render a scene to a file
    Render(Render),
    /// Play a scene in a window, in the terminal or on LEDs, reloading it when it is saved
    Play(Play),
    /// Make a line drawing of a 3D scene
    Draw(Draw),
    /// Render a scene on every back end and in every number type, and compare each with f64
    Compare(Compare),
    /// Turn a model into quartic patches, and write them as a scene
    Fit(Fit),
    /// Check a scene, and report what it holds and what a board would need
    Check(Scene),
    /// Cast the rays in a CSV file, and print where each hits
    Trace {
        #[command(flatten)]
        scene: Scene,
        /// A table with the columns ox,oy,oz,dx,dy,dz, or - for standard input
        rays: PathBuf,
    },
    /// Print the real roots of quartics, read as five coefficients a line, highest degree first
    Roots {
        /// The number type
        #[arg(long, value_enum, default_value_t = ScalarKind::F64, ignore_case = true)]
        scalar: ScalarKind,
        /// The solver; only the closed form finds every root
        #[arg(long, value_enum, default_value_t = SolverKind::ClosedForm, ignore_case = true)]
        solver: SolverKind,
    },
}

#[derive(Args)]
pub struct Render {
    #[command(flatten)]
    pub scene: Scene,
    /// The file to write: .png, .ppm or .gif
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Write a strip's history: a picture with one row for each frame
    #[arg(long)]
    pub history: bool,
    /// The frames of a GIF or a history [default: the scene's duration]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    /// Frames for each second of a GIF or a history [default: 25]
    #[arg(long, value_parser = frame_rate)]
    pub fps: Option<f64>,
}

#[derive(Args)]
pub struct Play {
    #[command(flatten)]
    pub scene: Scene,
    /// window, terminal, ddp://HOST[:PORT] or serial:PORT [default: a window, else the terminal]
    #[arg(long, value_name = "TARGET")]
    pub to: Option<Target>,
    /// Stop after this many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub frames: Option<u64>,
    /// Frames a second [default: 60, 30 in a terminal, and no more than a serial port carries]
    #[arg(long, value_parser = frame_rate)]
    pub fps: Option<f64>,
    /// A serial port's speed [default: 115200]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..))]
    pub baud: Option<u32>,
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub source: Source,
    /// The file to write: .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// What to show
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub view: View,
    /// What becomes of hidden lines
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub hidden: Hidden,
    /// Draw every edge of every patch, and hide nothing
    #[arg(long, conflicts_with_all = ["hidden", "crease"])]
    pub wireframe: bool,
    /// The angle past which a bend in a surface is drawn
    #[arg(long, value_name = "DEGREES", default_value_t = 30.0, value_parser = crease)]
    pub crease: f64,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub scene: Scene,
    /// Write the pictures side by side, with maps of their differences: .png or .ppm
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The levels, of 255, by which a pixel may differ [default: 3, or 8 for raster]
    #[arg(long, value_name = "N")]
    pub levels: Option<u8>,
    /// The percentage of pixels that have to be within those levels [default: 99, or 98 for raster]
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub share: Option<f64>,
}

#[derive(Args)]
pub struct Fit {
    /// Bézier patches (.bpt), or a mesh (.obj, .stl) that is visible whole from a point inside it
    pub model: PathBuf,
    /// The scene to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// How far the patches may be from the model, as a share of its diagonal
    #[arg(long, value_name = "SHARE", default_value_t = 0.001, value_parser = finite_number)]
    pub tolerance: f64,
    /// Have the scene turn this axis of the model up [default: leave it as it is]
    #[arg(long, value_name = "AXIS", value_enum, ignore_case = true)]
    pub up: Option<Axis>,
    /// Threads to work on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

/// A scene at a size and a moment.
#[derive(Args)]
pub struct Source {
    /// A scene file, the name of a bundled scene, or a model: .obj, .stl or .bpt
    pub scene: PathBuf,
    /// The axis of a model that is up [default: y for an OBJ, else z; `trace` turns nothing]
    #[arg(long, value_name = "AXIS", value_enum, ignore_case = true)]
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
    /// What renders [default: cpu]
    #[arg(long, value_enum, ignore_case = true)]
    pub backend: Option<BackendKind>,
    /// The number type [default: f32, or f64 for free-form patches]
    #[arg(long, value_enum, ignore_case = true)]
    pub scalar: Option<ScalarKind>,
    /// How rays meet patches
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: SolverKind,
    /// The instruction set: avx512, avx2, neon or scalar [default: the widest there is]
    #[arg(long, value_name = "SET")]
    simd: Option<Simd>,
    /// Cells along each side of a patch, for the raster back end [default: the scene's, or 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=256))]
    density: Option<u32>,
}

#[derive(Clone)]
struct Size(Vec<u32>);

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

    /// Opens and compiles the scene, and names the adapter if it uses one.
    pub fn load(&self) -> Result<(SceneFile, Renderer)> {
        let file = self.open()?;
        let options = self.options(&file)?;
        if self.density.is_some() && options.backend != BackendKind::Raster {
            return Err(Error::new("`--density` is for `--backend raster`"));
        }
        let renderer = Renderer::new(&file, &options)?;
        if let Some(adapter) = renderer.adapter() {
            eprintln!("Rendering on {adapter}");
        }
        Ok((file, renderer))
    }

    /// Starts the threads, and reads the scene.
    pub fn open(&self) -> Result<SceneFile> {
        let mut file = self.source.open()?;
        if let Some(antialias) = self.antialias {
            file = file.with_antialias(antialias);
        }
        if let Some(density) = self.density {
            file = file.with_density(density);
        }
        Ok(if self.no_shadows { file.without_shadows() } else { file })
    }
}

impl Source {
    /// Leaves a model in its own coordinates, unless `--up` is given.
    pub fn keep_coordinates(&mut self) {
        self.up = self.up.or(Format::of(&self.scene).map(|_| Axis::Z));
    }

    pub fn has_size(&self) -> bool {
        self.size.is_some()
    }

    /// Starts the threads, and reads the scene.
    pub fn open(&self) -> Result<SceneFile> {
        start_threads(self.threads)?;
        let file = match self.up {
            None => SceneFile::open(&self.scene)?,
            Some(up) if Format::of(&self.scene).is_some() => {
                SceneFile::open_model(&self.scene, up)?
            }
            Some(_) => {
                return Err(Error::new("`--up` is for a model file")
                    .with_help("in a scene, give the object an `up`"));
            }
        };
        Ok(if let Some(Size(size)) = &self.size { file.with_size(size) } else { file })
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

fn frame_rate(text: &str) -> Result<f64, String> {
    Some(finite_number(text)?)
        .filter(|rate| (0.01..=1000.0).contains(rate))
        .ok_or("it must be from 0.01 to 1000".into())
}

fn percentage(text: &str) -> Result<f64, String> {
    Some(finite_number(text.trim_end_matches('%'))?)
        .filter(|share| (0.0..=100.0).contains(share))
        .ok_or("it must be from 0 to 100".into())
}

fn crease(text: &str) -> Result<f64, String> {
    Some(finite_number(text)?)
        .filter(|degrees| (1.0..=60.0).contains(degrees))
        .ok_or("it must be from 1 to 60".into())
}
