//! Reads a file or standard input, up to a limit.

use crate::error::{Error, Result};
use crate::limits;
use crate::text::decode;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub fn read(path: &Path, most: u64) -> Result<Vec<u8>> {
    File::open(path)
        .and_then(|file| read_up_to(file, most))
        .map_err(|cause| Error::file("read", path, cause))
}

pub fn read_text(path: &Path, most: u64) -> Result<String> {
    read(path, most).map(decode)
}

#[cfg(feature = "program")]
pub fn read_stdin(most: u64) -> Result<String> {
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    #[cfg(not(windows))]
    let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    let bytes = handle.and_then(|handle| read_up_to(handle.into(), most));
    bytes.map(decode).map_err(|cause| Error::new(format!("cannot read standard input: {cause}")))
}

fn read_up_to(file: File, most: u64) -> io::Result<Vec<u8>> {
    let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    let (most, kind) = match length {
        Some(_) => (most, "such a file"),
        None => (most.min(limits::STREAM_BYTES), "a pipe or a device"),
    };
    let too_long =
        || io::Error::other(format!("it is over the limit of {} MiB for {kind}", most >> 20));
    if length.is_some_and(|length| length > most) {
        return Err(too_long());
    }
    // Room that is not filled costs nothing, and growing by doubling would overshoot the limit.
    let mut bytes = Vec::with_capacity(length.unwrap_or(most) as usize + 1);
    if file.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
        Err(too_long())
    } else {
        Ok(bytes)
    }
}
