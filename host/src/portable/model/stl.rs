//! STL, as text or binary. Its normals are passed over: they repeat what the corners say, or are wrong.

use super::Point;
use super::lines::{Text, three_numbers};
use super::polygons::Polygons;
use crate::error::{Error, Result};
use encoding_rs::Encoding;
use raystrip_core::Vector;
use std::array::from_fn;
use std::path::Path;

const HEADER_BYTES: usize = 80;
const FIRST_FACET: usize = HEADER_BYTES + size_of::<u32>();

/// A normal and three corners in `f32`, and two spare bytes.
const FACET_BYTES: usize = 50;

/// Many binary headers start with "solid", so that word says nothing. But the count of any binary
/// file under 800 MB ends in a zero byte, which text has only if it is UTF-16.
pub fn is_binary(bytes: &[u8]) -> bool {
    let is_exact = count(bytes).is_some_and(|count| bytes.len() as u64 == start_of(count));
    is_exact
        || (Encoding::for_bom(bytes).is_none()
            && bytes.iter().take(FIRST_FACET + FACET_BYTES).any(|&byte| byte == 0))
}

fn count(bytes: &[u8]) -> Option<u32> {
    bytes.get(HEADER_BYTES..)?.first_chunk().copied().map(u32::from_le_bytes)
}

fn start_of(facet: u32) -> u64 {
    FIRST_FACET as u64 + u64::from(facet) * FACET_BYTES as u64
}

pub fn read_binary(path: &Path, bytes: &[u8]) -> Result<Polygons> {
    let fault = |cause: String| Error::file("read", path, cause);
    let length = bytes.len();
    let mut counted = count(bytes)
        .ok_or_else(|| fault(format!("it ends at byte {length}, inside its header")))?;
    let facets = bytes[FIRST_FACET..].as_chunks::<FACET_BYTES>().0;
    let whole = facets.len() as u32;
    if whole < counted {
        return Err(fault(format!(
            "it ends at byte {length}, before the end of triangle {} of {counted}",
            whole + 1
        )));
    } else if counted == 0 && start_of(whole) == length as u64 {
        // An exporter that writes to a pipe cannot go back and fill in the count.
        counted = whole;
    } else if whole > counted && bytes[start_of(counted) as usize..].iter().any(|&byte| byte != 0) {
        return Err(fault(format!(
            "its header counts {counted} triangles, and more follow at byte {}",
            start_of(counted)
        )));
    }
    let mut polygons = Polygons::default();
    for (facet, index) in facets.iter().zip(0..counted) {
        let number = |at: usize| f64::from(f32::from_le_bytes(facet.as_chunks().0[at]));
        let corners = [3, 6, 9].map(|first| from_fn(|axis| number(first + axis)));
        if !corners.as_flattened().iter().all(|part| part.is_finite()) {
            return Err(fault(format!(
                "triangle {}, at byte {}, has a corner that is not finite",
                index + 1,
                start_of(index)
            )));
        }
        polygons.push_points(&corners.map(Vector));
    }
    Ok(polygons)
}

/// Exporters leave out some of the words around a facet's vertices, or write them apart, as `end loop`.
pub fn read_text(text: &Text) -> Result<Polygons> {
    let first = text.lines().next().ok_or_else(|| text.ends_early("`solid`"))?;
    if !says(first, "solid") && !says(first, "facet") {
        return Err(text.error(first, "an STL file is binary, or else starts with `solid`"));
    }
    let (mut polygons, mut corners) = (Polygons::default(), Vec::<Point>::new());
    let (last, mut is_in_facet, mut has_ended) = (text.end(), false, false);
    for line in text.lines().filter(|line| !says(line, "color")) {
        if says(line, "vertex") {
            let words = line.split_whitespace().skip(1);
            let point = three_numbers(words.clone()).filter(|_| words.count() == 3);
            let point =
                point.ok_or_else(|| text.error(line, "a vertex is three finite numbers"))?;
            corners.push(Vector(point));
            (is_in_facet, has_ended) = (true, false);
            continue;
        }
        let keywords = ["facet", "outerloop", "endloop", "endfacet", "solid", "endsolid"];
        let Some(keyword) = keywords.into_iter().find(|keyword| says(line, keyword)) else {
            if is_in_facet || !(has_ended || std::ptr::eq(line, last)) {
                return Err(text.error(
                    line,
                    "a facet is `facet`, `outer loop`, three of `vertex`, `endloop` and `endfacet`",
                ));
            } else if has_ended {
                text.warn(line, "what follows `endsolid` is left out");
            }
            continue;
        };
        match corners.len() {
            0 => {}
            1 | 2 => text.warn(line, "a facet of fewer than three vertices is left out"),
            _ => polygons.push_points(&corners),
        }
        corners.clear();
        is_in_facet = matches!(keyword, "facet" | "outerloop" | "endloop");
        has_ended = keyword == "endsolid";
    }
    if is_in_facet {
        return Err(text.error(last, "the file ends inside a facet"));
    } else if !has_ended {
        text.warn(last, "there is no `endsolid`, so the file may have been cut short");
    }
    Ok(polygons)
}

/// Whether a line starts with a keyword, in any case, and with any spaces within it.
fn says(line: &str, keyword: &str) -> bool {
    let letters = line.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_lowercase());
    letters.take(keyword.len()).eq(keyword.chars())
}
