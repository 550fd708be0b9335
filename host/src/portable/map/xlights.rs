//! A custom model of xLights: a grid whose cells hold the numbers of nodes.

use super::{Fault, Map, fault, index_of};
use crate::limits;
use crate::table::finite_number;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::ops::Range;

/// What declares the grid's width, height and depth. Newer versions have the second names.
const SIZE_KEYS: [[&str; 2]; 3] =
    [["parm1", "CustomWidth"], ["parm2", "CustomHeight"], ["Depth", "CustomDepth"]];

type Keys = HashMap<String, String>;

/// An LED's index, and its column, row and layer.
type Cell = (usize, [f64; 3]);

pub fn read(text: &str) -> Result<Map, Fault> {
    let (span, keys) = the_custom_model(text)?;
    // An error points at the value that it is about, if that can be found.
    let at = |key: &str| {
        let found = text[span.clone()].find(&format!("{key}="));
        found.map_or(span.clone(), |at| span.start + at..span.start + at + key.len())
    };
    let given = |key: &str| keys.get(key).map(|it| it.trim()).filter(|it| !it.is_empty());
    let (mut size, mut longest) = ([1.0_f64; 3], "");
    for (axis, key) in (0..3).flat_map(|axis| SIZE_KEYS[axis].map(|key| (axis, key))) {
        let length = given(key).map_or(Ok(1.0), finite_number);
        let length = length.or_else(|cause| fault(at(key), format!("{key}: {cause}")))?;
        if size.iter().all(|&side| length > side) {
            longest = key;
        }
        size[axis] = size[axis].max(length);
    }
    check_size(size).or_else(|cause| fault(at(longest), cause))?;
    let (key, cells) = match given("CustomModelCompressed") {
        Some(list) => ("CustomModelCompressed", listed(list)),
        None => ("CustomModel", in_grid(given("CustomModel").unwrap_or(""))),
    };
    let cells = cells.or_else(|cause| fault(at(key), format!("{key}: {cause}")))?;
    for (_, cell) in &cells {
        size = std::array::from_fn(|axis| size[axis].max(cell[axis] + 1.0));
    }
    check_size(size).or_else(|cause| fault(at(key), cause))?;
    Ok(Map::of_cells(&cells, size[2] > 1.0))
}

fn check_size(size @ [width, height, depth]: [f64; 3]) -> Result<(), String> {
    let most = limits::MAP_CELLS;
    if size.iter().product::<f64>() <= most as f64 {
        return Ok(());
    }
    Err(format!("a grid of {width} by {height} by {depth} is over the limit of {most} cells"))
}

/// Where its tag is, and what that says.
fn the_custom_model(text: &str) -> Result<(Range<usize>, Keys), Fault> {
    let (mut reader, mut found, mut other) = (Reader::from_str(text), None, None);
    loop {
        let start = reader.buffer_position() as usize;
        let tag = match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            Ok(Event::Eof) => break,
            Ok(_) => continue,
            Err(cause) => {
                let at = reader.error_position() as usize;
                return fault(at..at, cause);
            }
        };
        let (span, name) = (start..reader.buffer_position() as usize, tag.name());
        let name: &str = name.as_ref();
        if !name.ends_with("model") {
            continue;
        }
        let keys = keys_of(&tag).or_else(|cause| fault(span.clone(), cause))?;
        let kind = keys.get("DisplayAs").map_or(name, |it| it).to_owned();
        if name != "custommodel" && kind != "Custom" {
            other.get_or_insert((span, kind));
        } else if found.replace((span.clone(), keys)).is_some() {
            return fault(span, "this is a second custom model; export the one that you want");
        }
    }
    let advice = "in xLights, choose Export as Custom xLights Model";
    match (found, other) {
        (Some(model), _) => Ok(model),
        (_, Some((span, kind))) => fault(span, format!("a {kind:?} lists no positions; {advice}")),
        _ => fault(0..0, format!("there is no custom model; {advice}")),
    }
}

fn keys_of(tag: &BytesStart<'_>) -> Result<Keys, quick_xml::Error> {
    let mut keys = Keys::new();
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute?;
        let value = attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0)?;
        keys.insert(attribute.key.as_ref().to_owned(), value.into_owned());
    }
    Ok(keys)
}

/// `node,row,column[,layer]`, parted by `;`.
fn listed(list: &str) -> Result<Vec<Cell>, String> {
    let cell = |entry: &str| {
        let numbers = entry.split(',').map(|it| it.trim().parse::<u64>().map(|it| it as f64));
        match *numbers.collect::<Result<Vec<_>, _>>().unwrap_or_default() {
            [node, row, column] => Ok((index_of(node, 1)?, [column, row, 0.0])),
            [node, row, column, layer] => Ok((index_of(node, 1)?, [column, row, layer])),
            _ => Err(format!("{entry:.40} is not a node, a row, a column and perhaps a layer")),
        }
    };
    list.split(';').filter(|entry| !entry.trim().is_empty()).map(cell).collect()
}

/// Layers parted by `|`, rows by `;` and cells by `,`. An empty cell may hold a 0.
fn in_grid(grid: &str) -> Result<Vec<Cell>, String> {
    let mut cells = Vec::new();
    for (layer, rows) in grid.split('|').enumerate() {
        for (row, nodes) in rows.split(';').enumerate() {
            let nodes = nodes.split(',').map(str::trim).enumerate();
            for (column, node) in nodes.filter(|(_, node)| !["", "0"].contains(node)) {
                let led = finite_number(node).and_then(|node| index_of(node, 1));
                let place = |cause| format!("row {}, column {}: {cause}", row + 1, column + 1);
                cells.push((led.map_err(place)?, [column, row, layer].map(|it| it as f64)));
            }
        }
    }
    Ok(cells)
}
