//! The commands and their flags.

use super::scene_flags::{Scene, Scenes, Source};
use crate::ScalarKind::{F32, F64, Fixed};
use crate::SolverKind::{ClosedForm, Stepped, Uniform};
use crate::board::{BOARDS, BoardKind, Playlist};
use crate::drawing::{Hidden, View};
use crate::table::finite_number;
use crate::{Axis, ScalarKind, SolverKind, limits};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;
use std::str::FromStr;

/// Renders curved surfaces and N-dimensional worlds to pictures and LED strips.
///
/// With no command, it plays a demo.
#[derive(Parser)]
#[command(name = "raystrip", version)]
#[command(after_help = examples(&["raystrip render still-life -o still-life.png", "raystrip play aurora", "raystrip flash fire --size 60", "raystrip help render"]))]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the bundled scenes, or print one to start from
    #[command(after_help = examples(&["raystrip scenes", "raystrip scenes orbit > mine.toml"]))]
    Scenes {
        /// The scene to print
        name: Option<String>,
    },
    /// Show the palettes that a scene can name
    #[command(after_help = examples(&["raystrip palettes"]))]
    Palettes,
    /// Render a scene to a file
    #[command(after_help = examples(&["raystrip render still-life -o still-life.png", "raystrip render top --size 320x240 -o top.gif", "raystrip render slice --history -o painted.png"]))]
    Render(Render),
    /// Play scenes in a window, in the terminal or on LEDs, reloading each when it is saved
    #[command(after_help = examples(&["raystrip play flatland", "raystrip play fire ocean --map ring --size 24 --each 10", "raystrip play orbit --to usb", "raystrip play orbit --size 60 --to ddp://wled.local"]))]
    Play(Play),
    /// Put scenes on a Raspberry Pi Pico that drives a strip of LEDs
    #[command(after_help = examples(&["raystrip flash orbit --size 60", "raystrip flash plasma --size 16x16 --current-limit 2000", "raystrip flash flatland orbit robot --each 30 --button 14 -o wall.uf2"]))]
    Flash(Flash),
    /// Write scenes as an image, for firmware of your own to load
    #[command(after_help = examples(&["raystrip image flatland orbit --size 60 -o scenes.bin"]))]
    Image(Image),
    /// Make a line drawing of a 3D scene
    #[command(after_help = examples(&["raystrip draw bracket --view sheet -o bracket.svg"]))]
    Draw(Draw),
    /// Render a scene on every back end and in every number type, and compare each with f64
    #[command(after_help = examples(&["raystrip compare jar --size 320x240 -o sheet.png"]))]
    Compare(Compare),
    /// Turn a model into quartic patches, and write them as a scene
    #[command(after_help = examples(&["raystrip fit teapot.bpt --tolerance 0.005 -o teapot.toml"]))]
    Fit(Fit),
    /// Check a scene, and report what it holds and what a board would need
    #[command(after_help = examples(&["raystrip check orbit --size 60"]))]
    Check(Scene),
    /// Cast the rays in a CSV file, and print where each hits
    #[command(after_help = examples(&["raystrip trace ball rays.csv --scalar f64"]))]
    Trace {
        #[command(flatten)]
        scene: Scene,
        /// A table with the columns ox,oy,oz,dx,dy,dz, or - for standard input
        #[arg(help_heading = None)]
        rays: PathBuf,
    },
    /// Print the real roots of quartics, read as five coefficients a line, highest degree first
    #[command(after_help = examples(&["echo 1 0 -5 0 4 | raystrip roots"]))]
    Roots {
        /// The number type
        #[arg(long, value_parser = only(&[F32, F64]), default_value = "f64", ignore_case = true)]
        scalar: ScalarKind,
        /// The solver; only the closed form finds every root
        #[arg(long, value_parser = only(&[ClosedForm]), default_value = "closed-form", ignore_case = true)]
        solver: SolverKind,
    },
    /// Print the JSON Schema of scene files, for an editor to complete and check them
    #[command(after_help = examples(&["raystrip schema > scene.schema.json"]))]
    Schema,
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = examples(&["raystrip completions bash > raystrip.bash", "raystrip completions zsh > _raystrip"]))]
    Completions {
        /// The shell
        #[arg(value_enum, ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

fn examples(commands: &[&str]) -> String {
    format!("Examples:\n  {}", commands.join("\n  "))
}

#[derive(Args)]
pub struct Render {
    /// The file to write: .png or .ppm, or for an animation .gif or .apng
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Write a strip's history: a picture with one row for each frame
    #[arg(long)]
    pub history: bool,
    /// The frames of an animation or a history [default: the scene's duration]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(limits::FRAMES)))]
    pub frames: Option<u32>,
    /// Frames for each second of an animation or a history [default: 25]
    #[arg(long, value_parser = frame_rate)]
    pub fps: Option<f64>,
    /// Show the light that the LEDs give, after gamma, brightness and the current limit
    #[arg(long)]
    pub lit: bool,
    /// Turn a 3D map or a cube this far from the front, and draw its LEDs where they are [default: 24]
    #[arg(long, value_name = "DEGREES", value_parser = finite_number, allow_negative_numbers = true, conflicts_with = "history")]
    pub turn: Option<f64>,
    #[command(flatten)]
    pub scene: Scene,
}

/// How several scenes take turns.
#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Playlists")]
pub struct Turns {
    /// How long each of several scenes plays [default: its duration]
    #[arg(long, value_name = "SECONDS", value_parser = millis, allow_negative_numbers = true)]
    pub each: Option<u32>,
    /// How long each takes to give way to the next, up to 60 [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = fade_millis, allow_negative_numbers = true)]
    fade: Option<u16>,
}

impl Turns {
    pub fn fade_millis(&self) -> u16 {
        self.fade.unwrap_or(Playlist::FADE_MILLIS)
    }

    /// One, if any is given for a lone scene.
    pub fn warning(&self, scenes: usize) -> Option<String> {
        let is_idle = scenes == 1 && (self.each.is_some() || self.fade.is_some());
        is_idle.then(|| "one scene plays for ever, so `--each` and `--fade` do nothing".into())
    }
}

#[derive(Args)]
pub struct Play {
    /// window, terminal, usb, ddp://HOST[:PORT] or serial:PORT [default: a window, else the terminal]
    #[arg(long, value_name = "TARGET")]
    pub to: Option<Destination>,
    /// Stop after this many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub frames: Option<u64>,
    /// Frames a second [default: 60, 30 in a terminal, and no more than a serial port carries]
    #[arg(long, value_parser = frame_rate)]
    pub fps: Option<f64>,
    /// A serial port's speed [default: 115200]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..))]
    pub baud: Option<u32>,
    /// Start the simulator with the light that the LEDs give, as its key `l` does
    #[arg(long)]
    pub lit: bool,
    #[command(flatten)]
    pub scene: Scene,
    /// Further scenes, which play in turn
    #[arg(value_name = "SCENE", help_heading = None)]
    pub others: Vec<PathBuf>,
    #[command(flatten)]
    pub turns: Turns,
}

#[derive(Args)]
pub struct Image {
    /// The file to write: .bin
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The number type that the firmware renders in
    #[arg(long, value_parser = only(&[F32, Fixed]), default_value = "fixed", ignore_case = true)]
    pub scalar: ScalarKind,
    /// The number that the firmware gives to `SceneImage::load`
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub player: u32,
    #[command(flatten)]
    pub scenes: Scenes,
}

#[derive(Args)]
pub struct Flash {
    /// The GPIO of the data wire; an APA102's clock is on the one before it
    #[arg(long, value_name = "GPIO", default_value_t = 15)]
    pub pin: u8,
    /// The board [default: the one that is plugged in, else pico]
    #[arg(long, value_parser = boards(), ignore_case = true)]
    pub board: Option<&'static BoardKind>,
    /// The GPIO of a button to ground: a press moves on to the next scene, and a long one turns the LEDs off or on
    #[arg(long, value_name = "GPIO")]
    pub button: Option<u8>,
    /// The GPIO of a potentiometer that dims the LEDs: 26, 27 or 28
    #[arg(long, value_name = "GPIO")]
    pub knob: Option<u8>,
    /// A Pico's clock: 200, or 125 [default: 200]
    #[arg(long, value_name = "MHZ")]
    pub clock: Option<String>,
    /// How rays meet patches
    #[arg(long, value_parser = only(&[Stepped, Uniform]), default_value = "stepped", ignore_case = true)]
    pub solver: SolverKind,
    /// The board's flash in megabytes [default: 1 for a Pico and 2 for a Pico 2, the least that any has]
    #[arg(long, value_name = "MB")]
    pub flash_size: Option<String>,
    /// Read a Pico's flash as fast as Raspberry Pi's own board allows; some others then do not start
    #[arg(long)]
    pub fast_flash: bool,
    /// The serial port of a board that is playing [default: the one that is found]
    #[arg(long, value_name = "PORT", conflicts_with_all = ["drive", "output"])]
    pub port: Option<String>,
    /// The board's drive [default: the one that is found]
    #[arg(long, value_name = "FOLDER")]
    pub drive: Option<PathBuf>,
    /// Write a .uf2 file, and look for no board
    #[arg(short, long, value_name = "FILE", conflicts_with = "drive")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub scenes: Scenes,
    #[command(flatten)]
    pub turns: Turns,
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub source: Source,
    /// The file to write: .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// What to show
    #[arg(long, default_value = "camera", ignore_case = true)]
    pub view: View,
    /// What becomes of hidden lines
    #[arg(long, default_value = "dashed", ignore_case = true)]
    pub hidden: Hidden,
    /// Draw every edge of every patch, and hide nothing
    #[arg(long, conflicts_with_all = ["hidden", "crease"])]
    pub wireframe: bool,
    /// The angle past which a bend in a surface is drawn
    #[arg(long, value_name = "DEGREES", default_value_t = 30.0, value_parser = |text: &str| within(text, 1.0, 60.0))]
    pub crease: f64,
}

#[derive(Args)]
pub struct Compare {
    /// Write the pictures side by side, with maps of their differences: .png or .ppm
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The levels, of 255, by which a pixel may differ [default: 3, or 8 for raster]
    #[arg(long, value_name = "N")]
    pub levels: Option<u8>,
    /// The percentage of pixels that have to be within those levels [default: 99, or 98 for raster]
    #[arg(long, value_name = "PERCENT", value_parser = |text: &str| within(text.trim_end_matches('%'), 0.0, 100.0))]
    pub share: Option<f64>,
    #[command(flatten)]
    pub scene: Scene,
}

#[derive(Args)]
pub struct Fit {
    /// A mesh (.obj, .stl) or Bézier patches (.bpt, .bez)
    pub model: PathBuf,
    /// The scene to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// How far the fit may be from the model, as a share of its diagonal
    #[arg(long, value_name = "SHARE", default_value_t = 0.001, value_parser = finite_number)]
    pub tolerance: f64,
    /// Have the scene turn this axis of the model up [default: leave it as it is]
    #[arg(long, value_name = "x|y|z", hide_possible_values = true, ignore_case = true)]
    pub up: Option<Axis>,
    /// Threads to work on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

/// Offers some of a type's values.
fn only<T: ValueEnum + Send + Sync>(values: &'static [T]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().filter_map(T::to_possible_value))
        .try_map(|name| T::from_str(&name, true))
}

fn boards() -> impl TypedValueParser<Value = &'static BoardKind> {
    let values = BOARDS.iter().map(|board| PossibleValue::new(board.id).help(board.summary));
    PossibleValuesParser::new(values)
        .try_map(|id| BoardKind::named(&id).ok_or("there is no such board"))
}

pub fn within(text: &str, least: f64, most: f64) -> Result<f64, String> {
    let number = Some(finite_number(text)?).filter(|number| (least..=most).contains(number));
    number.ok_or(format!("it must be from {least} to {most}"))
}

fn frame_rate(text: &str) -> Result<f64, String> {
    within(text, 0.01, 1000.0)
}

fn millis(seconds: &str) -> Result<u32, String> {
    within(seconds, 0.001, 1e6).map(|seconds| (seconds * 1000.0).round() as u32)
}

fn fade_millis(seconds: &str) -> Result<u16, String> {
    within(seconds, 0.0, 60.0).map(|seconds| (seconds * 1000.0).round() as u16)
}

/// Where a scene plays.
#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    Window,
    Terminal,
    /// The board that is playing.
    Usb,
    /// A host, with or without a port.
    Ddp(String),
    /// A serial port's name.
    Serial(String),
}

impl FromStr for Destination {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (kind, rest) = text.split_once(':').unwrap_or((text, ""));
        let host = rest.strip_prefix("//").unwrap_or("").trim_end_matches('/');
        match kind.to_ascii_lowercase().as_str() {
            "window" if rest.is_empty() => Ok(Self::Window),
            "terminal" if rest.is_empty() => Ok(Self::Terminal),
            "usb" if rest.is_empty() => Ok(Self::Usb),
            "ddp" if !host.is_empty() => Ok(Self::Ddp(host.into())),
            "serial" if !rest.is_empty() => Ok(Self::Serial(rest.into())),
            _ => Err("write it as window, terminal, usb, ddp://HOST[:PORT] or serial:PORT"),
        }
    }
}
