//! `raystrip trace`: casts the rays of a table.

use super::arguments::Scene;
use super::{finite_number, full_precision, print, read_input};
use crate::error::{Error, Result};
use std::path::Path;

const AXES: [char; 6] = ['x', 'y', 'z', 'w', 'v', 'u'];

/// A row of the table.
pub struct Request {
    line: usize,
    pub origin: Vec<f64>,
    pub direction: Vec<f64>,
}

pub struct Answer {
    /// In lengths of the direction given.
    pub t: f64,
    pub uv: [f64; 2],
    pub normal: Vec<f64>,
    pub object: usize,
}

pub fn run(scene: &Scene, path: &Path) -> Result<()> {
    let (file, renderer) = scene.load()?;
    let (name, text) = read_input(path)?;
    let axes = &AXES[..file.dimensions()];
    let at_line =
        |line: usize, cause: &dyn std::fmt::Display| Error::new(format!("{name}:{line}: {cause}"));
    let rays = read_rays(&text, axes).map_err(|(line, cause)| at_line(line, &cause))?;
    let answers = renderer
        .compiled
        .inspect()
        .trace(scene.source.time, &rays, &|ray, cause| at_line(ray.line, &cause))?;

    print(|out| {
        writeln!(
            out,
            "t,u,v,{}object",
            axes.iter().map(|axis| format!("n{axis},")).collect::<String>()
        )?;
        answers.iter().try_for_each(|answer| match answer {
            Some(Answer { t, uv, normal, object }) => {
                let numbers = [t].into_iter().chain(uv).chain(normal);
                writeln!(
                    out,
                    "{}{}",
                    numbers.map(|&number| full_precision(number) + ",").collect::<String>(),
                    object + 1
                )
            }
            None => writeln!(out, "{}", ",".repeat(3 + axes.len())),
        })
    })
}

/// The rays of a table, or the line and the cause of its first fault.
fn read_rays(text: &str, axes: &[char]) -> Result<Vec<Request>, (usize, String)> {
    // Spreadsheets choose the separator by locale, and some announce it on a first line.
    let is_preamble =
        |line: &&str| line.trim().is_empty() || line.starts_with('#') || line.starts_with("sep=");
    let skipped = text.lines().take_while(is_preamble).count();
    let table = text.splitn(skipped + 1, '\n').nth(skipped).unwrap_or("");
    let header = table.lines().next().unwrap_or("");
    let separator = [b'|', b'\t', b';', b',']
        .into_iter()
        .max_by_key(|&separator| header.bytes().filter(|&byte| byte == separator).count())
        .unwrap_or(b',');

    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(table.as_bytes());
    let header = reader.headers().map_err(|cause| (skipped + 1, cause.to_string()))?.clone();
    let names: Vec<_> = ['o', 'd']
        .iter()
        .flat_map(|kind| axes.iter().map(move |axis| format!("{kind}{axis}")))
        .collect();
    let column = |name: &String| match (0..header.len())
        .filter(|&i| header[i].eq_ignore_ascii_case(name))
        .collect::<Vec<_>>()[..]
    {
        [column] => Ok(column),
        [] => Err((
            skipped + 1,
            format!("there is no column `{name}`; the header needs {}", names.join(",")),
        )),
        _ => Err((skipped + 1, format!("there is more than one column `{name}`"))),
    };
    let columns = names.iter().map(column).collect::<Result<Vec<_>, _>>()?;

    let mut rays = Vec::new();
    for row in reader.records() {
        let row = row.map_err(|cause| {
            (skipped + cause.position().map_or(0, |at| at.line() as usize), cause.to_string())
        })?;
        let line = skipped + row.position().map_or(0, |at| line_of_row(table, at));
        if row.iter().all(str::is_empty) {
            continue;
        } else if row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            return Err((
                line,
                format!("the row has {} cells and the header {}", row.len(), header.len()),
            ));
        }
        let number = |(name, &column): (&String, &usize)| {
            let cell = row.get(column).unwrap_or("");
            let cell = if separator == b',' { cell.to_owned() } else { cell.replacen(',', ".", 1) };
            finite_number(&cell).map_err(|cause| (line, format!("{name}: {cause}")))
        };
        let mut origin = names.iter().zip(&columns).map(number).collect::<Result<Vec<_>, _>>()?;
        rays.push(Request { line, direction: origin.split_off(axes.len()), origin });
    }
    Ok(rays)
}

/// The reader puts a row at the first of the blank lines before it.
fn line_of_row(table: &str, at: &csv::Position) -> usize {
    at.line() as usize
        + table.bytes().skip(at.byte() as usize).take_while(|&byte| byte == b'\n').count()
}
