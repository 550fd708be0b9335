//! From a scene's text to its description.

use super::format::Description;
use super::place::{Place, Source};
use crate::error::{Error, Result};
use serde::Deserialize;
use toml::de::{DeTable, DeValue};

/// The newest version of the format that this release reads.
const VERSION: u32 = 1;

pub fn parse(source: &Source) -> Result<Description> {
    if source.text.trim().is_empty() {
        return Err(source
            .error(0..0, "the file is empty")
            .with_help("`raystrip scenes` lists scenes to start from"));
    }
    let document = document(source)?;
    let top = Place::top(source, &document);

    // Before anything else, since a newer file's keys may mean nothing here.
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }
    let Versioned { version } =
        toml::from_str(&source.text).map_err(|error| explain(&top, &error))?;
    if let Some(version) = version.filter(|version| !(1..=VERSION).contains(version)) {
        let error = top
            .key("version")
            .error(format!("this raystrip reads version {VERSION}, not {version}"));
        return Err(if version > VERSION {
            error.with_help("update raystrip to open this file")
        } else {
            error
        });
    }

    let not_finite = |value: &DeValue<'_>, _: &_| {
        value.as_float().is_some_and(|number| !number.as_str().parse().is_ok_and(f64::is_finite))
    };
    if let Some(place) = top.find(&not_finite) {
        return Err(place.error("must be a finite number"));
    }
    toml::from_str(&source.text).map_err(|error| explain(&top, &error))
}

/// The text as a tree that remembers where each value is.
pub fn document(source: &Source) -> Result<DeValue<'_>> {
    let table = DeTable::parse(&source.text)
        .map_err(|error| source.error(error.span().unwrap_or_default(), error.message()))?;
    Ok(DeValue::Table(table.into_inner()))
}

/// Serde's complaint at its key, in the words of the file rather than of Rust.
fn explain(top: &Place<'_>, error: &toml::de::Error) -> Error {
    let place =
        top.find(&|_, span| Some(span) == error.span().as_ref()).unwrap_or_else(|| top.clone());
    let message = error.message();
    let mut quoted = message.split('`').skip(1).step_by(2);
    for (prefix, noun) in [("unknown field", "key"), ("unknown variant", "value")] {
        if let Some(word) = message.starts_with(prefix).then(|| quoted.next()).flatten() {
            return place.error(format!("unknown {noun} `{word}`")).suggesting(word, quoted);
        }
    }
    let plain = [
        ("invalid type: ", "found "),
        ("invalid value: ", "found "),
        ("expected f64", "expected a number"),
        ("expected u32", "expected a whole number from 0 up"),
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
        ("wanted string or table", "expected a name in quotes"),
    ];
    place.error(
        plain
            .iter()
            .fold(message.to_owned(), |message, (rust, plain)| message.replace(rust, plain)),
    )
}
