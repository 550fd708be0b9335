//! STL, as text or binary. Its normals are passed over: they repeat what the corners say, or are wrong.

use super::lines::{Feed, Text};
use super::mesh::{Corner, Mesh};
use crate::error::{Error, Result};
use crate::files;
use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

const HEADER_BYTES: usize = 80;
const FIRST_FACET: usize = HEADER_BYTES + size_of::<u32>();
const FACET_BYTES: usize = 50;

pub fn read(path: &Path, bytes: Vec<u8>) -> Result<Mesh> {
    let facets =
        if is_binary(&bytes) { binary(path, bytes)? } else { text(&Text::new(path, &bytes))? };
    let points =
        facets.iter().flat_map(|facet| facet.vertices.map(|vertex| vertex.0.map(f64::from)));
    let corners =
        |facet| (0..3).map(|i| Corner { point: 3 * facet + i, normal: [0.0; 3] }).collect();
    Ok(Mesh::new(points.collect(), (0..facets.len()).map(corners)))
}

/// Many binary headers start with "solid", so that word says nothing. But the count of any binary
/// file under 800 MB ends in a zero byte, which text has only if it is UTF-16.
fn is_binary(bytes: &[u8]) -> bool {
    let is_exact = count(bytes).is_some_and(|count| bytes.len() as u64 == start_of(count));
    is_exact
        || (files::utf16(bytes).is_none()
            && bytes.iter().take(FIRST_FACET + FACET_BYTES).any(|&byte| byte == 0))
}

fn count(bytes: &[u8]) -> Option<u32> {
    bytes.get(HEADER_BYTES..)?.first_chunk().copied().map(u32::from_le_bytes)
}

fn start_of(facet: u32) -> u64 {
    FIRST_FACET as u64 + u64::from(facet) * FACET_BYTES as u64
}

fn binary(path: &Path, mut bytes: Vec<u8>) -> Result<Vec<stl_io::Triangle>> {
    let fault = |cause: String| Error::file("read", path, cause);
    let length = bytes.len();
    let counted = count(&bytes)
        .ok_or_else(|| fault(format!("it ends at byte {length}, inside its header")))?;
    let whole = ((length - FIRST_FACET) / FACET_BYTES) as u32;
    if whole < counted {
        return Err(fault(format!(
            "it ends at byte {length}, before the end of triangle {} of {counted}",
            whole + 1
        )));
    } else if counted == 0 && start_of(whole) == length as u64 {
        // An exporter that writes to a pipe cannot go back and fill in the count.
        bytes[HEADER_BYTES..FIRST_FACET].copy_from_slice(&whole.to_le_bytes());
    } else if whole > counted && bytes[start_of(counted) as usize..].iter().any(|&byte| byte != 0) {
        return Err(fault(format!(
            "its header counts {counted} triangles, and more follow at byte {}",
            start_of(counted)
        )));
    }
    bytes[..HEADER_BYTES].fill(0);
    let mut bytes = Cursor::new(bytes);
    let facets =
        stl_io::create_stl_reader(&mut bytes).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let facets = facets.map_err(|cause| fault(cause.to_string()))?;
    let is_finite = |facet: &stl_io::Triangle| {
        facet.vertices.iter().flat_map(|vertex| vertex.0).all(f32::is_finite)
    };
    match facets.iter().position(|facet| !is_finite(facet)) {
        Some(index) => Err(fault(format!(
            "triangle {}, at byte {}, has a corner that is not finite",
            index + 1,
            start_of(index as u32)
        ))),
        None => Ok(facets),
    }
}

fn text(text: &Text) -> Result<Vec<stl_io::Triangle>> {
    let starts_with = |line: &str, word: &str| {
        line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let is_end = |line: &str| starts_with(line, "endsolid") || starts_with(line, "end solid");
    let first = text.lines().next().ok_or_else(|| text.ends_early("`solid`"))?;
    if !starts_with(first, "solid") {
        return Err(text.error(first, "an STL file is binary, or else starts with `solid`"));
    }
    let last = text.lines().last().filter(|line| is_end(line));

    // The parser takes one solid, in lower case, and probes its first line before it starts over.
    let inner = text
        .lines()
        .filter(|line| !starts_with(line, "solid") && !is_end(line) && !starts_with(line, "color"));
    let plain = |line: &str| match line.to_ascii_lowercase().replace(',', ".") {
        line if line.starts_with("facet") => "facet normal 0 0 0".to_owned(),
        line => line,
    };
    let (opening, current) = ((first, "solid model".to_owned()), Cell::new(first));
    let lines = [opening.clone(), opening].into_iter().chain(inner.map(|line| (line, plain(line))));
    let mut feed =
        Unwinding(Feed::new(lines.chain(last.map(|line| (line, "endsolid".to_owned()))), &current));
    stl_io::create_stl_reader(&mut feed).and_then(Iterator::collect).map_err(|cause| {
        if cause.kind() == io::ErrorKind::UnexpectedEof {
            return text.ends_early("`endsolid`");
        }
        let message = if starts_with(current.get(), "vertex") {
            "a facet has three vertices, and a vertex is three finite numbers"
        } else {
            "this does not follow the order `facet`, `outer loop`, three of `vertex`, `endloop`, `endfacet`"
        };
        text.error(current.get(), message)
    })
}

/// A reader that ignores being rewound.
struct Unwinding<R>(R);

impl<R: Read> Read for Unwinding<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Unwinding<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Ok(0)
    }
}
