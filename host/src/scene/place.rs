//! Places in a scene file, so that each error can name its line and key.

use crate::error::{Error, Result};
use indexmap::IndexMap;
use std::borrow::Borrow;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;
use toml::Spanned;
use toml::de::DeValue;

/// A scene's text, and the name to report it under.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<str>,
    /// Made up around a model, so that its lines and keys would mean nothing to the user.
    pub is_generated: bool,
}

impl Source {
    pub fn error(&self, span: Range<usize>, message: impl Display) -> Error {
        Error::new(message).at(&self.name, self.text.clone(), span)
    }
}

/// A key of a scene file, whether or not it is written there.
#[derive(Clone)]
pub struct Place<'a> {
    source: &'a Source,
    /// Such as `object[2].radius`. Items count from one, as people count them.
    pub path: String,
    value: Option<&'a DeValue<'a>>,
    /// The value's own span, or else that of the nearest table that is written.
    span: Range<usize>,
}

impl<'a> Place<'a> {
    pub fn top(source: &'a Source, document: &'a DeValue<'a>) -> Self {
        Self { source, path: String::new(), value: Some(document), span: 0..0 }
    }

    pub fn key(&self, key: &str) -> Self {
        let path =
            if self.path.is_empty() { key.to_owned() } else { format!("{}.{key}", self.path) };
        self.child(path, self.value.and_then(|value| value.get(key)))
    }

    pub fn item(&self, index: usize) -> Self {
        self.child(
            format!("{}[{}]", self.path, index + 1),
            self.value.and_then(|value| value.get(index)),
        )
    }

    fn child(&self, path: String, value: Option<&'a Spanned<DeValue<'a>>>) -> Self {
        Self {
            source: self.source,
            path,
            value: value.map(Spanned::get_ref),
            span: value.map_or(self.span.clone(), Spanned::span),
        }
    }

    /// The keys written in this table, each as a place that points at the key itself.
    fn keys(&self) -> impl Iterator<Item = (&'a str, Self)> {
        let keys =
            self.value.and_then(DeValue::as_table).into_iter().flat_map(|table| table.keys());
        keys.map(|key| {
            (key.get_ref().as_ref(), Self { span: key.span(), ..self.key(key.get_ref()) })
        })
    }

    /// The first place, at this one or below it, that passes a test. Keys come before their values.
    pub fn find(&self, test: &impl Fn(&DeValue<'_>, &Range<usize>) -> bool) -> Option<Self> {
        let passes = |place: &Self| place.value.is_some_and(|value| test(value, &place.span));
        let items = self.value.and_then(DeValue::as_array).map_or(0, |items| items.len());
        (self
            .keys()
            .find_map(|(key, place)| self.key(key).find(test).or(Some(place).filter(passes))))
        .or_else(|| (0..items).find_map(|index| self.item(index).find(test)))
        .or_else(|| passes(self).then(|| self.clone()))
    }

    pub fn error(&self, message: impl Display) -> Error {
        if self.source.is_generated {
            return Error::new(format!("{}: {message}", self.source.name));
        }
        let separator = if self.path.is_empty() { "" } else { ": " };
        self.source.error(self.span.clone(), format!("{}{separator}{message}", self.path))
    }

    /// Puts an error from elsewhere here, or at the key of this table that its message starts with.
    pub fn blame<T>(&self, result: Result<T, impl Into<Error>>) -> Result<T> {
        result.map_err(|error| self.adopt(error.into()))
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
        error.0.help = report.help;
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

    /// What the name that is written here stands for. If none has its very letters, case is ignored.
    /// `missing` is the message if there is nothing.
    pub fn look_up<'m, K: Borrow<str> + Hash + Eq, T>(
        &self,
        name: &str,
        among: &'m IndexMap<K, T>,
        missing: impl FnOnce() -> String,
    ) -> Result<(&'m str, &'m T)> {
        if let Some((key, value)) = among.get_key_value(name) {
            return Ok((key.borrow(), value));
        }
        let (entries, lower) =
            (among.iter().map(|(key, value)| (key.borrow(), value)), name.to_lowercase());
        let mut alike = entries.clone().filter(|(key, _)| key.to_lowercase() == lower);
        match (alike.next(), alike.next()) {
            (Some(only), None) => Ok(only),
            (Some((one, _)), Some((other, _))) => Err(self.error(format!(
                "`{name}` could be `{one}` or `{other}`, which differ only in case"
            ))),
            (None, _) => Err(self.error(missing()).suggesting(name, entries.map(|(key, _)| key))),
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
        numbers: &Option<Vec<f64>>,
    ) -> Result<Option<[f64; W]>> {
        numbers.as_ref().map(|numbers| self.key(key).array(numbers)).transpose()
    }
}
