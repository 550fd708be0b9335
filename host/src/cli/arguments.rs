//! The commands and their flags.

use super::finite_number;
use super::play::Target;
use crate::error::{Error, Result};
use crate::{Options, Renderer, ScalarKind, SceneFile, Simd, SolverKind};
use clap::{Args, Parser, Subcommand, ValueEnum};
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

/// A scene, and the flags that every command on one shares.
#[derive(Args)]
pub struct Scene {
    /// A scene file, or the name of a bundled scene
    pub scene: PathBuf,
    /// The screen, in place of the scene's: 144, 640x480 or 32x32x8
    #[arg(long, value_parser = size)]
    size: Option<Size>,
    /// Rays along each axis of a pixel, to smooth edges
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=64))]
    antialias: Option<u32>,
    /// The moment of the animation to start from
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = time, allow_negative_numbers = true)]
    pub time: Time,
    /// What renders
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    backend: Backend,
    /// The number type
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    scalar: ScalarKind,
    /// How rays meet patches
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: SolverKind,
    /// The instruction set: avx512, avx2, neon or scalar [default: the widest there is]
    #[arg(long, value_name = "SET")]
    simd: Option<Simd>,
    /// Threads to render on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Backend {
    /// The ray caster, on SIMD lanes and threads
    #[default]
    Cpu,
}

#[derive(Clone)]
struct Size(Vec<u32>);

impl Scene {
    pub fn options(&self) -> Options {
        let Backend::Cpu = self.backend;
        Options {
            scalar: self.scalar,
            solver: self.solver,
            simd: self.simd.unwrap_or_else(Simd::best),
        }
    }

    /// Starts the threads, and reads and compiles the scene.
    pub fn load(&self) -> Result<(SceneFile, Renderer)> {
        if let Some(simd) = self
            .simd
            .filter(|simd| self.scalar == ScalarKind::Fixed && simd.name() != Simd::SCALAR.name())
        {
            return Err(Error::new(format!(
                "fixed point casts one ray at a time, so it cannot use {}",
                simd.name()
            )));
        }
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        threads
            .build_global()
            .map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))?;
        let mut file = SceneFile::open(&self.scene)?;
        if let Some(Size(size)) = &self.size {
            file = file.with_size(size);
        }
        if let Some(antialias) = self.antialias {
            file = file.with_antialias(antialias);
        }
        let renderer = Renderer::new(&file, &self.options())?;
        Ok((file, renderer))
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
