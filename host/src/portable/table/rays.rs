//! A table of rays, with its columns found by name.

use super::{Fault, Table, columns_named};
use csv::StringRecord;

/// A row of the table.
#[derive(Debug, PartialEq)]
pub struct Request {
    pub line: usize,
    pub origin: Vec<f64>,
    pub direction: Vec<f64>,
}

/// `axes` has a letter for each dimension.
pub fn read_rays(text: &str, axes: &str) -> Result<Vec<Request>, Fault> {
    let names: Vec<_> = "od"
        .chars()
        .flat_map(|kind| axes.chars().map(move |axis| format!("{kind}{axis}")))
        .collect();
    let table = Table::find(text, &names);
    let (header_line, header) =
        table.rows().next().transpose()?.unwrap_or((1, StringRecord::new()));
    let column = |name: &String| match columns_named(&header, name)[..] {
        [column] => Ok(column),
        [] => Err(format!("there is no column `{name}`; the header needs {}", names.join(","))),
        _ => Err(format!("there is more than one column `{name}`")),
    };
    let columns: Vec<_> =
        names.iter().map(column).collect::<Result<_, _>>().map_err(|cause| (header_line, cause))?;

    let marks = table.marks(&columns);
    let request = |(line, row): (usize, StringRecord)| {
        table.check_length(&row, header.len()).map_err(|cause| (line, cause))?;
        let number = |(name, &column): (&String, &usize)| {
            let number = table.number(marks, row.get(column).unwrap_or(""));
            number.map_err(|cause| (line, format!("{name}: {cause}")))
        };
        let mut origin = names.iter().zip(&columns).map(number).collect::<Result<Vec<_>, _>>()?;
        Ok(Request { line, direction: origin.split_off(names.len() / 2), origin })
    };
    table.rows().skip(1).map(|row| request(row?)).collect()
}
