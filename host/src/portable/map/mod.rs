//! Maps: where each LED is, from the files that other LED programs write.

mod json;
mod spacing;
mod table;
mod xlights;

use crate::error::{Error, Result};
use crate::limits;
use crate::model::Point;
use crate::text::decode;
use raystrip_core::internal::cell_of;
use raystrip_core::{Bounds, Vector};
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

/// LEDs in the wire's order. Seen from the front, x runs right, y away and z up, whatever the file said.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    /// An LED with none is dark. At least one has one.
    pub positions: Vec<Option<Point>>,
    /// Whether the file gave three coordinates. Otherwise y is zero.
    pub has_depth: bool,
    /// Whether it is a WLED's own, which that applies to what it is sent.
    pub is_wleds: bool,
    pub warnings: Vec<String>,
}

/// The bytes of a text that are at fault, and what is wrong with them.
type Fault = (Range<usize>, Error);

fn fault<T>(span: Range<usize>, cause: impl Display) -> Result<T, Fault> {
    Err((span, Error::new(cause)))
}

impl Map {
    /// Its first character tells a file's kind, since people save a pasted map under any name.
    pub fn read(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        let name = path.display().to_string();
        limits::bytes(&name, bytes.len(), limits::MAP_BYTES)?;
        let text = decode(bytes);
        let is_csv = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        let map = match text.trim_start().chars().next() {
            Some('<') => xlights::read(&text),
            Some('[' | '{' | '/') if !is_csv => json::read(&text),
            _ if !is_csv && json::is_script(&text) => json::read(&text),
            _ => table::read(&text),
        };
        let placed = |map: Self| match map.positions.iter().any(Option::is_some) {
            true => Ok(map.stood_up()),
            false => fault(0..0, "the map places no LED"),
        };
        let map = map.and_then(placed).map_err(|(span, error)| error.at(&name, &*text, span))?;
        let warnings = map.warnings.iter().map(|warning| format!("{name}: {warning}")).collect();
        Ok(Self { warnings, ..map })
    }

    /// A circle, with the first LED at the top and the rest clockwise.
    pub fn ring(count: u32) -> Self {
        let position = |index: u32| {
            // The library's, so that a board's image is the same wherever it is made.
            let (sin, cos) =
                libm::sincos(std::f64::consts::TAU * f64::from(index) / f64::from(count));
            Some(Vector([sin, 0.0, cos]))
        };
        Self::of((0..count).map(position).collect(), false)
    }

    /// The pixels of a screen, in its own order.
    pub fn grid(size: [u32; 3], has_depth: bool) -> Self {
        let position = |index| Some(of_cell(cell_of(index, size).map(f64::from)));
        Self::of((0..size.iter().product()).map(position).collect(), has_depth)
    }

    fn of(positions: Vec<Option<Point>>, has_depth: bool) -> Self {
        Self { positions, has_depth, is_wleds: false, warnings: Vec::new() }
    }

    /// A panel is often written with a z of zero. From the front it would be seen edge on.
    fn stood_up(mut self) -> Self {
        if self.has_depth && self.bounds().size()[2] == 0.0 && self.bounds().size()[1] > 0.0 {
            self.positions.iter_mut().flatten().for_each(|it| *it = Vector([it[0], 0.0, it[1]]));
            self.has_depth = false;
        }
        self
    }

    /// From each LED's index, which is below the limit, and a cell that it is in. One that is in several
    /// lies at their middle.
    fn of_cells(cells: &[(usize, [f64; 3])], has_depth: bool) -> Self {
        let count = cells.iter().map(|&(led, _)| led + 1).max().unwrap_or(0);
        let mut sums = vec![(Vector([0.0; 3]), 0.0); count];
        for &(led, cell) in cells {
            sums[led] = (sums[led].0 + of_cell(cell), sums[led].1 + 1.0);
        }
        let middle = |(sum, cells): (Point, f64)| (cells > 0.0).then(|| sum / cells);
        Self::of(sums.into_iter().map(middle).collect(), has_depth)
    }

    pub fn bounds(&self) -> Bounds<f64, 3> {
        crate::model::around(self.positions.iter().flatten().copied())
    }

    /// The same as it is seen from the front.
    pub fn flattened(&self) -> Self {
        let flat = |Vector([x, _, z]): Point| Vector([x, 0.0, z]);
        Self::of(self.positions.iter().map(|it| it.map(flat)).collect(), false)
    }
}

/// The position of a column, a row from the top and a layer from the front.
fn of_cell([column, row, layer]: [f64; 3]) -> Point {
    Vector([column, layer, -row])
}

/// The position of two or three coordinates, of which the last is up.
fn of_coordinates(numbers: &[f64]) -> Result<Point, String> {
    match *numbers {
        _ if !numbers.iter().all(|it| it.abs() <= 1e15) => {
            Err("a coordinate is beyond 1e15".into())
        }
        [x, up] => Ok(Vector([x, 0.0, up])),
        [x, y, up] => Ok(Vector([x, y, up])),
        _ => Err(format!("a position has 2 or 3 numbers, not {}", numbers.len())),
    }
}

/// The index of an LED that a file counts from `first`.
fn index_of(number: f64, first: u32) -> Result<usize, String> {
    let last = limits::LEDS - 1 + first;
    match number.fract() == 0.0 && (f64::from(first)..=f64::from(last)).contains(&number) {
        true => Ok(number as usize - first as usize),
        false => Err(format!("{number} is no LED: they count from {first}, up to {last}")),
    }
}
