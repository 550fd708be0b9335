//! `cargo uf2`: from a scene to a file that is dragged onto a Pico.

use clap::Parser;
use raystrip_uf2::Firmware;
use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

/// Builds the Pico firmware around a scene, as a UF2.
#[derive(Parser)]
#[command(name = "cargo uf2", bin_name = "cargo uf2")]
#[command(after_help = "Example:\n  cargo uf2 flatland --size 60")]
struct Arguments {
    #[command(flatten)]
    firmware: Firmware,
    /// The file to write [default: the scene's name with .uf2]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn main() -> ExitCode {
    let Arguments { firmware, output } = Arguments::parse();
    let output = output.unwrap_or_else(|| free_name(&firmware.scene));
    // Unlike `println!`, these survive a pipe that has closed.
    match run(&firmware, &output) {
        Ok(()) => {
            let advice = "Hold BOOTSEL, plug the board in, and drag the file onto its drive.";
            writeln!(io::stdout(), "Wrote {}. {advice}", output.display()).ok();
            ExitCode::SUCCESS
        }
        Err(message) => {
            writeln!(io::stderr(), "{message}").ok();
            ExitCode::FAILURE
        }
    }
}

/// A name after the scene's that no file has, since the user has named none to replace.
fn free_name(scene: &Path) -> PathBuf {
    let stem = scene.file_stem().unwrap_or_default().display();
    let name =
        |n| PathBuf::from(if n == 1 { format!("{stem}.uf2") } else { format!("{stem}-{n}.uf2") });
    (1..).map(name).find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

fn run(firmware: &Firmware, output: &Path) -> Result<(), String> {
    let cannot = |cause: &dyn Display| format!("cannot write {}: {cause}", output.display());
    let target = fs::canonicalize(output).unwrap_or(output.to_owned());
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("uf2")) {
        return Err(cannot(&"the name must end in .uf2"));
    } else if fs::canonicalize(&firmware.scene).is_ok_and(|scene| scene == target) {
        return Err(cannot(&"it is the scene"));
    }
    let scene = firmware.scene.display();
    writeln!(
        io::stderr(),
        "Building the firmware for {scene}; the first time takes a few minutes."
    )
    .ok();
    let image = firmware.build()?;
    for warning in &image.warnings {
        writeln!(io::stderr(), "warning: {warning}").ok();
    }
    write_whole(&target, &image.uf2).map_err(|cause| cannot(&cause))
}

/// A board's own drive restarts once it has the last block, so only a file that exists is replaced
/// through a draft.
fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = if path.exists() {
        path.with_extension(format!("{}.draft", process::id()))
    } else {
        path.to_owned()
    };
    let mut file = fs::File::create_new(&draft)?;
    let written = file.write_all(bytes);
    drop(file);
    written
        .and_then(|()| if draft == path { Ok(()) } else { fs::rename(&draft, path) })
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
