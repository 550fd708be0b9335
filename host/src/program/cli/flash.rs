//! `raystrip flash`: scenes onto a board, or into a file for one.

use super::arguments::Flash;
use super::io::{print, spare_scene};
use crate::board::forecast::Forecast;
use crate::board::{BoardKind, Playlist, Tuning};
use crate::console::{note, warn};
use crate::drive::Drive;
use crate::error::{Error, Result};
use crate::inspect::white_in_words;
use crate::parallel;
use crate::usb::Player;
use crate::{SolverKind, files};
use std::path::{Path, PathBuf};

/// Where the UF2 goes.
enum Destination {
    /// A board in BOOTSEL mode.
    Drive(Drive),
    Player(Player),
    File,
}

pub fn run(flags: &Flash) -> Result<()> {
    let scenes = flags.scenes.open()?;
    let (destination, output) = destination(flags)?;
    let found = match &destination {
        Destination::Drive(it) => Some((it.board, it.folder.display().to_string(), "drive")),
        Destination::Player(it) => Some((it.board, it.port.clone(), "port")),
        Destination::File => None,
    };
    let kind = match (found, flags.board) {
        (Some((found, place, what)), Some(asked)) if asked.id != found.id => {
            let (found, asked) = (found.name, asked.name);
            return Err(Error::new(format!(
                "{place} is a {found}'s {what}, but `--board` says {asked}"
            )));
        }
        (Some((found, ..)), _) => found,
        (None, asked) => asked.unwrap_or(BoardKind::PICO),
    };
    let Flash { pin, button, knob, turns, fast_flash, .. } = *flags;
    let is_uniform = flags.solver == SolverKind::Uniform;
    let tuning = Tuning::new(kind, flags.clock.as_deref(), is_uniform, fast_flash)?;
    let flash = flags.flash_size.as_deref().map(|size| kind.flash_of(size)).transpose()?;
    let (scenes, each_millis, fade_millis) = (&scenes[..], turns.each, turns.fade_millis());
    let playlist = Playlist { scenes, pin, button, knob, fade_millis, each_millis, tuning, flash };
    // Whatever can be refused is refused here, while a board that is playing still does.
    let uf2 = playlist.uf2(kind, kind.program)?;
    warn(playlist.starvation().into_iter().chain(turns.warning(scenes.len())));
    let board = kind.name;
    let drive = match destination {
        Destination::Drive(drive) => Some(drive),
        Destination::Player(player) => {
            note(format_args!("Restarting the {board} at {}\n", player.port));
            Some(Drive::brought_up(kind, || player.restart())?)
        }
        Destination::File => None,
    };
    if let Some(drive) = drive {
        drive.write(&output, &uf2)?;
        let folder = drive.folder.display();
        print(|out| writeln!(out, "Flashed the {board} at {folder}. It now plays on GP{pin}."))?;
    } else {
        scenes.iter().try_for_each(|scene| spare_scene(&output, scene))?;
        files::write_whole(&output, |out| Ok(out.write_all(&uf2)?))?;
        let lead = if flags.output.is_some() { "Wrote" } else { "Found no board, so wrote" };
        print(|out| {
            writeln!(out, "{lead} {} for a {board}.", output.display())?;
            writeln!(
                out,
                "Hold BOOTSEL while you plug the board in, and copy the file onto its drive."
            )
        })?;
    }
    for scene in scenes {
        let white = white_in_words(scene)?;
        print(|out| writeln!(out, "In {}, white comes out at {white}.", scene.name()))?;
    }
    if kind.has_forecast { print_forecasts(&playlist) } else { Ok(()) }
}

fn print_forecasts(playlist: &Playlist<'_>) -> Result<()> {
    let forecasts = parallel::map(playlist.scenes, |scene| {
        Forecast::within(scene, playlist.tuning, playlist.turn_of(scene))
    });
    let mut waits_for_flash = false;
    for (scene, forecast) in playlist.scenes.iter().zip(forecasts) {
        let forecast = forecast?;
        waits_for_flash |= forecast.waits_for_flash;
        print(|out| writeln!(out, "Expect {} to play at {}.", scene.name(), forecast.in_words()))?;
    }
    if waits_for_flash && !playlist.tuning.has_fast_flash {
        print(|out| {
            writeln!(out, "On Raspberry Pi's own Pico, `--fast-flash` would speed that up.")
        })?;
    }
    Ok(())
}

/// With it comes the file's name on a drive, or its path elsewhere.
fn destination(flags: &Flash) -> Result<(Destination, PathBuf)> {
    let name_of = |path: &Path| PathBuf::from(path.file_name().unwrap_or_default());
    let Some(output) = &flags.output else {
        let name = name_of(&flags.scenes.paths[0]).with_extension("uf2");
        // Someone has held BOOTSEL for a board that shows its drive, so that comes before one that plays.
        return Ok(if let Some(port) = &flags.port {
            (Destination::Player(Player::at(port)?), name)
        } else if let Some(folder) = &flags.drive {
            (Destination::Drive(Drive::at(folder)?), name)
        } else if let Some(drive) = Drive::find()? {
            (Destination::Drive(drive), name)
        } else if let Some(player) = Player::find("--port PORT")? {
            (Destination::Player(player), name)
        } else {
            (Destination::File, files::free_name(&name))
        });
    };
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("uf2")) {
        return Err(Error::file("write", output, "the name must end in .uf2"));
    }
    let drive = std::path::absolute(output).ok().and_then(|path| Drive::at(path.parent()?).ok());
    Ok(drive.map_or((Destination::File, output.clone()), |it| {
        (Destination::Drive(it), name_of(output))
    }))
}
