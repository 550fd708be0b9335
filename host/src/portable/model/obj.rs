//! Wavefront OBJ: its vertices, normals and faces. Materials, groups and lines are passed over.

use super::lines::{Text, three_numbers};
use super::polygons::{Corner, Polygons};
use crate::error::Result;
use raystrip_core::Vector;

const BAD_VERTEX: &str = "a vertex is three finite numbers";

/// Takes two passes, since a face may come before its vertices.
pub fn read(text: &Text) -> Result<Polygons> {
    let (mut polygons, mut normals) = (Polygons::default(), Vec::new());
    // The index and the line of each vertex that cannot be read. It matters only if a face uses it.
    let mut bad_vertices = Vec::new();
    for Statement { line, keyword, words } in statements(text) {
        if keyword.eq_ignore_ascii_case("v") {
            // A weight or a colour may follow.
            let point = three_numbers(words);
            if point.is_none() {
                bad_vertices.push((polygons.points.len(), line));
                text.warn(line, "this vertex cannot be read, but no face uses it");
            }
            polygons.points.push(Vector(point.unwrap_or_default()));
        } else if keyword.eq_ignore_ascii_case("vn") {
            // Exporters write `nan` for the normal of a face with no area.
            normals.push(three_numbers(words).unwrap_or_default().map(|part| part as f32));
        } else if keyword.eq_ignore_ascii_case("surf") {
            return Err(text
                .error(line, "curved surfaces in an OBJ cannot be read")
                .with_help("export it as polygons, or as a .bpt file"));
        }
    }

    let mut lists =
        Lists { text, points: polygons.points.len(), bad_vertices, normals, seen: [0; 2] };
    for statement in statements(text) {
        match statement.keyword {
            "v" | "V" => lists.seen[0] += 1,
            "f" | "F" => match lists.face(&statement)? {
                corners if corners.len() >= 3 => polygons.push(corners),
                _ => text.warn(statement.line, "a face of fewer than three vertices is left out"),
            },
            keyword => lists.seen[1] += usize::from(keyword.eq_ignore_ascii_case("vn")),
        }
    }
    match lists.bad_vertices.first() {
        Some((_, line)) if polygons.is_empty() => Err(text.error(line, BAD_VERTEX)),
        _ => Ok(polygons),
    }
}

/// What the indices of a face point into.
struct Lists<'a> {
    text: &'a Text,
    points: usize,
    bad_vertices: Vec<(usize, &'a str)>,
    normals: Vec<[f32; 3]>,
    /// The vertices and the normals that come before the face.
    seen: [usize; 2],
}

impl Lists<'_> {
    fn face(&self, face @ Statement { line, words, .. }: &Statement<'_>) -> Result<Vec<Corner>> {
        if self.is_cut(face) {
            return Err(self.text.error(line, "the file ends inside this face"));
        }
        let (mut corners, mut has_normals, mut has_bad_normal) = (Vec::new(), true, false);
        for word in words {
            let mut parts = word.split('/');
            let point = self.point(parts.next().unwrap_or_default(), line)?;
            let written = parts.nth(1).filter(|index| !index.is_empty());
            let normal = written.and_then(|index| {
                self.normals.get(from_zero(index.parse().ok()?, self.seen[1])?).copied()
            });
            has_normals &= normal.is_some();
            has_bad_normal |= written.is_some() && normal.is_none();
            corners.push(Corner { point, normal: normal.unwrap_or_default() });
        }
        if has_bad_normal {
            self.text.warn(line, "this face names a normal that is not there, so its own is used");
        }
        if !has_normals {
            corners.iter_mut().for_each(|corner| corner.normal = [0.0; 3]);
        }
        Ok(corners)
    }

    /// Whether the file stops in a face that is too short, or whose last corner is.
    fn is_cut(&self, Statement { line, words, .. }: &Statement<'_>) -> bool {
        let indices = |word: &str| word.split('/').filter(|index| !index.is_empty()).count();
        let last = words.last().unwrap_or(line);
        let is_short = words.len() < 3 || indices(last) < indices(words[0]);
        (is_short && self.text.stops_in(last)) || *last == "\\"
    }

    fn point(&self, written: &str, line: &str) -> Result<u32> {
        let index = written.parse().map_err(|_| {
            let form =
                "a face is three or more whole numbers, each perhaps with a normal's as in `4//2`";
            self.text.error(line, form)
        })?;
        let index = from_zero(index, self.seen[0]).filter(|&index| index < self.points);
        let index = index.ok_or_else(|| {
            let range = match written.starts_with('-') {
                true => format!("it counts back, and {} vertices come before it", self.seen[0]),
                false => format!("they count from 1, and the file has {} vertices", self.points),
            };
            self.text.error(line, format!("an index is out of range: {range}"))
        })?;
        match self.bad_vertices.binary_search_by_key(&index, |&(index, _)| index) {
            Ok(found) => Err(self.text.error(self.bad_vertices[found].1, BAD_VERTEX)),
            Err(_) => Ok(index as u32),
        }
    }
}

/// An index counts from one, or if it is negative, back from the last that was seen.
fn from_zero(index: isize, seen: usize) -> Option<usize> {
    if index < 0 { seen.checked_add_signed(index) } else { index.unsigned_abs().checked_sub(1) }
}

struct Statement<'a> {
    /// Its first line.
    line: &'a str,
    keyword: &'a str,
    words: Vec<&'a str>,
}

/// A backslash carries a statement on to the next line. With no next line, it stays as a word.
fn statements(text: &Text) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = text.lines();
    std::iter::from_fn(move || {
        let first = lines.next()?;
        let (mut line, mut words) = (first, Vec::new());
        // A folder's name may end in one too.
        while first.starts_with(['f', 'v', 'F', 'V'])
            && let Some(start) = line.strip_suffix('\\')
            && let Some(next) = lines.next()
        {
            words.extend(start.split_whitespace());
            line = next;
        }
        words.extend(line.split_whitespace());
        let keyword = if words.is_empty() { "" } else { words.remove(0) };
        Some(Statement { line: first, keyword, words })
    })
}
