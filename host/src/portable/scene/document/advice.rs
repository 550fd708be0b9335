//! The parser's complaints, with advice on the common slips.

use crate::error::Error;
use std::sync::Arc;
use toml_parser::{Expected, ParseError};

pub fn explain(name: &str, text: &Arc<str>, fault: &ParseError) -> Error {
    let span = fault.unexpected().map_or(0..0, |span| span.start()..span.end());
    let expected = fault.expected().into_iter().flatten().filter_map(|expected| match expected {
        Expected::Literal("\n") => Some("newline".to_owned()),
        Expected::Literal(literal) => Some(format!("`{literal}`")),
        Expected::Description(description) => Some((*description).to_owned()),
        _ => None,
    });
    let message = match Vec::from_iter(expected).join(", ") {
        expected if expected.is_empty() => fault.description().to_owned(),
        expected => format!("{}, expected {expected}", fault.description()),
    };
    let mut error = Error::new(&message);
    error.0.help = advice(text, span.start, &message).map(str::to_owned);
    error.at(name, text.clone(), span)
}

fn advice(text: &str, offset: usize, message: &str) -> Option<&'static str> {
    let (before, after) = text.split_at_checked(offset)?;
    let (start, rest) =
        (before.rsplit('\n').next().unwrap_or(""), after.lines().next().unwrap_or(""));
    let line = format!("{start}{rest}");
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let is_number = |text: &str| text.trim().parse::<f64>().is_ok();
    Some(if line.contains(['“', '”', '„', '‘', '’']) {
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
    } else if message.contains("recursion") {
        "lists and tables nest at most 80 deep"
    } else if rest.starts_with('.') || start.ends_with('.') {
        "a number has digits on both sides of its point, as in `0.5`"
    } else {
        return None;
    })
}
