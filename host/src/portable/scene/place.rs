//! Places in a scene file, so that each error can name its line and key.

use super::document::{Document, Id, TOP};
use crate::error::{Error, Result};
use std::borrow::Borrow;
use std::fmt::{self, Display};

/// A key of a scene file, whether or not it is written there.
#[derive(Clone)]
pub struct Place<'a> {
    document: &'a Document,
    /// Its value, or else the nearest one around it that is written.
    pub id: Id,
    /// The rest of the way from there, such as `.keyframes[1]`.
    unwritten: String,
    /// Whether errors point at the key rather than at its value.
    is_at_key: bool,
}

impl<'a> Place<'a> {
    pub fn top(document: &'a Document) -> Self {
        Self::at(document, TOP, false)
    }

    pub fn at(document: &'a Document, id: Id, is_at_key: bool) -> Self {
        Self { document, id, unwritten: String::new(), is_at_key }
    }

    pub fn key(&self, key: &str) -> Self {
        self.child(self.document.entry(self.id, key), format_args!(".{key}"))
    }

    pub fn item(&self, index: usize) -> Self {
        self.child(self.document.item(self.id, index), format_args!("[{}]", index + 1))
    }

    fn child(&self, id: Option<Id>, step: fmt::Arguments<'_>) -> Self {
        match id.filter(|_| self.unwritten.is_empty()) {
            Some(id) => Self::at(self.document, id, false),
            None => Self { unwritten: format!("{}{step}", self.unwritten), ..*self },
        }
    }

    /// Such as `object[2].radius`.
    pub fn path(&self) -> String {
        self.document.path(self.id)
            + &self.unwritten[usize::from(self.id == TOP && !self.unwritten.is_empty())..]
    }

    /// Its value as it is written.
    pub fn text(&self) -> &'a str {
        &self.document.text[self.document.span(self.id)]
    }

    /// The keys written in this table, each as a place that points at the key itself.
    fn keys(&self) -> impl Iterator<Item = (&'a str, Self)> {
        let document = self.document;
        let entries = if self.unwritten.is_empty() { document.entries(self.id) } else { &[] };
        entries.iter().map(move |&id| (document.key(id), Self::at(document, id, true)))
    }

    pub fn error(&self, message: impl Display) -> Error {
        let Self { document, id, .. } = *self;
        if document.is_generated {
            return Error::new(format!("{}: {message}", document.name));
        }
        let path = self.path();
        let separator = if path.is_empty() { "" } else { ": " };
        let span = if self.is_at_key { document.key_span(id) } else { document.span(id) };
        document.error(span, format!("{path}{separator}{message}"))
    }

    /// An error at one of its keys.
    pub fn refuse<T>(&self, key: &str, message: impl Display) -> Result<T> {
        Err(self.key(key).error(message))
    }

    /// Puts an error from elsewhere here, or at the key of this table that its message starts with.
    pub fn blame<T>(&self, result: Result<T, impl Into<Error>>) -> Result<T> {
        result.map_err(|error| self.adopt(error.into()))
    }

    /// A value with one of this table's keys set, if the table gives it.
    pub fn set<T, K>(
        &self,
        value: T,
        key: Option<K>,
        with: fn(T, K) -> Result<T, raystrip_core::Error>,
    ) -> Result<T> {
        match key {
            Some(key) => self.blame(with(value, key)),
            None => Ok(value),
        }
    }

    fn adopt(&self, Error(report): Error) -> Error {
        let subject = report
            .message
            .split(' ')
            .find(|word| !["the", "a", "each"].contains(word))
            .unwrap_or("");
        // A key that is left out is taken from the first keyframe.
        let tables = [self.clone(), self.key("keyframes").item(0)];
        let place = tables.iter().find_map(|table| table.key_about(subject));
        let mut error = place.as_ref().unwrap_or(self).error(report.message);
        (error.0.help, error.0.remedy) = (report.help, report.remedy);
        error
    }

    fn key_about(&self, subject: &str) -> Option<Self> {
        let is_about = |key: &str| {
            key.strip_suffix('s').unwrap_or(key) == subject.strip_suffix('s').unwrap_or(subject)
        };
        self.keys().find(|(key, _)| is_about(key)).map(|(key, _)| self.key(key))
    }

    /// Refuses a key that the format knows, but that `owner` has no use for.
    pub fn only(&self, owner: &str, allowed: &[&[&str]]) -> Result<()> {
        let allowed = allowed.concat();
        match self.keys().find(|(key, _)| !allowed.contains(key)) {
            Some((key, place)) => {
                Err(place.error(format!("{owner} has no `{key}`")).suggesting(key, allowed))
            }
            None => Ok(()),
        }
    }

    /// The value of a key that has no default.
    pub fn required<'v, T>(&self, key: &str, value: &'v Option<T>) -> Result<&'v T> {
        value.as_ref().ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    /// Exactly `W` numbers.
    pub fn array<T: Copy, const W: usize>(&self, numbers: &[T]) -> Result<[T; W]> {
        numbers
            .try_into()
            .map_err(|_| self.error(format!("needs {W} numbers, not {}", numbers.len())))
    }

    /// Rows of exactly `W` numbers.
    pub fn rows<const W: usize>(&self, rows: &[Vec<f64>]) -> Result<Vec<[f64; W]>> {
        rows.iter().enumerate().map(|(index, row)| self.item(index).array(row)).collect()
    }

    /// Exactly `H` rows of `W` numbers.
    pub fn grid<const W: usize, const H: usize>(&self, rows: &[Vec<f64>]) -> Result<[[f64; W]; H]> {
        self.rows(rows)?
            .try_into()
            .map_err(|_| self.error(format!("needs {H} lists of numbers, not {}", rows.len())))
    }

    /// The value of an optional key that holds `W` numbers.
    pub fn vector<const W: usize>(
        &self,
        key: &str,
        numbers: &Option<impl Borrow<Vec<f64>>>,
    ) -> Result<Option<[f64; W]>> {
        numbers.as_ref().map(|numbers| self.key(key).array(numbers.borrow())).transpose()
    }
}
