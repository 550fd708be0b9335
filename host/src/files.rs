//! Reading text as people save it.

use crate::error::{Error, Result};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use std::fs;
use std::path::Path;

pub fn read_text(path: &Path) -> Result<String> {
    fs::read(path).map(|bytes| decode(&bytes)).map_err(|cause| Error::file("read", path, cause))
}

/// Text in UTF-8, in UTF-16 with its mark, or else in Windows-1252, with any kind of line end.
pub fn decode(bytes: &[u8]) -> String {
    let guess = if Encoding::utf8_valid_up_to(bytes) == bytes.len() { UTF_8 } else { WINDOWS_1252 };
    guess.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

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
}
