//! Notes, warnings and errors as the terminal shows them.

use crate::error::Error;
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource, Report,
};
use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};

/// A line longer than this is not quoted: it would fill the screen.
const LONGEST_QUOTE: usize = 400;

/// Writes to standard error. Unlike `eprint!`, it survives a pipe or a terminal that has closed.
pub fn note(text: impl Display) {
    write!(io::stderr(), "{text}").ok();
}

pub fn warn(warnings: impl IntoIterator<Item = String>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}\n")));
}

/// The error, with the lines at fault quoted under it.
pub fn describe(error: &Error) -> String {
    // Only the first hook counts.
    miette::set_hook(Box::new(|_| Box::new(handler()))).ok();
    let text = error.to_string();
    let headline =
        error.0.help.as_ref().and_then(|help| text.strip_suffix(help)).unwrap_or(&text).trim_end();
    let mut diagnostic = MietteDiagnostic::new(headline);
    diagnostic.help.clone_from(&error.0.help);

    let readable = |line: &str| {
        line.len() <= LONGEST_QUOTE && !line.contains(|c: char| c.is_control() && c != '\t')
    };
    let near = error.line().unwrap_or(0).saturating_sub(2);
    let report = match error
        .0
        .spot
        .as_ref()
        .filter(|spot| spot.text.lines().skip(near).take(3).all(readable) && !spot.text.is_empty())
    {
        Some(spot) => {
            let first_line =
                spot.text.get(spot.span.clone()).and_then(|text| text.lines().next()).unwrap_or("");
            let label = LabeledSpan::underline((spot.span.start, first_line.len()));
            Report::new(diagnostic.with_label(label))
                .with_source_code(NamedSource::new(&spot.name, spot.text.clone()))
        }
        None => Report::new(diagnostic),
    };
    let mut shown = String::new();
    fmt::write(&mut shown, format_args!("{report:?}")).map_or(text + "\n", |()| shown)
}

fn handler() -> GraphicalReportHandler {
    let theme = if io::stderr().is_terminal() {
        GraphicalTheme::default()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    GraphicalReportHandler::new_themed(theme).with_wrap_lines(false)
}
