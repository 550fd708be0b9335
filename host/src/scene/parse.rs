//! From a scene's text to its description.

use super::document::document;
use super::format::Description;
use super::place::{Place, Source};
use crate::error::{Error, Result};
use serde::de::{Deserialize, DeserializeOwned};
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

/// The newest version of the format that this release reads.
pub const VERSION: u32 = 1;

pub fn parse(source: &Source) -> Result<Description> {
    if source.text.trim().is_empty() {
        return Err(source
            .error(0..0, "the file is empty")
            .with_help("`raystrip scenes` lists scenes to start from"));
    }
    let document = document(source)?;
    let top = Place::top(source, document.get_ref());

    // Before anything else, since a newer file's keys may mean nothing here.
    let version =
        document.get_ref().get("version").map(|version| read::<u32>(version, &top)).transpose()?;
    if let Some(version) = version.filter(|version| !(1..=VERSION).contains(version)) {
        let error = top.key("version").error(format!(
            "{} is a scene of version {version}, and this raystrip reads version {VERSION}",
            source.name
        ));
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
    read(&document, &top)
}

fn read<T: DeserializeOwned>(value: &Spanned<DeValue<'_>>, top: &Place<'_>) -> Result<T> {
    T::deserialize(ValueDeserializer::from(value.clone())).map_err(|error| explain(top, &error))
}

/// Serde's complaint at its key, in the words of the file rather than of Rust.
fn explain(top: &Place<'_>, error: &toml::de::Error) -> Error {
    let place =
        top.find(&|_, span| Some(span) == error.span().as_ref()).unwrap_or_else(|| top.clone());
    let message = error.message();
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

fn is_top_level(key: &str) -> bool {
    let mut alone = DeTable::new();
    alone.insert(Spanned::new(0..0, key.into()), Spanned::new(0..0, DeValue::Boolean(true)));
    Description::deserialize(ValueDeserializer::from(Spanned::new(0..0, DeValue::Table(alone))))
        .is_err_and(|error| !error.message().starts_with("unknown field"))
}
