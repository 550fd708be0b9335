//! A table of rays, with its columns found by name.

use super::Fault;
use super::number::Marks;
use csv::StringRecord;

/// Spreadsheets choose by locale. Programs that print a table use spaces.
const SEPARATORS: [u8; 5] = *b",;\t| ";

/// Lines of title and notes that may stand above the header.
const MOST_PREAMBLE: usize = 1000;

/// A row of the table.
#[derive(Debug, PartialEq)]
pub struct Request {
    pub line: usize,
    pub origin: Vec<f64>,
    pub direction: Vec<f64>,
}

struct Table<'a> {
    /// From the header on.
    text: &'a str,
    lines_above: usize,
    separator: u8,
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

    let marks = table.rows().skip(1).flatten().fold(Marks::default(), |marks, (_, row)| {
        columns.iter().filter_map(|&column| row.get(column)).fold(marks, Marks::seeing)
    });
    let request = |(line, row): (usize, StringRecord)| {
        if row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            let cause = if table.separator == b',' {
                "; decimal commas need semicolons between cells"
            } else {
                ""
            };
            return Err((
                line,
                format!("the row has {} cells and the header {}{cause}", row.len(), header.len()),
            ));
        }
        let number = |(name, &column): (&String, &usize)| {
            let number = marks.read(row.get(column).unwrap_or(""), table.separator == b';');
            number.map_err(|cause| (line, format!("{name}: {cause}")))
        };
        let mut origin = names.iter().zip(&columns).map(number).collect::<Result<Vec<_>, _>>()?;
        Ok(Request { line, direction: origin.split_off(names.len() / 2), origin })
    };
    table.rows().skip(1).map(|row| request(row?)).collect()
}

fn columns_named(header: &StringRecord, name: &str) -> Vec<usize> {
    let is_named = |cell: &str| cell.eq_ignore_ascii_case(name);
    (0..header.len()).filter(|&column| is_named(&header[column])).collect()
}

impl<'a> Table<'a> {
    /// Its header is the first line that has the most of these names, under any separator.
    fn find(text: &'a str, names: &[String]) -> Self {
        let (mut best, mut most, mut rest) =
            (Self { text, lines_above: 0, separator: b',' }, 0, text);
        for (lines_above, line) in text.split_inclusive('\n').take(MOST_PREAMBLE).enumerate() {
            // NumPy writes its header as a comment.
            let start = line.len() - line.trim_start_matches(['#', ' ']).len();
            for separator in SEPARATORS {
                let alone = Self { text: &line[start..], lines_above, separator };
                let header = alone.rows().flatten().next().unwrap_or_default().1;
                let found =
                    names.iter().filter(|name| !columns_named(&header, name).is_empty()).count();
                // A header in earnest wins over a comment that only mentions the names.
                let score =
                    if found == 0 { 0 } else { 2 * found + usize::from(!line.starts_with('#')) };
                if score > most {
                    (best, most) = (Self { text: &rest[start..], ..alone }, score);
                }
            }
            if most > 2 * names.len() {
                break;
            }
            rest = &rest[line.len()..];
        }
        best
    }

    /// Each row that is neither blank nor a comment, with its line.
    fn rows(&self) -> impl Iterator<Item = Result<(usize, StringRecord), Fault>> {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).delimiter(self.separator).flexible(true).trim(csv::Trim::All);
        let rows = reader.from_reader(self.text.as_bytes()).into_records().map(|row| {
            let row = row.map_err(|cause| (self.line_at(cause.position()), cause.to_string()))?;
            let line = self.line_at(row.position());
            // A run of spaces is one separator.
            let is_spaced = self.separator == b' ';
            Ok((
                line,
                if is_spaced { row.iter().filter(|cell| !cell.is_empty()).collect() } else { row },
            ))
        });
        let is_passed_over = |row: &StringRecord| {
            let Some(first) = row.iter().find(|cell| !cell.is_empty()) else { return true };
            // `#7` may be a ray's label, and `#DIV/0!` a spreadsheet's fault.
            let is_set_off = row[0].starts_with("# ") || (self.separator == b' ' && first == "#");
            is_set_off || (first.starts_with('#') && !row.iter().any(is_number))
        };
        rows.filter(move |row| !row.as_ref().is_ok_and(|(_, row)| is_passed_over(row)))
    }

    /// The reader puts a row at the first of the blank lines before it.
    fn line_at(&self, position: Option<&csv::Position>) -> usize {
        let (line, byte) = position.map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let blank = self.text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        self.lines_above + line + blank
    }
}

fn is_number(cell: &str) -> bool {
    Marks::default().read(cell, true).is_ok()
}
