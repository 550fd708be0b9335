//! Finds a table within a text, and reads its rows.

use super::Fault;
use super::number::Marks;
use csv::StringRecord;

/// Spreadsheets choose by locale. Programs that print a table use spaces.
const SEPARATORS: [u8; 5] = *b",;\t| ";

/// Lines of title and notes that may stand above a table.
const MOST_PREAMBLE: usize = 1000;

pub struct Table<'a> {
    /// From its first row on, which may be a header.
    text: &'a str,
    lines_above: usize,
    separator: u8,
}

/// A name may be followed by its unit, in brackets.
pub fn columns_named(header: &StringRecord, name: &str) -> Vec<usize> {
    let is_named = |cell: &str| {
        cell.split(['(', '[']).next().is_some_and(|it| it.trim_end().eq_ignore_ascii_case(name))
    };
    (0..header.len()).filter(|&column| is_named(&header[column])).collect()
}

impl<'a> Table<'a> {
    /// Its header is the first line that has the most of these names, under any separator.
    pub fn find(text: &'a str, names: &[String]) -> Self {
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

    /// One that starts at the first line which is two or more numbers, and one of the lines above that.
    pub fn of_numbers(text: &'a str, is_number: impl Fn(&str) -> bool) -> Option<[Self; 2]> {
        let mut rest = text;
        for (lines_above, line) in text.split_inclusive('\n').take(MOST_PREAMBLE).enumerate() {
            // A comma may be a decimal mark, and a space may follow a comma, so those two come last.
            for separator in *b";\t|, " {
                let alone = Self { text: line, lines_above, separator };
                let row = alone.rows().flatten().next().unwrap_or_default().1;
                let mut cells = row.iter().filter(|cell| !cell.is_empty());
                if cells.clone().count() >= 2 && cells.all(&is_number) {
                    return Some([
                        Self { text: rest, ..alone },
                        Self { text: &text[..text.len() - rest.len()], lines_above: 0, separator },
                    ]);
                }
            }
            rest = &rest[line.len()..];
        }
        None
    }

    /// The decimal marks that some of its columns use.
    pub fn marks(&self, columns: &[usize]) -> Marks {
        self.rows().flatten().fold(Marks::default(), |marks, (_, row)| {
            let cells = columns.iter().filter_map(|&column| row.get(column));
            cells.filter(|cell| is_number(cell)).fold(marks, Marks::seeing)
        })
    }

    pub fn number(&self, marks: Marks, cell: &str) -> Result<f64, String> {
        marks.read(cell, self.separator == b';')
    }

    /// `Ok` unless a row goes on past the first row's last cell.
    pub fn check_length(&self, row: &StringRecord, cells: usize) -> Result<(), String> {
        if row.iter().skip(cells).all(str::is_empty) {
            return Ok(());
        }
        let advice = "; decimal commas need semicolons between cells";
        let advice = if self.separator == b',' { advice } else { "" };
        Err(format!("the row has {} cells and the first {cells}{advice}", row.len()))
    }

    /// Each row that is neither blank nor a comment, with its line.
    pub fn rows(&self) -> impl Iterator<Item = Result<(usize, StringRecord), Fault>> {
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

pub fn is_number(cell: &str) -> bool {
    Marks::default().read(cell, true).is_ok()
}
