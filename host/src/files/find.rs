//! Finds a file by a name that was written on another system.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// The name as it is, if there is such a file. Otherwise it may have either slash and any letter case.
pub fn find(folder: &Path, name: &str) -> PathBuf {
    let (as_written, forward) = (folder.join(name), name.replace('\\', "/"));
    if as_written.exists() {
        return as_written;
    }
    let in_any_case = Path::new(&forward).iter().try_fold(folder.to_owned(), |path, part| {
        Some(path.join(part)).filter(|exact| exact.exists()).or_else(|| only_match(&path, part))
    });
    in_any_case.unwrap_or_else(|| folder.join(forward))
}

/// The one entry of a folder that differs from a name only in case.
fn only_match(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    let lower = |name: &OsStr| name.to_string_lossy().to_lowercase();
    let entries = Path::new(".").join(folder).read_dir().ok()?.flatten();
    let mut alike = entries.map(|entry| entry.file_name()).filter(|own| lower(own) == lower(name));
    alike.next().filter(|_| alike.next().is_none()).map(|own| folder.join(own))
}
