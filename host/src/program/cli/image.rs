//! `raystrip image`: scenes as bytes, for firmware of the user's own.

use super::arguments::Image;
use super::io::{print, spare_scene};
use crate::console::warn;
use crate::error::{Error, Result};
use crate::scene::starvation;
use crate::{Board, ScalarKind, files};

pub fn run(Image { scenes, output, scalar, player }: &Image) -> Result<()> {
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bin")) {
        return Err(Error::file("write", output, "the name must end in .bin"));
    }
    let scenes = scenes.open()?;
    scenes.iter().try_for_each(|scene| spare_scene(output, scene))?;
    // Only the image's own counts set a limit.
    let board = Board::new("image", u32::MAX as usize, usize::MAX);
    let board = if *scalar == ScalarKind::F32 { board.with_floats() } else { board };
    let image = board.image(&scenes, *player)?;
    warn(starvation(&scenes[0].strip()?));
    files::write_whole(output, |out| Ok(out.write_all(&image)?))?;
    print(|out| writeln!(out, "Wrote {}: {} bytes.", output.display(), image.len()))
}
