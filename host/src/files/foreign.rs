//! Recognises a file that was opened as a scene only because its name is not a model's.

use crate::error::Error;
use crate::model::{EXTENSIONS, Format};
use crate::text::decode;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// How much of a file is looked at, in bytes and in lines that are not comments.
const HEAD_BYTES: u64 = 4096;
const HEAD_LINES: usize = 3;

/// An error about its extension, unless its name or its first lines are those of TOML.
pub fn error(path: &Path) -> Option<Error> {
    let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    if extension.as_deref() == Some("toml") || !path.is_file() {
        return None;
    }
    let mut head = Vec::new();
    File::open(path).ok()?.take(HEAD_BYTES).read_to_end(&mut head).ok()?;
    let text = decode(head);
    let lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let may_be_scene = lines.clone().next().is_none() || lines.take(HEAD_LINES).any(is_like_toml);
    if may_be_scene && Format::other_kind(path).is_none() {
        return None;
    }
    let name = extension
        .map_or("a name with no extension".into(), |ending| format!("the extension .{ending}"));
    let error =
        Error::file("read", path, format!("it is not a scene, and {name} is not a model's"));
    Some(error.with_help(format!("a model's name ends in {EXTENSIONS}; {}", Format::advice(path))))
}

/// Whether it starts as a header or a key does.
fn is_like_toml(line: &str) -> bool {
    let key = line.trim_start_matches('[').split_once(['=', ']']).map_or("", |(key, _)| key.trim());
    !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || "_-.\"'".contains(c))
}
