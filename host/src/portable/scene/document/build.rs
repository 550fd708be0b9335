//! Builds the tree from the parser's events, by TOML's rules on what may be defined where.

use super::{Document, Id, Kind, Node, SEARCHED, TOP, advice, events};
use crate::error::{Error, Result};
use crate::limits;
use std::borrow::Cow;
use std::sync::Arc;
use toml_parser::parser::{Event, EventKind};
use toml_parser::{ParseError, Source, Span};

/// Top-level tables whose keys are the user's own names, and keep their case.
const NAMED: [&str; 2] = ["material", "symbol"];

pub fn document(name: &str, text: Arc<str>, chunk_tokens: usize) -> Result<Document> {
    // Where the objects could be too many, they are counted first, with their values left out.
    if (text.matches('{').count() + text.matches("[[").count()) as u64 > limits::OBJECTS {
        Builder::new(name, &text, false).read(chunk_tokens)?;
    }
    Builder::new(name, &text, true).read(chunk_tokens).map(indexed)
}

struct Builder<'a> {
    source: Source<'a>,
    document: Document,
    keeps_scalars: bool,
    /// For each node, its last child and the sibling before it. [`TOP`] stands for none.
    links: Vec<(Id, Id)>,
    /// The table of the last header, and then the lists and tables that are open within it.
    open: Vec<Id>,
    /// The parts of the key that is being read.
    key: Vec<(Cow<'a, str>, Span)>,
    header_start: usize,
}

/// A key in a table, which may or may not have it yet.
struct Slot {
    table: Id,
    key: u32,
    span: Span,
    found: Option<Id>,
}

impl<'a> Builder<'a> {
    fn new(name: &str, text: &'a Arc<str>, keeps_scalars: bool) -> Self {
        let top = Node { kind: Kind::HeadedTable, parent: TOP, key: 0, key_start: 0, span: [0; 2] };
        let document = Document {
            name: name.to_owned(),
            text: text.clone(),
            is_generated: false,
            nodes: vec![top],
            keys: Default::default(),
            hashed: Default::default(),
            children: Vec::new(),
            starts: Vec::new(),
        };
        let (links, open) = (vec![(TOP, TOP)], vec![TOP]);
        Self {
            source: Source::new(text),
            document,
            keeps_scalars,
            links,
            open,
            key: Vec::new(),
            header_start: 0,
        }
    }

    fn read(mut self, chunk_tokens: usize) -> Result<Document> {
        let (name, text) = (self.document.name.clone(), self.document.text.clone());
        let explain = |fault| advice::explain(&name, &text, &fault);
        events::each(&text, chunk_tokens, explain, |event| self.take(event))?;
        Ok(self.document)
    }

    fn take(&mut self, event: Event) -> Result<()> {
        let span = event.span();
        match event.kind() {
            EventKind::SimpleKey => {
                let (mut part, mut fault) = (Cow::Borrowed(""), None);
                if let Some(written) = self.source.get(event) {
                    written.decode_key(&mut part, &mut fault);
                }
                self.check(fault)?;
                self.key.push((part, span));
            }
            EventKind::StdTableOpen | EventKind::ArrayTableOpen => self.header_start = span.start(),
            closing @ (EventKind::StdTableClose | EventKind::ArrayTableClose) => {
                let header = Span::new_unchecked(self.header_start, span.end());
                self.open[0] = self.header(closing == EventKind::ArrayTableClose, header)?;
            }
            opening @ (EventKind::ArrayOpen | EventKind::InlineTableOpen) => {
                let kind =
                    if opening == EventKind::ArrayOpen { Kind::List } else { Kind::InlineTable };
                let id = self.value(kind, span)?;
                self.open.push(id);
            }
            EventKind::ArrayClose | EventKind::InlineTableClose => {
                let id = self.open.pop().unwrap_or(TOP);
                self.document.nodes[id as usize].span[1] = span.end() as u32;
            }
            EventKind::Scalar if self.keeps_scalars => {
                let (id, mut fault) = (self.value(Kind::Scalar(event.encoding()), span)?, None);
                self.document.scalar(id, event.encoding(), &mut fault);
                self.check(fault)?;
            }
            EventKind::Scalar => self.key.clear(),
            _ => {}
        }
        Ok(())
    }

    /// The table that a header opens.
    fn header(&mut self, is_of_list: bool, span: Span) -> Result<Id> {
        let slot = self.follow_key(TOP, Kind::ImpliedTable)?;
        match (slot.found.map(|id| (id, self.document.node(id).kind)), is_of_list) {
            (None, false) => Ok(self.insert(&slot, Kind::HeadedTable, span)),
            (None, true) => {
                let list = self.insert(&slot, Kind::ListOfHeaders, span);
                self.append(list, Kind::HeadedTable, span)
            }
            (Some((list, Kind::ListOfHeaders)), true) => self.append(list, Kind::HeadedTable, span),
            (Some((id, Kind::ImpliedTable)), false) => {
                let node = &mut self.document.nodes[id as usize];
                (node.kind, node.span) = (Kind::HeadedTable, ends(span));
                Ok(id)
            }
            _ => Err(self.given_twice(&slot)),
        }
    }

    /// Adds a value to the innermost open list, or under the key that has been read.
    fn value(&mut self, kind: Kind, span: Span) -> Result<Id> {
        let holder = self.open.last().copied().unwrap_or(TOP);
        if self.document.is_list(holder) {
            return self.append(holder, kind, span);
        }
        let slot = self.follow_key(holder, Kind::DottedTable)?;
        let is_closed =
            slot.table != holder && self.document.node(slot.table).kind != Kind::DottedTable;
        if slot.found.is_some() || is_closed {
            return Err(self.given_twice(&slot));
        }
        Ok(self.insert(&slot, kind, span))
    }

    /// The slot of the key's last part. The tables that its other parts name are made `passed`.
    fn follow_key(&mut self, from: Id, passed: Kind) -> Result<Slot> {
        let mut slot = self.slot(from, 0);
        for part in 1..self.key.len() {
            let id = slot.found.unwrap_or_else(|| self.insert(&slot, passed, slot.span));
            let kind = &mut self.document.nodes[id as usize].kind;
            let table = match (*kind, passed) {
                (Kind::ListOfHeaders, _) => self.links[id as usize].0,
                (Kind::DottedTable, _) | (Kind::HeadedTable, Kind::ImpliedTable) => id,
                (Kind::ImpliedTable, _) => {
                    *kind = passed;
                    id
                }
                _ => return Err(self.given_twice(&slot)),
            };
            slot = self.slot(table, part);
        }
        self.key.clear();
        Ok(slot)
    }

    fn slot(&mut self, table: Id, part: usize) -> Slot {
        let (mut key, span) = std::mem::take(&mut self.key[part]);
        if key.contains(char::is_uppercase)
            && !NAMED.iter().any(|name| self.is_top_level(table, name))
        {
            key = key.to_lowercase().into();
        }
        let keys = &mut self.document.keys;
        let key =
            keys.get_index_of(&*key).unwrap_or_else(|| keys.insert_full(key.into_owned()).0) as u32;
        let found =
            self.newest_first(table).take(SEARCHED).find(|&id| self.document.node(id).key == key);
        let found = found.or_else(|| self.document.hashed.get(&(table, key)).copied());
        Slot { table, key, span, found }
    }

    fn insert(
        &mut self,
        &Slot { table, key, span: key_span, .. }: &Slot,
        kind: Kind,
        span: Span,
    ) -> Id {
        let oldest_searched = self.newest_first(table).nth(SEARCHED - 1);
        if let Some(id) = oldest_searched {
            self.document.hashed.insert((table, self.document.node(id).key), id);
        }
        self.add(Node {
            kind,
            parent: table,
            key,
            key_start: key_span.start() as u32,
            span: ends(span),
        })
    }

    fn append(&mut self, list: Id, kind: Kind, span: Span) -> Result<Id> {
        let index =
            self.newest_first(list).next().map_or(0, |last| self.document.node(last).key + 1);
        let id = self.add(Node { kind, parent: list, key: index, key_start: 0, span: ends(span) });
        if u64::from(index) == limits::OBJECTS
            && (self.is_top_level(list, "object")
                || self.is_top_level(self.document.node(list).parent, "symbol"))
        {
            let (path, most) = (self.document.path(id), limits::OBJECTS);
            let message = format!("{path}: this brings the scene to more than {most} objects");
            return Err(self.document.error(self.document.span(id), message));
        }
        Ok(id)
    }

    fn add(&mut self, node: Node) -> Id {
        let id = self.document.nodes.len() as Id;
        let before = std::mem::replace(&mut self.links[node.parent as usize].0, id);
        self.links.push((TOP, before));
        self.document.nodes.push(node);
        id
    }

    fn newest_first(&self, parent: Id) -> impl Iterator<Item = Id> {
        let before = |&id: &Id| Some(self.links[id as usize].1);
        std::iter::successors(Some(self.links[parent as usize].0), before)
            .take_while(|&id| id != TOP)
    }

    fn is_top_level(&self, id: Id, key: &str) -> bool {
        self.document.node(id).parent == TOP && self.document.key(id) == key
    }

    fn check(&self, fault: Option<ParseError>) -> Result<()> {
        let Document { name, text, .. } = &self.document;
        fault.map_or(Ok(()), |fault| Err(advice::explain(name, text, &fault)))
    }

    fn given_twice(&self, &Slot { key, span, found, .. }: &Slot) -> Error {
        let (document, span) = (&self.document, span.start()..span.end());
        let [now, before] = [span.clone(), found.map_or(span.clone(), |id| document.key_span(id))]
            .map(|span| document.text[span].trim_matches(['"', '\'']));
        let how = if now == before { ": a duplicate key" } else { ", in different letter case" };
        document.error(span, format!("`{}` is given twice{how}", document.keys[key as usize]))
    }
}

fn ends(span: Span) -> [u32; 2] {
    [span.start(), span.end()].map(|offset| offset as u32)
}

/// Lists each node's children, by a counting sort on their parents.
fn indexed(mut document: Document) -> Document {
    let Document { nodes, children, starts, .. } = &mut document;
    nodes.shrink_to_fit();
    (*children, *starts) = (vec![TOP; nodes.len() - 1], vec![0; nodes.len() + 1]);
    nodes[1..].iter().for_each(|node| starts[node.parent as usize] += 1);
    (1..starts.len()).for_each(|id| starts[id] += starts[id - 1]);
    for (id, node) in nodes.iter().enumerate().skip(1).rev() {
        starts[node.parent as usize] -= 1;
        children[starts[node.parent as usize] as usize] = id as Id;
    }
    document
}
