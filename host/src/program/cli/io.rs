//! The commands' standard streams, and care for the files that they read.

use crate::error::{Error, Result};
use crate::{SceneFile, files, limits};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Writes to standard output. A reader that has seen enough, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// The name and the text of a file, or of standard input for `-`.
pub fn read_input(path: &Path) -> Result<(String, String)> {
    if path == Path::new("-") {
        Ok(("standard input".into(), files::read_stdin(limits::TABLE_BYTES)?))
    } else {
        Ok((path.display().to_string(), files::read_text(path, limits::TABLE_BYTES)?))
    }
}

/// Refuses an output that is one of the files being read, under any name.
pub fn spare_inputs(output: &Path, inputs: impl IntoIterator<Item = PathBuf>) -> Result<()> {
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
pub fn spare_scene(output: &Path, file: &SceneFile) -> Result<()> {
    spare_inputs(output, file.path().map(Path::to_owned).into_iter().chain(file.model_files()))
}

/// All the digits that tell a number from its neighbours, with an exponent only if it is needed.
pub fn full_precision(number: f64) -> String {
    format!("{:?}", number + 0.0)
}
