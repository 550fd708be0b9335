//! A CSV of positions, with a header or without.

use super::{Fault, Map, index_of, of_coordinates};
use crate::error::Error;
use crate::table::{self, Table, columns_named, is_number};
use csv::StringRecord;
use std::collections::HashSet;

/// What a column that counts the LEDs may be called. The first of these that is there counts.
const INDEX_NAMES: [&str; 2] = ["index", "id"];

const ADVICE: &str = "name the columns in a first line, as `x,y,z` or `index,x,y,z`";

/// Where a table has what.
struct Columns {
    coordinates: Vec<usize>,
    index: Option<usize>,
    count: usize,
    has_header: bool,
}

pub fn read(text: &str) -> Result<Map, Fault> {
    find(text).and_then(|(table, columns)| positions(&table, &columns)).map_err(|(line, cause)| {
        let start = text.split_inclusive('\n').take(line - 1).map(str::len).sum::<usize>();
        (start..start + text[start..].lines().next().map_or(0, str::len), Error::new(cause))
    })
}

fn find(text: &str) -> Result<(Table<'_>, Columns), table::Fault> {
    let named = Table::find(text, &["x", "y", "z"].map(String::from));
    let (line, header) = named.rows().next().transpose()?.unwrap_or((1, StringRecord::new()));
    let column = |name: &str| match columns_named(&header, name)[..] {
        [_, _, ..] => Err((line, format!("there is more than one column `{name}`"))),
        ref found => Ok(found.first().copied()),
    };
    if let [Some(x), Some(y), z] = [column("x")?, column("y")?, column("z")?] {
        let index = column(INDEX_NAMES[0])?.or(column(INDEX_NAMES[1])?);
        let coordinates = [x, y].into_iter().chain(z).collect();
        return Ok((named, Columns { coordinates, index, count: header.len(), has_header: true }));
    }

    let none = || (1, "no line is a position; write `x,y` or `x,y,z` for each LED".to_owned());
    let [table, above] =
        Table::of_numbers(text, |cell| is_number(cell) || is_missing(cell)).ok_or_else(none)?;
    let (line, first) = table.rows().next().ok_or_else(none)??;
    // The first row may have a gap, which must not pass for a column that is not there.
    let is_used = |&column: &usize| {
        table.rows().flatten().any(|(_, row)| row.get(column).is_some_and(|it| !it.is_empty()))
    };
    let coordinates = Vec::from_iter((0..first.len()).filter(is_used).take(4));
    if coordinates.len() > 3 {
        return Err((line, format!("it has more than 3 numbers; {ADVICE}")));
    }
    // Nor may a header or an LED pass for a title, which would change what all the rest mean.
    let is_no_title = |(_, row): &(usize, StringRecord)| {
        let cells = || coordinates.iter().filter_map(|&column| row.get(column));
        cells().count() == coordinates.len() && cells().all(|cell| !cell.is_empty())
            || row.len() > 1 && cells().filter(|cell| !cell.is_empty()).all(is_number)
    };
    if let Some((line, row)) = above.rows().flatten().last().filter(is_no_title) {
        let word = row.iter().find(|cell| !is_number(cell)).filter(|_| row.iter().any(is_number));
        let cause = word.map(|word| format!("{word:?} is no number"));
        return Err((line, cause.unwrap_or(format!("there are no columns `x` and `y`; {ADVICE}"))));
    }
    Ok((table, Columns { coordinates, index: None, count: first.len(), has_header: false }))
}

/// Scanners write these for an LED that they did not find.
fn is_missing(cell: &str) -> bool {
    cell.is_empty() || cell.eq_ignore_ascii_case("nan")
}

/// Whether the first column is not used, and holds whole numbers that differ but do not rise by one.
fn has_other_index(table: &Table<'_>, columns: &Columns) -> bool {
    if columns.index.is_some() || columns.coordinates.contains(&0) {
        return false;
    }
    let cells = table.rows().flatten().skip(1).map(|(_, row)| row[0].parse::<u32>().ok());
    cells.collect::<Option<Vec<_>>>().is_some_and(|numbers| {
        HashSet::<_>::from_iter(&numbers).len() == numbers.len()
            && numbers.windows(2).any(|pair| pair[1].checked_sub(pair[0]) != Some(1))
    })
}

fn positions(table: &Table<'_>, columns: &Columns) -> Result<Map, table::Fault> {
    let (marks, mut listed) = (table.marks(&columns.coordinates), Vec::new());
    let mut add = |row: &StringRecord| {
        table.check_length(row, columns.count)?;
        let cell = |column: usize| row.get(column).unwrap_or("");
        let cells = columns.coordinates.iter().map(|&column| cell(column));
        let position = match cells.clone().all(is_missing) {
            true => None,
            false if cells.clone().any(is_missing) => return Err("a coordinate is missing".into()),
            false => {
                let numbers = cells.map(|cell| table.number(marks, cell));
                Some(of_coordinates(&numbers.collect::<Result<Vec<_>, _>>()?)?)
            }
        };
        let number = columns.index.map(|column| table.number(marks, cell(column)));
        let index = index_of(number.unwrap_or(Ok(listed.len() as f64))?, 0)?;
        listed.resize(listed.len().max(index + 1), None);
        match listed[index].replace(position) {
            Some(_) => Err(format!("LED {index} is listed twice")),
            None => Ok(()),
        }
    };
    for row in table.rows().skip(columns.has_header.into()) {
        let (line, row) = row?;
        add(&row).map_err(|cause| (line, cause))?;
    }
    let starts_late = listed.first() == Some(&None);
    let positions = listed.into_iter().map(Option::flatten).collect();
    let mut map = Map::of(positions, columns.coordinates.len() == 3);
    let warning = "LEDs count from 0, and that one is not listed, so the first on the wire is dark";
    map.warnings.extend(starts_late.then(|| warning.into()));
    let warning = "the first column may count the LEDs, but they are taken in the order of the rows; \
                   if it does, name it `index`";
    map.warnings.extend(has_other_index(table, columns).then(|| warning.into()));
    Ok(map)
}
