//! The command line. Its flags are a promise; this module's Rust interface is not.

mod arguments;
mod canvas;
mod check;
mod choices;
mod compare;
mod draw;
mod fit;
mod inspect;
mod play;
mod render;
mod report;
mod roots;
mod scene_flags;
mod table;
mod trace;
mod worst_pixel;

use crate::error::{Error, Result};
use crate::scene::{BUNDLED, Bundled, SceneFile, schema};
use crate::{files, limits};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Runs the program.
pub fn main() -> ExitCode {
    #[cfg(feature = "gpu")]
    crate::render::gpu::slow::SHOW_NOTICE.get_or_init(|| |notice| report::note(notice));
    match Arguments::parse().command.map_or_else(demo, run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            report::note(report::describe(&error));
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
        Command::Roots { scalar, solver: _ } => roots::run(scalar),
        Command::Schema => print(|out| out.write_all(schema::schema().as_bytes())),
        Command::Completions { shell } => {
            // Through memory, since the generator panics on a pipe that has closed.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "raystrip", &mut script);
            print(|out| out.write_all(&script))
        }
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
    let scene = Bundled::named(name).ok_or_else(unknown)?;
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
    if path == Path::new("-") {
        Ok(("standard input".into(), files::read_stdin(limits::TABLE_BYTES)?))
    } else {
        Ok((path.display().to_string(), files::read_text(path, limits::TABLE_BYTES)?))
    }
}

/// Refuses an output that is one of the files being read, under any name.
fn spare_inputs(output: &Path, inputs: impl IntoIterator<Item = PathBuf>) -> Result<()> {
    let target = fs::canonicalize(output).ok().filter(|target| target.is_file());
    match inputs
        .into_iter()
        .find(|input| target.is_some() && fs::canonicalize(input).ok() == target)
    {
        Some(input) => {
            Err(Error::file("write", output, format!("it is the input {}", input.display())))
        }
        None => Ok(()),
    }
}

/// The same for a scene and its models.
fn spare_scene(output: &Path, file: &SceneFile) -> Result<()> {
    spare_inputs(output, file.path().map(Path::to_owned).into_iter().chain(file.model_files()))
}

/// All the digits that tell a number from its neighbours, with an exponent only if it is needed.
fn full_precision(number: f64) -> String {
    format!("{:?}", number + 0.0)
}
