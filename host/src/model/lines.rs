//! A model's text, line by line, so that a parser which reports no place can be given one.

use crate::error::Error;
use crate::files;
use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, BufRead, Read};
use std::path::Path;

pub struct Text {
    name: String,
    text: String,
}

impl Text {
    pub fn new(path: &Path, bytes: &[u8]) -> Self {
        Self { name: path.display().to_string(), text: files::decode(bytes) }
    }

    /// The lines that are not blank, trimmed, and with no comment.
    pub fn lines(&self) -> impl Iterator<Item = &str> + Clone {
        let content = self.text.lines().map(without_comment);
        // Old programs end a file with a control character.
        content.map(|line| line.trim_matches(|c: char| c <= ' ')).filter(|line| !line.is_empty())
    }

    /// An error at a part of this very text.
    pub fn error(&self, part: &str, message: impl Display) -> Error {
        let start = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        let within = |offset: usize| offset.min(self.text.len());
        let span = within(start)..within(start + part.len());
        Error::new(message).at(&self.name, self.text.as_str(), span)
    }

    /// An error at the last line.
    pub fn ends_early(&self, missing: impl Display) -> Error {
        self.error(
            self.lines().last().unwrap_or(&self.text),
            format!("the file ends before {missing}"),
        )
    }
}

/// Old Windows programs write infinity and NaN as `1.#INF`, `1.#IND` and the like: no comment.
fn without_comment(line: &str) -> &str {
    let is_in_number =
        |at: usize| line[..at].ends_with("1.") && line[at + 1..].starts_with(['I', 'Q', 'S']);
    let start = line.match_indices('#').map(|(at, _)| at).find(|&at| !is_in_number(at));
    &line[..start.unwrap_or(line.len())]
}

/// Reads one rewritten line at a time, and notes the line of the text that it came from.
pub struct Feed<'a, 'b, I> {
    lines: I,
    current: &'b Cell<&'a str>,
    unread: io::Cursor<Vec<u8>>,
}

impl<'a, 'b, I: Iterator<Item = (&'a str, String)>> Feed<'a, 'b, I> {
    pub fn new(lines: I, current: &'b Cell<&'a str>) -> Self {
        Self { lines, current, unread: io::Cursor::default() }
    }
}

impl<'a, I: Iterator<Item = (&'a str, String)>> BufRead for Feed<'a, '_, I> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.fill_buf()?.is_empty()
            && let Some((original, rewritten)) = self.lines.next()
        {
            self.current.set(original);
            self.unread = io::Cursor::new((rewritten + "\n").into_bytes());
        }
        self.unread.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.unread.consume(count);
    }
}

impl<'a, I: Iterator<Item = (&'a str, String)>> Read for Feed<'a, '_, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.unread.read(buffer)
    }
}

/// A number, with a decimal comma if that is how the exporter's country writes it.
pub fn number(word: &str) -> Option<f64> {
    word.parse()
        .or_else(|_| word.replacen(',', ".", 1).parse())
        .ok()
        .filter(|n: &f64| n.is_finite())
}
