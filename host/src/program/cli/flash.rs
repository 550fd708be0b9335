//! `raystrip flash`: scenes onto a board, or into a file for one.

use super::arguments::Flash;
use super::io::{print, spare_scene};
use crate::board::forecast::Forecast;
use crate::board::{BoardKind, Playlist, Tuning};
use crate::console::warn;
use crate::drive::Drive;
use crate::error::{Error, Result};
use crate::parallel;
use crate::{SceneFile, SolverKind, files};
use std::path::{Path, PathBuf};

pub fn run(flags: &Flash) -> Result<()> {
    let scenes = flags.scenes.open()?;
    let (drive, output) = destination(flags)?;
    let kind = match (&drive, flags.board) {
        (Some(Drive { folder, board }), Some(asked)) if asked.id != board.id => {
            let (folder, found, asked) = (folder.display(), board.name, asked.name);
            return Err(Error::new(format!(
                "{folder} is a {found}'s drive, but `--board` says {asked}"
            )));
        }
        (Some(drive), _) => drive.board,
        (None, asked) => asked.unwrap_or(BoardKind::PICO),
    };
    let Flash { pin, button, each: each_millis, .. } = *flags;
    let tuning = Tuning::new(kind, flags.clock.as_deref(), flags.solver == SolverKind::Uniform)?;
    let playlist = Playlist { scenes: &scenes, pin, button, each_millis, tuning };
    let uf2 = playlist.uf2(kind, kind.program)?;
    warn(playlist.starvation());
    if scenes.len() == 1 && (button.is_some() || each_millis.is_some()) {
        warn(["one scene plays for ever, so `--each` and `--button` do nothing".into()]);
    }
    let board = kind.name;
    if let Some(drive) = drive {
        drive.write(&output, &uf2)?;
        let folder = drive.folder.display();
        print(|out| writeln!(out, "Flashed the {board} at {folder}. It now plays on GP{pin}."))?;
    } else {
        scenes.iter().try_for_each(|scene| spare_scene(&output, scene))?;
        files::write_whole(&output, |out| Ok(out.write_all(&uf2)?))?;
        let lead =
            if flags.output.is_some() { "Wrote" } else { "Found no board's drive, so wrote" };
        print(|out| {
            writeln!(out, "{lead} {} for a {board}.", output.display())?;
            writeln!(
                out,
                "Hold BOOTSEL while you plug the board in, and copy the file onto its drive."
            )
        })?;
    }
    if kind.has_forecast { print_forecasts(&playlist) } else { Ok(()) }
}

fn print_forecasts(playlist: &Playlist<'_>) -> Result<()> {
    let scenes = SceneFile::wired_alike(playlist.scenes)?;
    let forecasts = parallel::map(&scenes, |scene| {
        Forecast::within(scene, playlist.tuning, playlist.turn_of(scene))
    });
    for (scene, forecast) in scenes.iter().zip(forecasts) {
        let rate = forecast?.in_words();
        print(|out| writeln!(out, "Expect {} to play at {rate}.", scene.name()))?;
    }
    Ok(())
}

/// The drive to write to, if any, and the file's name on it or its path elsewhere.
fn destination(flags: &Flash) -> Result<(Option<Drive>, PathBuf)> {
    let name_of = |path: &Path| PathBuf::from(path.file_name().unwrap_or_default());
    let Some(output) = &flags.output else {
        let drive =
            flags.drive.as_deref().map_or_else(Drive::find, |it| Drive::at(it).map(Some))?;
        let name = name_of(&flags.scenes.paths[0]).with_extension("uf2");
        return Ok(if drive.is_some() { (drive, name) } else { (None, files::free_name(&name)) });
    };
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("uf2")) {
        return Err(Error::file("write", output, "the name must end in .uf2"));
    }
    let drive = std::path::absolute(output).ok().and_then(|path| Drive::at(path.parent()?).ok());
    let path = if drive.is_some() { name_of(output) } else { output.clone() };
    Ok((drive, path))
}
