//! Bézier patches: a count, then for each patch its degrees along u and v, and its control points.

use super::Point;
use super::lines::{Text, number};
use crate::error::Result;
use raystrip_core::{FreeForm, Vector};
use std::array::from_fn;

pub fn read(text: &Text) -> Result<Vec<FreeForm>> {
    let mut lines = text.lines();
    let first = lines.next().ok_or_else(|| text.ends_early("the number of patches"))?;
    let count = first.parse().ok().filter(|&count: &usize| count > 0);
    let count = count
        .ok_or_else(|| text.error(first, "a .bpt file starts with the number of its patches"))?;
    let mut patches = Vec::new();
    for patch in 1..=count {
        let mut next = || {
            lines
                .next()
                .ok_or_else(|| text.ends_early(format!("the end of patch {patch} of {count}")))
        };
        let line = next()?;
        let degrees: Option<Vec<usize>> =
            line.split_whitespace().map(|word| word.parse().ok()).collect();
        let Some(&[rows @ 1..=3, columns @ 1..=3]) = degrees.as_deref() else {
            return Err(text.error(
                line,
                format!("patch {patch} starts with two degrees from 1 to 3, such as `3 3`"),
            ));
        };
        let points = (0..(rows + 1) * (columns + 1))
            .map(|_| point(text, next()?))
            .collect::<Result<Vec<_>>>()?;
        let rows: Vec<_> = points.chunks(columns + 1).map(as_cubic).collect();
        let columns: [_; 4] =
            from_fn(|i| as_cubic(&rows.iter().map(|row| row[i]).collect::<Vec<_>>()));
        let form = FreeForm::bezier(from_fn(|j| from_fn(|i| columns[i][j].0)));
        patches.push(form.map_err(|cause| text.error(line, cause))?);
    }
    match lines.next() {
        Some(line) => Err(text.error(
            line,
            format!("there is more here than the {count} patches that the first line counts"),
        )),
        None => Ok(patches),
    }
}

fn point(text: &Text, line: &str) -> Result<Point> {
    let words = line.split_whitespace().map(|word| word.trim_end_matches(','));
    let numbers: Option<Vec<_>> = words.map(number).collect();
    let parts = numbers.and_then(|numbers| numbers.try_into().ok());
    parts.map(Vector).ok_or_else(|| text.error(line, "a control point is three finite numbers"))
}

/// The same curve, of degree three.
fn as_cubic(points: &[Point]) -> [Point; 4] {
    let third = |from: Point, to: Point| from + (to - from) / 3.0;
    match *points {
        [a, b] => [a, third(a, b), third(b, a), b],
        [a, b, c] => [a, third(b, a), third(b, c), c],
        _ => from_fn(|i| points[i]),
    }
}
