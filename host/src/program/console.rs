//! Notes, warnings and errors as the terminal shows them.

use crate::error::{Error, Excerpt, Remedy};
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, MietteError,
    MietteSpanContents, Report, SourceCode, SourceSpan, SpanContents,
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

/// The error and its advice, for a row of a table.
pub fn in_one_line(error: &Error) -> String {
    error.to_string().replace('\n', "; ") + flags_for(error)
}

/// What to type to follow an error's advice, which this follows.
fn flags_for(error: &Error) -> &'static str {
    match error.0.remedy {
        None => "",
        Some(Remedy::StripSize) => ", as with `--size 144`",
        Some(Remedy::CommonSize) => " with `--size`",
        Some(Remedy::FlashSize) => " with `--flash-size`",
        Some(Remedy::NoBounces) => ": give `--bounces 0`",
        Some(Remedy::RayCaster) => ", with `--backend cpu` or `--backend gpu`",
        Some(Remedy::FitModel) => ": run `raystrip fit MODEL -o SCENE`",
        Some(Remedy::BundledScene) => ": `raystrip scenes` lists them",
    }
}

/// The error, with the lines at fault quoted under it.
pub fn describe(error: &Error) -> String {
    // Only the first hook counts.
    miette::set_hook(Box::new(|_| Box::new(handler()))).ok();
    let text = error.to_string();
    let headline =
        error.0.help.as_ref().and_then(|help| text.strip_suffix(help)).unwrap_or(&text).trim_end();
    let mut diagnostic = MietteDiagnostic::new(headline);
    diagnostic.help = error.0.help.as_ref().map(|help| help.clone() + flags_for(error));

    let report = match error.0.excerpt.as_ref().and_then(Quote::of) {
        Some((quote, label)) => Report::new(diagnostic.with_label(label)).with_source_code(quote),
        None => Report::new(diagnostic),
    };
    let mut shown = String::new();
    fmt::write(&mut shown, format_args!("{report:?}")).map_or(text + "\n", |()| shown)
}

/// The line at fault and its two neighbours. Given the whole text, miette would read it many times.
struct Quote {
    name: String,
    text: String,
    lines_before: usize,
}

impl Quote {
    /// With the place of the fault in it, unless the lines are unfit for a terminal.
    fn of(Excerpt { name, text, span }: &Excerpt) -> Option<(Self, LabeledSpan)> {
        let (before, after) = text.split_at_checked(span.start)?;
        let start = before.rmatch_indices('\n').nth(1).map_or(0, |(at, _)| at + 1);
        let end =
            after.match_indices('\n').nth(1).map_or(text.len(), |(at, _)| span.start + at + 1);
        let is_readable = |line: &str| {
            line.len() <= LONGEST_QUOTE && !line.contains(|c: char| c.is_control() && c != '\t')
        };
        let (lines, fault) = (&text[start..end], text.get(span.clone()).unwrap_or(""));
        let length = fault.lines().next().map_or(0, str::len);
        (!lines.is_empty() && lines.lines().all(is_readable)).then(|| {
            let lines_before = text[..start].matches('\n').count();
            let quote = Self { name: name.clone(), text: lines.into(), lines_before };
            (quote, LabeledSpan::underline((span.start - start, length)))
        })
    }
}

impl SourceCode for Quote {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let own = self.text.read_span(span, before, after)?;
        let (name, line) = (self.name.clone(), self.lines_before + own.line());
        let (column, count) = (own.column(), own.line_count());
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            own.data(),
            *own.span(),
            line,
            column,
            count,
        )))
    }
}

fn handler() -> GraphicalReportHandler {
    let theme = if io::stderr().is_terminal() {
        GraphicalTheme::default()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    GraphicalReportHandler::new_themed(theme).with_wrap_lines(false)
}
