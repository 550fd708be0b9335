//! A scene's TOML as a tree that remembers where each value is.
//!
//! It takes 32 bytes for each value, since scalars stay in the text until they are asked for. The
//! `toml` crate's tree takes many times the size of the text, which a large scene cannot afford.

mod advice;
mod build;
mod events;
mod scalar;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use indexmap::IndexSet;
pub use scalar::Scalar;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::ops::Range;
use std::sync::Arc;
use toml_parser::decoder::Encoding;

/// A value, by its index among the nodes.
pub type Id = u32;

/// The table that is the whole document.
pub const TOP: Id = 0;

/// A table's last so many entries are searched one by one, and only the others are hashed.
const SEARCHED: usize = 16;

pub struct Document {
    /// What errors call it.
    pub name: String,
    pub text: Arc<str>,
    /// Made up around a model, so that its lines and keys would mean nothing to the user.
    pub is_generated: bool,
    nodes: Vec<Node>,
    /// The distinct keys, in lower case unless they are the user's own names.
    keys: IndexSet<String>,
    /// The entries that are not searched, by their table and their key.
    hashed: HashMap<(Id, u32), Id>,
    /// Every node's children, in the order written, and where those of each node start.
    children: Vec<Id>,
    starts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    parent: Id,
    /// In a table, its index among the keys. In a list, its place there.
    key: u32,
    /// Where its key and its value are in the text.
    key_start: u32,
    span: [u32; 2],
}

/// How a table or a list was written decides what may be added to it later.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Scalar(Option<Encoding>),
    /// `[…]` as a value.
    List,
    /// What `[[a]]` adds to.
    ListOfHeaders,
    /// `{…}`.
    InlineTable,
    /// The table under a header.
    HeadedTable,
    /// The `a` of `[a.b]`.
    ImpliedTable,
    /// The `a` of `a.b = 1`.
    DottedTable,
}

/// What a node holds.
pub enum Value<'a> {
    Scalar(Scalar<'a>),
    List(&'a [Id]),
    Table(&'a [Id]),
}

impl Document {
    /// # Errors
    /// The text is not TOML, or spells out too many objects.
    pub fn parse(name: &str, text: Arc<str>) -> Result<Self> {
        build::document(name, text, events::CHUNK_TOKENS)
    }

    pub fn value(&self, id: Id) -> Value<'_> {
        match self.node(id).kind {
            Kind::Scalar(encoding) => Value::Scalar(self.scalar(id, encoding, &mut ())),
            Kind::List | Kind::ListOfHeaders => Value::List(self.children(id)),
            _ => Value::Table(self.children(id)),
        }
    }

    /// A table's entries. Other values have none.
    pub fn entries(&self, id: Id) -> &[Id] {
        if self.is_list(id) { &[] } else { self.children(id) }
    }

    pub fn entry(&self, table: Id, key: &str) -> Option<Id> {
        let entries = self.entries(table);
        let found = entries.iter().rev().take(SEARCHED).find(|&&entry| self.key(entry) == key);
        found.copied().or_else(|| {
            let key = (entries.len() > SEARCHED).then(|| self.keys.get_index_of(key))??;
            self.hashed.get(&(table, key as u32)).copied()
        })
    }

    pub fn item(&self, list: Id, index: usize) -> Option<Id> {
        self.children(list).get(index).copied().filter(|_| self.is_list(list))
    }

    /// The key of a table's entry. Other values have an empty one.
    pub fn key(&self, id: Id) -> &str {
        let Node { parent, key, .. } = self.node(id);
        if id == TOP || self.is_list(parent) { "" } else { &self.keys[key as usize] }
    }

    /// Such as `object[2].radius`. Items count from one, as people count them.
    pub fn path(&self, id: Id) -> String {
        match self.node(id) {
            Node { parent: TOP, .. } => self.key(id).to_owned(),
            Node { parent, key, .. } if self.is_list(parent) => {
                format!("{}[{}]", self.path(parent), key + 1)
            }
            Node { parent, .. } => format!("{}.{}", self.path(parent), self.key(id)),
        }
    }

    pub fn span(&self, id: Id) -> Range<usize> {
        let [start, end] = self.node(id).span;
        start as usize..end as usize
    }

    pub fn key_span(&self, id: Id) -> Range<usize> {
        let start = self.node(id).key_start as usize;
        let token = toml_parser::Source::new(&self.text[start..]).lex().next();
        start..start + token.map_or(0, |token| token.span().end())
    }

    pub fn error(&self, span: Range<usize>, message: impl Display) -> Error {
        Error::new(message).at(&self.name, self.text.clone(), span)
    }

    fn node(&self, id: Id) -> Node {
        self.nodes[id as usize]
    }

    fn is_list(&self, id: Id) -> bool {
        matches!(self.node(id).kind, Kind::List | Kind::ListOfHeaders)
    }

    fn children(&self, id: Id) -> &[Id] {
        &self.children[self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize]
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("name", &self.name).finish_non_exhaustive()
    }
}
