//! One number, with a decimal point or a decimal comma.

/// A finite number with a point, or what is wrong with the text.
pub fn finite_number(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("{text:?} is not a finite number"))
}

/// Which decimal marks a table is known to use. That settles whether `1,234` is about one.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub point: bool,
    pub comma: bool,
}

impl Marks {
    /// Takes note of a cell's mark, if it cannot be one between thousands.
    pub fn seeing(self, cell: &str) -> Self {
        let mark = last_mark(cell).filter(|_| !may_be_thousands(cell));
        Self { point: self.point || mark == Some('.'), comma: self.comma || mark == Some(',') }
    }

    /// `usual_comma` says whether a comma is a decimal mark where nothing shows it.
    pub fn read(self, cell: &str, usual_comma: bool) -> Result<f64, String> {
        let mark = last_mark(cell);
        let is_doubtful = match mark {
            Some(',') => self.point || !(self.comma || usual_comma),
            _ => self.comma,
        };
        if is_doubtful && may_be_thousands(cell) {
            return Err(format!(
                "{cell:?} may have a decimal mark or one between thousands; write every number with a decimal point, and no thousands"
            ));
        }
        finite_number(cell).or_else(|cause| finite_number(&plain(cell)).or(Err(cause)))
    }
}

fn last_mark(cell: &str) -> Option<char> {
    cell.chars().rfind(|c| matches!(c, '.' | ','))
}

fn may_be_thousands(cell: &str) -> bool {
    cell.contains(['.', ','])
        && is_grouped(cell, ['.', ','])
        && cell.matches(['.', ',']).count() == 1
}

/// Whether it is digits in threes, with these marks between them.
fn is_grouped(text: &str, marks: impl AsRef<[char]>) -> bool {
    let mut groups = text.trim_start_matches(['-', '+', '−']).split(marks.as_ref());
    let are_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or("");
    ((1..=3).contains(&first.len()) && are_digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && are_digits(group))
}

/// The cell with a plain minus, a decimal point, and nothing between its thousands.
fn plain(cell: &str) -> String {
    let mark = last_mark(cell).filter(|&mark| cell.matches(mark).count() == 1);
    let (whole, fraction) = mark.and_then(|mark| cell.split_once(mark)).unwrap_or((cell, ""));
    let mut whole = whole.to_owned();
    for between in ['.', ',', '\'', '’', ' ', '\u{a0}', '\u{202f}'] {
        if is_grouped(&whole, [between]) {
            whole.retain(|c| c != between);
        }
    }
    format!("{whole}{}{fraction}", if mark.is_some() { "." } else { "" }).replace('−', "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cells: &[&str], usual_comma: bool) -> Result<f64, String> {
        cells
            .iter()
            .fold(Marks::default(), |marks, cell| marks.seeing(cell))
            .read(cells[0], usual_comma)
    }

    #[test]
    fn what_has_one_meaning_is_read() {
        for (cell, number) in [
            ("0,125", 0.125),
            ("−2,5E−3", -0.0025),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1 234,5", 1234.5),
            ("-1'234", -1234.0),
            ("1,234,567", 1234567.0),
            ("1.234", 1.234),
        ] {
            assert_eq!(read(&[cell], false), Ok(number), "{cell}");
        }
        for cell in ["", "1,2,3", "12 5", "1,5.2", "nan", "1e999", "--1"] {
            assert!(read(&[cell], true).is_err(), "{cell}");
        }
    }

    #[test]
    fn what_may_be_thousands_is_read_only_where_the_table_settles_it() {
        assert_eq!(read(&["1,234"], true), Ok(1.234));
        assert_eq!(read(&["1,234", "0,5"], false), Ok(1.234));
        for (cells, usual_comma) in
            [(["1,234", "7"], false), (["1,234", "0.5"], true), (["1.234", "0,5"], true)]
        {
            assert!(read(&cells, usual_comma).unwrap_err().contains("thousands"), "{cells:?}");
        }
    }
}
