//! Pixelblaze's list of positions, and WLED's `ledmap.json`.

use super::{Fault, Map, fault, index_of, of_coordinates};
use crate::error::Error;
use crate::limits;
use crate::table::finite_number;
use jsonc_parser::ast::{Array, Object, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::{ParseOptions, parse_to_ast};
use raystrip_core::Vector;
use std::ops::Range;

/// Whether it is one of Pixelblaze's maps that are programs.
pub fn is_script(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("function") || line.contains("=>"))
}

pub fn read(text: &str) -> Result<Map, Fault> {
    // Pixelblaze takes comments and trailing commas. A missing comma could join two numbers' meanings.
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    match parse_to_ast(text, &Default::default(), &options).map(|parsed| parsed.value) {
        Ok(Some(Value::Array(positions))) => pixelblaze(&positions),
        Ok(Some(Value::Object(keys))) => wled(&keys),
        Ok(_) => fault(0..0, "a map in JSON is a list of positions, or has a `map`"),
        Err(error) if is_script(text) => {
            let cause = Error::new("this map is a JavaScript function, which cannot be run here");
            let help =
                "call it in a browser's console, and save what `JSON.stringify` makes of that";
            Err((span(&error.range()), cause.with_help(help)))
        }
        Err(error) => fault(span(&error.range()), error.kind().to_string().to_lowercase()),
    }
}

fn pixelblaze(Array { elements, .. }: &Array<'_>) -> Result<Map, Fault> {
    if let Some(extra) = elements.get(limits::LEDS as usize) {
        return fault(span(extra), format!("a map has at most {} LEDs", limits::LEDS));
    }
    let axes = elements.iter().find_map(Value::as_array).map_or(2, |first| first.elements.len());
    let position = |value: &Value<'_>| match value {
        _ if is_missing(value) => Ok(None),
        Value::Array(Array { elements, .. })
            if elements.len() > 1 && elements.iter().all(is_missing) =>
        {
            Ok(None)
        }
        Value::Array(Array { elements, .. }) if elements.len() == axes => {
            let numbers = elements.iter().map(number).collect::<Result<Vec<_>, _>>()?;
            let Vector([x, y, z]) =
                of_coordinates(&numbers).or_else(|it| fault(span(value), it))?;
            Ok(Some(Vector([x, y, if axes == 2 { -z } else { z }])))
        }
        _ => fault(span(value), format!("expected a position of {axes} numbers, in brackets")),
    };
    Ok(Map::of(elements.iter().map(position).collect::<Result<_, _>>()?, axes == 3))
}

fn wled(keys: &Object<'_>) -> Result<Map, Fault> {
    let Some(Array { elements, .. }) = keys.get_array("map") else {
        return fault(span(keys), "WLED's map needs a list called `map`");
    };
    let length = |name: &str| {
        let Some(value) = keys.get(name).map(|key| &key.value) else { return Ok(None) };
        match number(value)? {
            0.0 => Ok(None),
            length if length >= 1.0 && length.fract() == 0.0 => Ok(Some(length as usize)),
            _ => fault(span(value), format!("`{name}` must be a whole number from 1 up")),
        }
    };
    let width = length("width")?.or(length("height")?.map(|rows| elements.len().div_ceil(rows)));
    let (columns, mut cells) = (width.unwrap_or(elements.len()).max(1), Vec::new());
    for (cell, value) in elements.iter().enumerate() {
        let led = number(value)?;
        if led >= 0.0 {
            let led = index_of(led, 0).or_else(|cause| fault(span(value), cause))?;
            cells.push((led, [cell % columns, cell / columns, 0].map(|it| it as f64)));
        }
    }
    let warning = "it has no `width`, so it is taken as one row; for a matrix, add that";
    let warnings = Vec::from_iter(width.is_none().then(|| warning.into()));
    Ok(Map { is_wleds: true, warnings, ..Map::of_cells(&cells, false) })
}

fn is_missing(value: &Value<'_>) -> bool {
    matches!(value, Value::NullKeyword(_))
        || value.as_number_lit().is_some_and(|it| it.value == "NaN")
}

fn number(value: &Value<'_>) -> Result<f64, Fault> {
    let text = match value {
        Value::NumberLit(number) => number.value,
        Value::StringLit(text) => text.value.trim(),
        _ => return fault(span(value), "expected a number"),
    };
    finite_number(text).or_else(|cause| fault(span(value), cause))
}

fn span(part: &impl Ranged) -> Range<usize> {
    part.start()..part.end()
}
