//! The command line. Its flags are a promise; this module's Rust interface is not.

mod arguments;
mod check;
mod compare;
mod draw;
mod fit;
mod flash;
mod image;
mod io;
mod palettes;
mod play;
mod progress;
mod render;
mod roots;
mod scene_flags;
mod strip_flags;
mod trace;

use crate::console::{describe, note};
use crate::error::{Error, Result};
use crate::scene::bundled::{BUNDLED, Bundled};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use io::print;
use std::io::{IsTerminal, stdout};
use std::process::ExitCode;

/// Runs the program.
pub fn main() -> ExitCode {
    #[cfg(feature = "gpu")]
    crate::gpu::slow::SHOW_NOTICE.get_or_init(|| |notice| note(notice));
    match Arguments::parse().command.map_or_else(demo, run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            note(describe(&error));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Scenes { name } => scenes(name.as_deref()),
        Command::Palettes => palettes::run(),
        Command::Render(arguments) => render::run(&arguments),
        Command::Play(arguments) => play::run(&arguments),
        Command::Flash(arguments) => flash::run(&arguments),
        Command::Image(arguments) => image::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Check(scene) => check::run(&scene),
        Command::Trace { mut scene, rays } => {
            scene.source.keep_model();
            trace::run(&scene, &rays)
        }
        Command::Roots { scalar, solver: _ } => roots::run(scalar),
        Command::Schema => print(|out| out.write_all(include_bytes!("../../../scene.schema.json"))),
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
    if stdout().is_terminal() {
        return Arguments::parse_from(["raystrip", "play", "fire"]).command.map_or(Ok(()), run);
    }
    print(|out| {
        writeln!(out, "The demo plays only when the output is a terminal. Try one of these:")?;
        writeln!(out, "  raystrip render still-life -o still-life.png")?;
        writeln!(out, "  raystrip play fire --to window")?;
        writeln!(out, "  raystrip --help")
    })
}

fn scenes(name: Option<&str>) -> Result<()> {
    let Some(name) = name else {
        return print(|out| {
            BUNDLED
                .iter()
                .try_for_each(|scene| writeln!(out, "{:<13} {}", scene.name, scene.summary()))
        });
    };
    let unknown = || {
        Error::new(format!("there is no bundled scene named `{name}`"))
            .suggesting(name, BUNDLED.iter().map(|scene| scene.name))
    };
    let scene = Bundled::named(name).ok_or_else(unknown)?;
    print(|out| out.write_all(scene.text.as_bytes()))
}
