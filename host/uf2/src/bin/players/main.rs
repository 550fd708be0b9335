//! `cargo players`: rebuilds the players that the host crate ships, and their licence notices.

mod notices;

use raystrip::board::BOARDS;
use raystrip_uf2::player;
use std::error::Error;
use std::fs;
use std::process::ExitCode;

fn main() -> ExitCode {
    rebuild().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn rebuild() -> Result<(), Box<dyn Error>> {
    let mut files = Vec::new();
    for board in &BOARDS {
        files.push((format!("{}.bin", board.id), player::build(board)?.program));
    }
    files.push(("NOTICES.txt".into(), notices::of(&BOARDS)?.into()));
    for (name, bytes) in files {
        fs::write(player::folder().join(&name), &bytes)?;
        println!("Wrote host/players/{name}: {} bytes", bytes.len());
    }
    Ok(())
}
