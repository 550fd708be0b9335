//! Wavefront OBJ: its vertices, normals and faces. Materials, groups and lines are passed over.

use super::lines::{Feed, Text, number};
use super::mesh::{Corner, Mesh};
use crate::error::{Error, Result};
use obj::raw::object::{Polygon, parse_obj};
use obj::{LoadErrorKind, ObjError};
use std::cell::Cell;

pub fn read(text: &Text) -> Result<Mesh> {
    if let Some((line, _)) =
        statements(text).find(|(_, words)| words[0].eq_ignore_ascii_case("surf"))
    {
        return Err(text
            .error(line, "curved surfaces in an OBJ cannot be read")
            .with_help("export it as polygons, or as a .bpt file"));
    }
    let current = Cell::new("");
    let lines = statements(text).filter_map(|(line, words)| Some((line, plain(&words)?)));
    let raw = parse_obj(Feed::new(lines, &current))
        .map_err(|cause| explain(text, current.get(), &cause))?;

    let points = raw.positions.iter().map(|&(x, y, z, _)| [x, y, z].map(f64::from));
    let corner = |point: usize, normal: Option<usize>| Corner {
        point,
        normal: normal.map_or([0.0; 3], |index| raw.normals[index].into()),
    };
    let polygons = raw.polygons.iter().map(|polygon| match polygon {
        Polygon::PN(corners) => {
            corners.iter().map(|&(point, normal)| corner(point, Some(normal))).collect()
        }
        Polygon::P(corners) => corners.iter().map(|&point| corner(point, None)).collect(),
        Polygon::PT(_) | Polygon::PTN(_) => unreachable!("texture indices are taken out"),
    });
    Ok(Mesh::new(points.collect(), polygons))
}

/// Each statement's first line, and its words. A backslash carries one on to the next line.
fn statements(text: &Text) -> impl Iterator<Item = (&str, Vec<&str>)> {
    let mut lines = text.lines();
    let statements = std::iter::from_fn(move || {
        let first = lines.next()?;
        let (mut line, mut words) = (first, Vec::new());
        // A folder's name may end in one too.
        while let Some(start) = line.strip_suffix('\\').filter(|_| first.starts_with(['f', 'v'])) {
            words.extend(start.split_whitespace());
            line = lines.next().unwrap_or_default();
        }
        words.extend(line.split_whitespace());
        Some((first, words))
    });
    statements.filter(|(_, words)| !words.is_empty())
}

/// A statement in the plain form that the parser takes, unless it says nothing about the surface.
fn plain(words: &[&str]) -> Option<String> {
    let (keyword, rest) = (words[0].to_ascii_lowercase(), &words[1..]);
    let as_f32 = |word: &str| {
        number(word).filter(|&number| (number as f32).is_finite()).map(|_| word.replace(',', "."))
    };
    let parts: Vec<String> = match keyword.as_str() {
        // A weight or a colour may follow. What is not a number is left out, which makes it an error.
        "v" => rest.iter().take(3).filter_map(|word| as_f32(word)).collect(),
        // Exporters write `nan` for the normal of a face with no area.
        "vn" => rest.iter().take(3).map(|word| as_f32(word).unwrap_or("0".into())).collect(),
        "f" => {
            let indices = rest.iter().map(|word| {
                let mut parts = word.split('/');
                (parts.next().unwrap_or_default(), parts.nth(1).filter(|normal| !normal.is_empty()))
            });
            let has_normals = indices.clone().all(|(_, normal)| normal.is_some());
            let written = |(point, normal): (&str, Option<&str>)| match normal {
                Some(normal) if has_normals => format!("{point}//{normal}"),
                _ => point.to_owned(),
            };
            indices.map(written).collect()
        }
        _ => return None,
    };
    Some(format!("{keyword} {}", parts.join(" ")))
}

fn explain(text: &Text, line: &str, cause: &ObjError) -> Error {
    let count = |keyword: &str| {
        let before = statements(text).take_while(|(other, _)| !std::ptr::eq(*other, line));
        before.filter(|(_, words)| words[0].eq_ignore_ascii_case(keyword)).count()
    };
    let message = match cause {
        ObjError::Load(cause) if *cause.kind() == LoadErrorKind::IndexOutOfRange => format!(
            "an index is out of range: they count from 1, and {} vertices and {} normals come before this face",
            count("v"),
            count("vn")
        ),
        _ if line.starts_with(['f', 'F']) => {
            "a face is three or more whole numbers, each perhaps with a normal's as in `4//2`"
                .into()
        }
        _ => "a vertex or a normal is three finite numbers".into(),
    };
    text.error(line, message)
}
