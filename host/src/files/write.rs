//! Writes files whole or not at all.

use crate::error::{Error, Result};
use std::fs;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

/// Writes beside the file and renames at the end, so that a failure leaves the old one as it was.
pub fn write_whole<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T, WriteError>,
) -> Result<T> {
    let mut outcome = None;
    write_through(path, Box::new(|out| write(out).map(|it| outcome = Some(it))))?;
    Ok(outcome.expect("a file is whole only once it has been written"))
}

fn write_through(path: &Path, write: Writing<'_>) -> Result<()> {
    let attempt = || {
        // Through a link to its target; and straight into a pipe or a device, which cannot be replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| end_of_links(path));
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return write(&mut fs::File::create(&target)?);
        }
        let permissions = existing.map(|existing| existing.permissions());
        if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
            return Err("it is read-only".into());
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        // The long work goes to a file with no name, so that a run which is killed leaves no litter.
        let mut out = BufWriter::new(tempfile::tempfile_in(folder)?);
        write(&mut out)?;
        let mut whole = out.into_inner().map_err(io::Error::from)?;
        whole.rewind()?;
        let mut draft = tempfile::Builder::new()
            .prefix(".raystrip")
            .make_in(folder, |name| fs::File::create_new(name))?;
        io::copy(&mut whole, draft.as_file_mut())?;
        permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
        flush(draft.as_file())?;
        draft.persist(&target).map_err(io::Error::from)?;
        Ok(())
    };
    attempt().map_err(|cause| match cause.downcast::<Error>() {
        Ok(own) => *own,
        Err(cause) => Error::file("write", path, cause),
    })
}

/// Sends a file's bytes to its device, if its file system can be asked to.
pub fn flush(file: &fs::File) -> io::Result<()> {
    file.sync_all().or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })
}

/// Some codes have no kind: `ENOTTY`, macOS's `ENOTSUP`, and Windows' for an invalid or unsupported function.
fn is_unsupported(cause: &io::Error) -> bool {
    let codes: &[i32] = match std::env::consts::OS {
        "windows" => &[1, 50],
        "macos" => &[25, 45],
        _ => &[25],
    };
    matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || cause.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// This name if nothing has it, or else the first free one of `name-2`, `name-3` and so on.
#[cfg(feature = "program")]
pub fn free_name(name: &Path) -> PathBuf {
    let [stem, extension] = [name.file_stem(), name.extension()].map(Option::unwrap_or_default);
    let numbered = (2..)
        .map(|n| name.with_file_name(format!("{}-{n}.{}", stem.display(), extension.display())));
    let mut names = [name.to_owned()].into_iter().chain(numbered);
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

/// Where a file that does not exist yet is to be. A cycle of links ends at one of them.
fn end_of_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40).last().unwrap_or_default()
}

/// It is `dyn`, so that every caller shares one copy of the work around it.
type Writing<'a> = Box<dyn FnOnce(&mut dyn Write) -> Result<(), WriteError> + 'a>;

pub type WriteError = Box<dyn std::error::Error>;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_os = "linux")]
    fn only_a_flush_that_is_not_supported_is_let_pass() {
        let device = fs::File::create("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && flush(&device).is_ok());
        let [no_ioctl, input_output, no_space] = [25, 5, 28].map(io::Error::from_raw_os_error);
        assert_eq!(
            [no_ioctl, input_output, no_space].map(|it| is_unsupported(&it)),
            [true, false, false]
        );
    }

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        let result = write_whole::<()>(&path, |out| {
            out.write_all(b"new")?;
            Err("the disk is full".into())
        });
        assert!(result.unwrap_err().to_string().ends_with("out: the disk is full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
