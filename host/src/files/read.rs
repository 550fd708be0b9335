//! Reads text as people save it, up to a limit.

use crate::error::{Error, Result};
use crate::limits;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The characters by which UTF-16 with no mark is known. A binary STL's header is shorter.
const SAMPLE: usize = 64;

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

/// Text in UTF-8, UTF-16, or else Windows-1252, with any kind of line end.
pub fn decode(bytes: Vec<u8>) -> String {
    // A clean file is not copied, since it may be large.
    let mut text = match utf16(&bytes) {
        Some(wide) => wide.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|other| WINDOWS_1252.decode(other.as_bytes()).0.into_owned()),
    };
    // Joining files doubles a mark, and old programs end a file with Ctrl-Z or pad it with zeros.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    for line_end in ["\r\n", "\r"] {
        if text.contains(line_end) {
            text = text.replace(line_end, "\n");
        }
    }
    text
}

/// The kind of UTF-16 that some bytes are, by their mark or by a zero beside most characters.
pub fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding).filter(|&encoding| encoding != UTF_8);
    }
    let pairs = bytes.as_chunks::<2>().0;
    let pairs = &pairs[..pairs.len().min(SAMPLE)];
    let is_ascii_in = |low: usize| {
        let ascii = pairs.iter().filter(|pair| pair[low] != 0 && pair[1 - low] == 0);
        2 * ascii.count() > pairs.len() && !pairs.contains(&[0; 2])
    };
    [UTF_16LE, UTF_16BE]
        .into_iter()
        .zip(0..)
        .find(|&(_, low)| is_ascii_in(low))
        .map(|found| found.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_reads_alike() {
        let wide =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let saved: [Vec<u8>; 8] = [
            "é\nb".into(),
            "\u{feff}é\rb".into(),
            "\u{feff}\u{feff}é\nb\x1a".into(),
            b"\xe9\r\nb".into(),
            wide("\u{feff}é\r\nb", u16::to_le_bytes),
            wide("\u{feff}é\r\nb", u16::to_be_bytes),
            wide("é\r\nb", u16::to_le_bytes),
            wide("é\nb", u16::to_be_bytes),
        ];
        for bytes in saved {
            assert_eq!(decode(bytes), "é\nb");
        }
    }
}
