//! From a scene's text to its description.

use super::deserialize::{Objection, Reader};
use super::document::{Document, Id, TOP};
use super::format::Description;
use super::place::Place;
use crate::error::{Error, Remedy, Result};
use serde::de::{Deserialize, DeserializeOwned};

/// The newest version of the format that this release reads.
pub const VERSION: u32 = 1;

pub fn parse(document: &Document) -> Result<Description> {
    if document.text.trim().is_empty() {
        return Err(document
            .error(0..0, "the file is empty")
            .with_remedy(Remedy::BundledScene, "start from a bundled scene"));
    }
    // Before anything else, since a newer file's keys may mean nothing here.
    let version = document.entry(TOP, "version").map(|id| read::<u32>(document, id)).transpose()?;
    if let Some(version) = version.filter(|version| !(1..=VERSION).contains(version)) {
        let error = Place::top(document).key("version").error(format!(
            "{} is a scene of version {version}, and this raystrip reads version {VERSION}",
            document.name
        ));
        return Err(if version > VERSION {
            error.with_help("update raystrip to open this file")
        } else {
            error
        });
    }
    let mut description: Description = read(document, TOP)?;
    description.object.shrink_to_fit();
    Ok(description)
}

fn read<T: DeserializeOwned>(document: &Document, id: Id) -> Result<T> {
    T::deserialize(Reader { document, id }).map_err(|objection| explain(document, &objection))
}

/// Serde's complaint at its key, in the words of the file rather than of Rust.
fn explain(document: &Document, Objection { message, id, is_about_key }: &Objection) -> Error {
    let place = Place::at(document, id.unwrap_or(TOP), *is_about_key);
    let mut quoted = message.split('`').skip(1).step_by(2);
    for (prefix, noun) in [("unknown field", "key"), ("unknown variant", "value")] {
        if let Some(word) = message.starts_with(prefix).then(|| quoted.next()).flatten() {
            let error = place.error(format!("unknown {noun} `{word}`")).suggesting(word, quoted);
            let is_misplaced = noun == "key" && is_top_level(word);
            let advice = "a top-level key goes above the first table in brackets";
            return if is_misplaced { error.with_help(advice) } else { error };
        }
    }
    let plain = [
        ("invalid type: ", "found "),
        ("invalid value: ", "found "),
        ("expected f64", "expected a number"),
        ("expected u32", "expected a whole number from 0 up"),
        ("expected a nonzero u32", "expected a whole number from 1 up"),
        ("expected usize", "expected a whole number from 0 up"),
        (
            "found map, expected a sequence",
            "found a table, expected a list; a list of tables has double brackets, as in `[[object]]`",
        ),
        ("a sequence", "a list"),
        ("sequence", "a list"),
        ("a map", "a table"),
        ("found map", "found a table"),
        ("missing field", "missing key"),
    ];
    let reword = |message: String, (rust, plain): &(&str, &str)| message.replace(rust, plain);
    place.error(plain.iter().fold(message.to_owned(), reword))
}

fn is_top_level(key: &str) -> bool {
    Document::parse("", format!("'{key}' = true").into()).is_ok_and(|document| {
        let alone = Description::deserialize(Reader { document: &document, id: TOP });
        alone.is_err_and(|error| !error.message.starts_with("unknown field"))
    })
}
