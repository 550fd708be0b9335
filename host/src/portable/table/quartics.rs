//! Five coefficients a line.

use super::Fault;
use super::number::Marks;

/// Each line's number and its coefficients. Blank lines and comments are passed over.
pub fn read_quartics(text: &str) -> Result<Vec<(usize, [f64; 5])>, Fault> {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or("").trim()).zip(1..);
    let rows =
        lines.map(|(line, number)| (number, words(line))).filter(|(_, words)| !words.is_empty());
    let marks = rows.clone().flat_map(|(_, words)| words).fold(Marks::default(), Marks::seeing);
    let coefficients = |words: &[&str]| {
        let numbers: Result<Vec<_>, _> = words.iter().map(|word| marks.read(word, false)).collect();
        numbers?.try_into().map_err(|_| format!("a line needs 5 coefficients, not {}", words.len()))
    };
    rows.map(|(line, words)| {
        coefficients(&words).map(|terms| (line, terms)).map_err(|cause| (line, cause))
    })
    .collect()
}

/// Commas part the numbers if nothing else does. Otherwise, between digits, they are decimal marks.
fn words(line: &str) -> Vec<&str> {
    let by_commas: Vec<_> = line.trim_end_matches(',').split(',').map(str::trim).collect();
    let is_space = |c: char| c.is_whitespace() || c == ';';
    if by_commas.len() > 2 && !by_commas.iter().any(|word| word.contains(is_space)) {
        return by_commas;
    }
    line.split(is_space)
        .map(|word| word.trim_end_matches(','))
        .filter(|word| !word.is_empty())
        .collect()
}
