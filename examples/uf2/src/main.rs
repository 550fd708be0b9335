//! `cargo uf2`: from a scene to a file that is dragged onto a Pico.

use clap::Parser;
use raystrip_uf2::Firmware;
use std::path::PathBuf;
use std::process::ExitCode;

/// Builds the Pico firmware around a scene, as a UF2.
#[derive(Parser)]
#[command(name = "cargo uf2", bin_name = "cargo uf2")]
struct Arguments {
    #[command(flatten)]
    firmware: Firmware,
    /// The file to write [default: the scene's name with .uf2]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn main() -> ExitCode {
    let Arguments { firmware, output } = Arguments::parse();
    let named_after_scene =
        || PathBuf::from(firmware.scene.file_name().unwrap_or_default()).with_extension("uf2");
    let output = output.unwrap_or_else(named_after_scene);
    let write = |uf2: Vec<u8>| {
        std::fs::write(&output, uf2)
            .map_err(|cause| format!("cannot write {}: {cause}", output.display()))
    };
    let built = if output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("uf2"))
    {
        firmware.build().and_then(|image| write(image.uf2))
    } else {
        Err(format!("cannot write {}: the name must end in .uf2", output.display()))
    };
    match built {
        Ok(()) => {
            println!(
                "Wrote {}. Hold BOOTSEL, plug the board in, and drag the file onto its drive.",
                output.display()
            );
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
