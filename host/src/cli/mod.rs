//! The command line. Its flags are a promise; this module's Rust interface is not.

mod arguments;
mod canvas;
mod check;
mod compare;
mod draw;
mod fit;
mod inspect;
mod play;
mod render;
mod report;
mod roots;
mod trace;
mod worst_pixel;

use crate::error::{Error, Result};
use crate::files;
use crate::scene::BUNDLED;
use arguments::{Arguments, Command};
use clap::Parser;
pub(crate) use inspect::Inspect;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// Runs the program.
pub fn main() -> ExitCode {
    match Arguments::parse().command.map_or_else(demo, run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprint!("{}", report::describe(&error));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Scenes { name } => scenes(name.as_deref()),
        Command::Render(arguments) => render::run(&arguments),
        Command::Play(arguments) => play::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Check(scene) => check::run(&scene),
        Command::Trace { mut scene, rays } => {
            scene.source.keep_coordinates();
            trace::run(&scene, &rays)
        }
        Command::Roots { scalar, solver } => roots::run(scalar, solver),
    }
}

/// What a bare `raystrip` does.
fn demo() -> Result<()> {
    if io::stdout().is_terminal() {
        return Arguments::parse_from(["raystrip", "play", "flatland"]).command.map_or(Ok(()), run);
    }
    print(|out| {
        writeln!(out, "The demo plays only when the output is a terminal. Try one of these:")?;
        writeln!(out, "  raystrip render still-life -o still-life.png")?;
        writeln!(out, "  raystrip play flatland --to window")?;
        writeln!(out, "  raystrip --help")
    })
}

fn scenes(name: Option<&str>) -> Result<()> {
    let Some(name) = name else {
        return print(|out| {
            BUNDLED
                .iter()
                .try_for_each(|scene| writeln!(out, "{:<12}{}", scene.name, scene.summary()))
        });
    };
    let unknown = || {
        Error::new(format!("there is no bundled scene named `{name}`"))
            .suggesting(name, BUNDLED.iter().map(|scene| scene.name))
    };
    let scene = BUNDLED.iter().find(|scene| scene.name == name).ok_or_else(unknown)?;
    print(|out| out.write_all(scene.text.as_bytes()))
}

fn start_threads(count: Option<u16>) -> Result<()> {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from));
    threads.build_global().map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))
}

/// Writes to standard output. A reader that has seen enough, as `head` does, is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// The name and the text of a file, or of standard input for `-`.
fn read_input(path: &Path) -> Result<(String, String)> {
    if path != Path::new("-") {
        return Ok((path.display().to_string(), files::read_text(path)?));
    }
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::new(format!("cannot read standard input: {cause}")))?;
    Ok(("standard input".into(), files::decode(&bytes)))
}

/// A finite number, or what is wrong with the text.
fn finite_number(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("{text:?} is not a finite number"))
}

/// All the digits that tell a number from its neighbours, with an exponent only if it is needed.
fn full_precision(number: f64) -> String {
    format!("{:?}", number + 0.0)
}
