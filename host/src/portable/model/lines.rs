//! A model's text, line by line, and what is said about places in it.

use crate::error::Error;
use crate::text::decode;
use indexmap::IndexMap;
use std::cell::RefCell;
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

pub struct Text {
    name: String,
    text: String,
    /// For each kind of warning, where it was first given, and how often.
    warnings: RefCell<IndexMap<&'static str, (usize, usize)>>,
}

impl Text {
    pub fn new(path: &Path, bytes: Vec<u8>) -> Self {
        let (name, text) = (path.display().to_string(), decode(bytes));
        Self { name, text, warnings: RefCell::default() }
    }

    /// The lines that are not blank, trimmed, and with no comment.
    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        let content = self.text.lines().map(without_comment);
        // Old programs end a file with a control character.
        content.map(|line| line.trim_matches(|c: char| c <= ' ')).filter(|line| !line.is_empty())
    }

    /// The last line that is not blank.
    pub fn end(&self) -> &str {
        self.lines().next_back().unwrap_or(&self.text)
    }

    /// Whether the file stops in the line of a part of this very text, as one that is cut short does.
    pub fn stops_in(&self, part: &str) -> bool {
        !self.text[self.span(part).end..].contains(['\n', '#'])
    }

    /// An error at a part of this very text.
    pub fn error(&self, part: &str, message: impl Display) -> Error {
        Error::new(message).at(&self.name, self.text.as_str(), self.span(part))
    }

    /// An error at the last line.
    pub fn ends_early(&self, missing: impl Display) -> Error {
        self.error(self.end(), format!("the file ends before {missing}"))
    }

    /// Notes that something may be missing at a part of this very text.
    pub fn warn(&self, part: &str, message: &'static str) {
        self.warnings.borrow_mut().entry(message).or_insert((self.span(part).start, 0)).1 += 1;
    }

    /// One line for each kind of warning.
    pub fn warnings(&self) -> Vec<String> {
        let describe = |(message, &(start, count)): (_, &(usize, usize))| {
            let line = self.text[..start].matches('\n').count() + 1;
            let more =
                if count > 1 { format!(" (and {} more like it)", count - 1) } else { "".into() };
            format!("{}:{line}: {message}{more}", self.name)
        };
        self.warnings.borrow().iter().map(describe).collect()
    }

    fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        start.min(self.text.len())..(start + part.len()).min(self.text.len())
    }
}

/// Old Windows programs write infinity and NaN as `1.#INF`, `1.#IND` and the like: no comment.
fn without_comment(line: &str) -> &str {
    let is_in_number =
        |at: usize| line[..at].ends_with("1.") && line[at + 1..].starts_with(['I', 'Q', 'S']);
    let start = line.match_indices('#').map(|(at, _)| at).find(|&at| !is_in_number(at));
    &line[..start.unwrap_or(line.len())]
}

/// A number, with a decimal comma if that is how the exporter's country writes it.
///
/// It is within the range of `f32`, so that areas and volumes cannot overflow.
pub fn number(word: &str) -> Option<f64> {
    word.parse()
        .or_else(|_| word.replacen(',', ".", 1).parse())
        .ok()
        .filter(|&number: &f64| (number as f32).is_finite())
}

/// The first three words, if they are numbers.
pub fn three_numbers<'a>(words: impl IntoIterator<Item = &'a str>) -> Option<[f64; 3]> {
    let mut numbers = words.into_iter().map(number);
    Some([numbers.next()??, numbers.next()??, numbers.next()??])
}
