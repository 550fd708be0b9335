//! Bézier patches. A file starts with their count, and its next line shows which layout follows.
//!
//! | Layout | Then, for each patch |
//! |---|---|
//! | Headed | A line of its two degrees, or of its two orders, and its control points |
//! | Bare | 16 control points |
//! | Indexed | 16 indices. After the last patch come the count of the points, and the points. |

use super::Point;
use super::lines::{Text, number};
use crate::error::Result;
use raystrip_core::{FreeForm, Vector};
use std::array::from_fn;

const BICUBIC: [usize; 2] = [4, 4];

pub fn read(text: &Text) -> Result<Vec<FreeForm>> {
    let mut reader = Reader { text, lines: text.lines() };
    let count = reader.count("patches")?;
    let patches = match reader.widths().next() {
        Some(4 | 16) => reader.indexed(count)?,
        Some(3 | 6 | 12 | 48) => reader.each(count, |reader, end| reader.patch(BICUBIC, end))?,
        _ => reader.headed(count)?,
    };
    match reader.lines.next() {
        Some(line) => Err(text.error(
            line,
            format!("there is more here than the {count} patches that the first line counts"),
        )),
        None => Ok(patches),
    }
}

#[derive(Clone)]
struct Reader<'a, I> {
    text: &'a Text,
    lines: I,
}

/// In each method, `end` names what is missing if the file stops too soon.
impl<'a, I: Iterator<Item = &'a str> + Clone> Reader<'a, I> {
    fn headed(&mut self, count: usize) -> Result<Vec<FreeForm>> {
        // An order is a degree plus one, so only the first patch's length tells which is meant.
        let header = self.clone().line("the end of patch 1")?;
        let numbers: usize = self.widths().skip(1).take_while(|&width| width != 2).sum();
        let are_orders = matches!(wholes(header).as_deref(), Some(&[rows @ 2..=4, columns @ 2..=4]) if 3 * rows * columns == numbers);
        if are_orders && count == 1 && !header.contains('4') {
            self.text.warn(header, "these are read as orders; as degrees, the file is cut short");
        }
        self.each(count, |reader, end| {
            let line = reader.line(end)?;
            let sides = wholes(line).into_iter().flatten();
            match Vec::from_iter(sides.map(|side| side + usize::from(!are_orders)))[..] {
                [rows @ 2..=4, columns @ 2..=4] => reader.patch([rows, columns], end),
                _ => Err(reader.text.error(
                    line,
                    "a patch starts with two degrees from 1 to 3, such as `3 3`, or two orders from 2 to 4",
                )),
            }
        })
    }

    fn indexed(&mut self, count: usize) -> Result<Vec<FreeForm>> {
        let nets = self.each(count, |reader, end| {
            let mut indices = Vec::new();
            while indices.len() < 16 {
                let line = reader.line(end)?;
                let more = wholes(line)
                    .filter(|more| more.len() % 4 == 0 && indices.len() + more.len() <= 16);
                let more = more.ok_or_else(|| reader.text.error(line, "a patch is 16 indices"))?;
                indices.extend(more.into_iter().map(|index| (index, line)));
            }
            Ok(indices)
        })?;
        let points = self.count("points").and_then(|count| self.points(count, "its last point"))?;
        let first = usize::from(nets.iter().flatten().all(|&(index, _)| index > 0));
        let look_up = |&(index, line): &(usize, &str)| {
            points.get(index - first).copied().ok_or_else(|| {
                let range =
                    format!("they count from {first}, and the file has {} points", points.len());
                self.text.error(line, format!("an index is out of range: {range}"))
            })
        };
        let patch =
            |net: &Vec<_>| bicubic(&net.iter().map(look_up).collect::<Result<Vec<_>>>()?, 4);
        nets.iter().map(patch).collect()
    }

    fn each<T>(
        &mut self,
        count: usize,
        read: impl Fn(&mut Self, &str) -> Result<T>,
    ) -> Result<Vec<T>> {
        (1..=count)
            .map(|patch| read(self, &format!("the end of patch {patch} of {count}")))
            .collect()
    }

    fn patch(&mut self, [rows, columns]: [usize; 2], end: &str) -> Result<FreeForm> {
        bicubic(&self.points(rows * columns, end)?, columns)
    }

    /// Any number of them may share a line.
    fn points(&mut self, count: usize, end: &str) -> Result<Vec<Point>> {
        let mut points = Vec::new();
        while points.len() < count {
            let line = self.line(end)?;
            let numbers: Option<Vec<_>> = words(line).map(number).collect();
            match numbers.as_deref().map(<[f64]>::as_chunks) {
                Some((more, [])) if points.len() + more.len() <= count => {
                    points.extend(more.iter().copied().map(Vector))
                }
                Some((_, [])) => {
                    return Err(self.text.error(line, format!("this line runs past {end}")));
                }
                _ => return Err(self.text.error(line, "a control point is three finite numbers")),
            }
        }
        Ok(points)
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let line = self.line(&format!("the number of its {what}"))?;
        match wholes(line).as_deref() {
            Some(&[count]) if count > 0 => Ok(count),
            _ => Err(self
                .text
                .error(line, format!("a Bézier file gives the number of its {what} here"))),
        }
    }

    fn line(&mut self, end: &str) -> Result<&'a str> {
        self.lines.next().ok_or_else(|| self.text.ends_early(end))
    }

    /// How many words each of the coming lines has.
    fn widths(&self) -> impl Iterator<Item = usize> + use<'a, I> {
        self.lines.clone().map(|line| words(line).count())
    }
}

/// A comma parts two numbers, unless spaces do that and it could be a decimal mark, as in `0,5 1 2`.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let spaced = line.split_whitespace().map(|word| word.trim_matches(','));
    let has_decimal_commas = spaced.clone().count() > 1
        && spaced.clone().all(|word| word.is_empty() || number(word).is_some());
    let parts = spaced.flat_map(move |word| word.split(move |c| c == ',' && !has_decimal_commas));
    parts.filter(|word| !word.is_empty())
}

fn wholes(line: &str) -> Option<Vec<usize>> {
    words(line).map(|word| word.parse::<u32>().ok().map(|whole| whole as usize)).collect()
}

/// The patch of two to four rows of control points, each so long.
fn bicubic(points: &[Point], columns: usize) -> Result<FreeForm> {
    let rows: Vec<_> = points.chunks(columns).map(as_cubic).collect();
    let columns: [_; 4] = from_fn(|i| as_cubic(&rows.iter().map(|row| row[i]).collect::<Vec<_>>()));
    Ok(FreeForm::bezier(from_fn(|j| from_fn(|i| columns[i][j].0)))?)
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
