//! Text as people save it.

use encoding_rs::WINDOWS_1252;

/// Text in UTF-8, in UTF-16 with its mark, or else in Windows-1252, with any kind of line end.
pub fn decode(bytes: Vec<u8>) -> String {
    // The library lets a mark overrule the encoding that it is given.
    let mut text = String::from_utf8(bytes)
        .unwrap_or_else(|other| WINDOWS_1252.decode(other.as_bytes()).0.into_owned());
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

#[cfg(test)]
mod tests {
    #[test]
    fn every_way_of_saving_reads_alike() {
        let wide =
            |order: fn(u16) -> [u8; 2]| "\u{feff}é\r\nb".encode_utf16().flat_map(order).collect();
        let saved: [Vec<u8>; 6] = [
            "é\nb".into(),
            "\u{feff}é\rb".into(),
            "\u{feff}\u{feff}é\nb\x1a".into(),
            b"\xe9\r\nb".into(),
            wide(u16::to_le_bytes),
            wide(u16::to_be_bytes),
        ];
        for bytes in saved {
            assert_eq!(super::decode(bytes), "é\nb");
        }
    }
}
