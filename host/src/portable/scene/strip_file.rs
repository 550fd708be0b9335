//! One `[strip]` table, with the map that it names: a scene's own, or one that is kept apart.

use super::document::Document;
use super::models::Models;
use super::place::Place;
use super::{format, parse};
use crate::error::Result;
use crate::limits;
use crate::map::Map;
use crate::text::decode;
use std::panic::RefUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

/// A description of some LEDs, on which any scene can play. It is a file with only a `[strip]` table.
///
/// ```
/// use raystrip::{SceneFile, StripFile};
///
/// let map = |name: &str| (name == "sign.csv").then(|| b"0,0\n1,0\n1,1".to_vec());
/// let sign = StripFile::from_bytes("sign", b"[strip]\nmap = 'sign.csv'\nchip = 'ws2811'", map)?;
/// assert_eq!(SceneFile::open("fire")?.with_strip(&sign).strip()?.count(), 3);
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StripFile {
    document: Arc<Document>,
    pub(super) keys: format::Strip,
    /// A fault in the map is told only if no other takes its place.
    pub(super) map: Option<(PathBuf, Result<Arc<Map>>)>,
}

impl StripFile {
    /// Reads one from a file's bytes, and touches no files. Errors call it by `name`. `map` is asked for
    /// the bytes of its map, by the name that it gives that.
    ///
    /// # Errors
    /// The text is not TOML, or has anything but the keys of `[strip]`.
    pub fn from_bytes(
        name: &str,
        bytes: &[u8],
        map: impl Fn(&str) -> Option<Vec<u8>> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Result<Self> {
        Self::of_bytes(name, bytes.into(), &Models::new(map))
    }

    pub(crate) fn of_bytes(name: &str, bytes: Vec<u8>, files: &Models) -> Result<Self> {
        limits::bytes(&name, bytes.len(), limits::SCENE_BYTES)?;
        let document = Document::parse(name, decode(bytes).into())?;
        let (top, help) = (Place::top(&document), "its keys go under a line that says `[strip]`");
        top.only("a strip's file", &[&["version", "strip"]]).map_err(|it| it.with_help(help))?;
        if top.key("strip").id == top.id {
            return Err(top.error("there is no `[strip]`").with_help(help));
        }
        let keys = parse::parse(&document)?.strip.unwrap_or_default();
        Ok(Self::new(Arc::new(document), keys, files))
    }

    /// Keys that are in no file. Errors say that they come from `source`.
    pub(crate) fn of_keys(source: &str, keys: format::Strip, files: &Models) -> Result<Self> {
        let mut document = Document::parse(source, "".into())?;
        document.is_generated = true;
        Ok(Self::new(Arc::new(document), keys, files))
    }

    pub(super) fn new(document: Arc<Document>, keys: format::Strip, files: &Models) -> Self {
        let mut table = Self { document, keys, map: None };
        if let Some(name) = table.keys.map.as_deref().filter(|_| !table.is_ring()) {
            let path = files.path_of(name);
            let bytes = table.place("map").blame(files.bytes(&path, limits::MAP_BYTES));
            let map = bytes.and_then(|bytes| Map::read(&path, bytes)).map(Arc::new);
            table.map = Some((path, map));
        }
        table
    }

    pub(super) fn is_ring(&self) -> bool {
        self.keys.map.as_ref().is_some_and(|name| name.trim().eq_ignore_ascii_case("ring"))
    }

    pub(super) fn name(&self) -> &str {
        &self.document.name
    }

    pub(super) fn text(&self) -> &str {
        &self.document.text
    }

    pub(super) fn place(&self, key: &str) -> Place<'_> {
        Place::top(&self.document).key("strip").key(key)
    }

    /// The same without the keys that are a matter of taste.
    pub(super) fn only_wiring(&self) -> Self {
        let (gamma, brightness, dither) = (None, None, None);
        Self {
            keys: format::Strip { gamma, brightness, dither, ..self.keys.clone() },
            ..self.clone()
        }
    }
}
