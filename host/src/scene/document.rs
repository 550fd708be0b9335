//! A scene's text as a tree that remembers where each value is, with each spelling made the plain one.

use super::place::Source;
use crate::error::{Error, Result};
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Top-level tables whose keys are the user's own names, and keep their case.
const NAMED: [&str; 2] = ["material", "symbol"];

/// Keys whose values are words of the format.
const WORDS: [&str; 9] = [
    "type",
    "shading",
    "collapse",
    "ease",
    "projection",
    "chip",
    "back_faces",
    "interpolation",
    "up",
];

pub fn document(source: &Source) -> Result<Spanned<DeValue<'_>>> {
    let (table, mut faults) = match DeTable::parse(&source.text) {
        Ok(table) => (table, Vec::new()),
        // A Windows path in double quotes is not TOML, but only one thing can be meant by it.
        Err(_) if source.text.contains('\\') => DeTable::parse_recoverable(&source.text),
        Err(fault) => return Err(explain(source, &fault)),
    };
    let mut document = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    let mut spelling = Spelling { source, paths: Vec::new() };
    let respelled = spelling.make_plain(&mut document, "", 0);
    spelling.paths.sort_by_key(|path| path.start);
    faults.retain(|fault| !fault.span().is_some_and(|span| spelling.is_in_path(span.start)));
    match faults.iter().min_by_key(|fault| fault.span().map(|span| span.start)) {
        Some(fault) => Err(explain(source, fault)),
        None => respelled.map(|()| document),
    }
}

struct Spelling<'a> {
    source: &'a Source,
    /// The file names whose backslashes have been taken as they stand.
    paths: Vec<Range<usize>>,
}

impl<'a> Spelling<'a> {
    /// `key` is the one that holds the value, or the list that it is in, so many tables down.
    fn make_plain(
        &mut self,
        value: &mut Spanned<DeValue<'a>>,
        key: &str,
        depth: usize,
    ) -> Result<()> {
        let span = value.span();
        let written = self.source.text.get(span.clone()).unwrap_or("");
        match value.get_mut() {
            DeValue::Table(table) => {
                self.make_keys_plain(table, depth == 1 && NAMED.contains(&key), depth)?
            }
            DeValue::Array(items) => {
                items.iter_mut().try_for_each(|item| self.make_plain(item, key, depth))?;
            }
            DeValue::String(word) if WORDS.contains(&key) => {
                *word = word.trim().to_lowercase().into()
            }
            DeValue::String(name) if key == "file" => {
                if let Some(path) = windows_path(written) {
                    *name = path.into();
                    self.paths.push(span);
                }
            }
            number @ DeValue::Float(_) => {
                if let Some(Ok(whole)) = whole_part(written).map(DeValue::parse) {
                    *number = whole.into_inner();
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn make_keys_plain(
        &mut self,
        table: &mut DeTable<'a>,
        are_names: bool,
        depth: usize,
    ) -> Result<()> {
        let mut entries = std::mem::take(table).into_iter();
        entries.try_for_each(|(mut key, mut value)| {
            if !are_names && key.get_ref().contains(char::is_uppercase) {
                *key.get_mut() = key.get_ref().to_lowercase().into();
            }
            self.make_plain(&mut value, if are_names { "" } else { key.get_ref() }, depth + 1)?;
            if table.contains_key(key.get_ref().as_ref()) {
                let message =
                    format!("`{}` is given twice, in different letter case", key.get_ref());
                return Err(self.source.error(key.span(), message));
            }
            table.insert(key, value);
            Ok(())
        })
    }

    fn is_in_path(&self, offset: usize) -> bool {
        let next = self.paths.partition_point(|path| path.end <= offset);
        self.paths.get(next).is_some_and(|path| path.contains(&offset))
    }
}

/// What is between a name's double quotes, if its backslashes make no sense as escapes.
fn windows_path(written: &str) -> Option<&str> {
    let inner =
        written.strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.contains('"'))?;
    let is_escaped = DeValue::parse(written).is_ok_and(|name| {
        name.get_ref().as_str().is_some_and(|name| !name.contains(char::is_control))
    });
    (inner.contains('\\') && !is_escaped).then_some(inner)
}

/// `640` for `640.0`, so that it can be a count. Every key that takes a float takes an integer too.
fn whole_part(written: &str) -> Option<&str> {
    let (whole, fraction) = written.split_once('.')?;
    let is_exact = whole.len() <= f64::DIGITS as usize && whole != "-0";
    (is_exact && fraction.bytes().all(|digit| digit == b'0')).then_some(whole)
}

/// The parser's complaint, with advice where it is a common slip.
fn explain(source: &Source, fault: &toml::de::Error) -> Error {
    let span = fault.span().unwrap_or_default();
    let (before, after) = source.text.split_at_checked(span.start).unwrap_or(("", ""));
    let (start, rest) =
        (before.rsplit('\n').next().unwrap_or(""), after.lines().next().unwrap_or(""));
    let line = format!("{start}{rest}");
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let is_number = |text: &str| text.trim().parse::<f64>().is_ok();
    let help = if line.contains(['“', '”', '„', '‘', '’']) {
        "the quotes are curly; use straight ones"
    } else if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        "the line has a no-break space; type plain ones"
    } else if line.contains(['−', '–']) {
        "the line has a dash; a minus sign is `-`"
    } else if value.starts_with('#') {
        "a colour goes in quotes, since `#` starts a comment"
    } else if value
        .split_once(',')
        .is_some_and(|(whole, fraction)| is_number(whole) && is_number(fraction))
    {
        "a decimal mark is a point, as in `0.5`, and a list goes in square brackets"
    } else if fault.message().contains("recursion") {
        "lists and tables nest at most 80 deep"
    } else if rest.starts_with('.') || start.ends_with('.') {
        "a number has digits on both sides of its point, as in `0.5`"
    } else {
        return source.error(span, fault.message());
    };
    source.error(span, fault.message()).with_help(help)
}
