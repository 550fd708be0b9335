//! Things by the names that a user gave them, in which case counts only where it has to.

use super::place::Place;
use crate::error::Result;
use indexmap::IndexMap;
use serde::Deserialize;
use std::collections::HashMap;
use std::ops::Deref;
use std::sync::OnceLock;

#[derive(Clone, Debug, Deserialize)]
#[serde(transparent)]
pub struct ByName<T> {
    entries: IndexMap<Box<str>, T>,
    /// The places of the entries, by their names in lower case. It is made when it is first needed.
    #[serde(skip)]
    folded: OnceLock<HashMap<String, Vec<usize>>>,
}

impl<T> ByName<T> {
    pub fn new(entries: IndexMap<Box<str>, T>) -> Self {
        Self { entries, folded: OnceLock::new() }
    }

    /// The place of the entry with this very name, or else of the one whose name differs only in case.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.entries.get_index_of(name).or_else(|| match self.alike(name) {
            &[only] => Some(only),
            _ => None,
        })
    }

    /// The same entry, for a name that is written at a place. `missing` is the message if there is none.
    pub fn look_up(
        &self,
        name: &str,
        place: &Place<'_>,
        missing: impl FnOnce() -> String,
    ) -> Result<(&str, &T)> {
        if let Some((key, value)) = self.find(name).and_then(|index| self.get_index(index)) {
            return Ok((key, value));
        }
        Err(match *self.alike(name) {
            [one, other, ..] => {
                let keys = self.keys();
                let (one, other) = (&keys[one], &keys[other]);
                place.error(format!(
                    "`{name}` could be `{one}` or `{other}`, which differ only in case"
                ))
            }
            _ => place.error(missing()).suggesting(name, self.keys().map(|key| &**key)),
        })
    }

    fn alike(&self, name: &str) -> &[usize] {
        let folded = self.folded.get_or_init(|| {
            let mut folded = HashMap::<_, Vec<_>>::new();
            for (index, key) in self.keys().enumerate() {
                folded.entry(key.to_lowercase()).or_default().push(index);
            }
            folded
        });
        folded.get(&name.to_lowercase()).map_or(&[], Vec::as_slice)
    }
}

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self::new(IndexMap::new())
    }
}

impl<T> Deref for ByName<T> {
    type Target = IndexMap<Box<str>, T>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}
