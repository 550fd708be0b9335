//! Reading text as people save it, and writing files whole or not at all.

use crate::error::{Error, Result};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub fn read_text(path: &Path) -> Result<String> {
    fs::read(path).map(|bytes| decode(&bytes)).map_err(|cause| Error::file("read", path, cause))
}

/// Text in UTF-8, in UTF-16 with its mark, or else in Windows-1252, with any kind of line end.
pub fn decode(bytes: &[u8]) -> String {
    let guess = if Encoding::utf8_valid_up_to(bytes) == bytes.len() { UTF_8 } else { WINDOWS_1252 };
    guess.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

/// Writes beside the file and renames at the end, so that a failure leaves the old one as it was.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<()> {
    let attempt = || {
        // Through a link to its target; and straight into a pipe or a device, which cannot be replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return write(&mut fs::File::create(&target)?);
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        let draft = tempfile::Builder::new()
            .prefix(".raystrip")
            .make_in(folder, |name| fs::File::create_new(name))?;
        let mut out = BufWriter::new(draft);
        write(&mut out)?;
        let draft = out.into_inner().map_err(io::Error::from)?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.persist(&target).map_err(io::Error::from)?;
        Ok(())
    };
    attempt().map_err(|cause| match cause.downcast::<Error>() {
        Ok(own) => *own,
        Err(cause) => Error::file("write", path, cause),
    })
}

pub type WriteError = Box<dyn std::error::Error>;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_reads_alike() {
        let utf16: Vec<u8> = "\u{feff}é\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in ["é\nb".as_bytes(), "\u{feff}é\rb".as_bytes(), b"\xe9\r\nb", &utf16] {
            assert_eq!(decode(bytes), "é\nb");
        }
    }

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        let result = write_whole(&path, |out| {
            out.write_all(b"new")?;
            Err("the disk is full".into())
        });
        assert!(result.unwrap_err().to_string().ends_with("out: the disk is full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
