//! The one error type: a cause, and where in which file it lies.

use std::fmt::{self, Display};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// What went wrong, and for bad input, where.
///
/// It displays as `file:line:column: key: cause`, with any advice on a second line.
///
/// ```
/// let error = raystrip::SceneFile::parse("mine.toml", "version = 1\nambiant = 0.2").unwrap_err();
/// assert_eq!(error.line(), Some(2));
/// assert!(error.to_string().ends_with("did you mean `ambient`?"));
/// assert_eq!(format!("{error:?}"), error.to_string());
/// ```
#[derive(Clone)]
pub struct Error(pub(crate) Box<Report>);

#[derive(Clone)]
pub(crate) struct Report {
    pub message: String,
    pub help: Option<String>,
    pub remedy: Option<Remedy>,
    pub excerpt: Option<Excerpt>,
}

/// What some advice comes to. Only a program knows how its user asks for that.
#[derive(Clone, Copy)]
pub(crate) enum Remedy {
    StripSize,
    CommonSize,
    FlashSize,
    NoBounces,
    RayCaster,
    FitModel,
    BundledScene,
}

/// A stretch of a named text.
#[derive(Clone)]
pub(crate) struct Excerpt {
    pub name: String,
    pub text: Arc<str>,
    pub span: Range<usize>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(Box::new(Report {
            message: message.to_string(),
            help: None,
            remedy: None,
            excerpt: None,
        }))
    }

    /// A failure to `verb` a file.
    pub(crate) fn file(verb: &str, path: &Path, cause: impl Display) -> Self {
        Self::new(format!("cannot {verb} {}: {cause}", path.display()))
    }

    /// The same error, placed at a stretch of a named text.
    pub(crate) fn at(mut self, name: &str, text: impl Into<Arc<str>>, span: Range<usize>) -> Self {
        let text = text.into();
        self = self.minding_zeros(text.as_bytes());
        self.0.excerpt = Some(Excerpt { name: name.to_owned(), text, span });
        self
    }

    /// With advice, if it is about a text that starts as UTF-16 with no mark does.
    pub(crate) fn minding_zeros(self, text: &[u8]) -> Self {
        match text {
            [0, 1..=255, ..] | [1..=255, 0, ..] => {
                self.with_help("if this is UTF-16, save it with a byte-order mark, or as UTF-8")
            }
            _ => self,
        }
    }

    pub(crate) fn with_help(mut self, help: impl Display) -> Self {
        self.0.help = Some(help.to_string());
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: Remedy, help: impl Display) -> Self {
        self.0.remedy = Some(remedy);
        self.with_help(help)
    }

    /// Advises the nearest of the choices to a word, or else lists them.
    pub(crate) fn suggesting<'a>(
        self,
        word: &str,
        choices: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        self.suggesting_among(word, &Vec::from_iter(choices))
    }

    fn suggesting_among(self, word: &str, choices: &[&str]) -> Self {
        // The distance is quadratic in the length, and no slip of the hand is longer than this.
        let word: String = word.to_lowercase().chars().take(100).collect();
        let distance = |choice: &str| strsim::damerau_levenshtein(&word, &choice.to_lowercase());
        match choices.iter().min_by_key(|choice| distance(choice)) {
            Some(best) if distance(best) <= word.len().max(best.len()).div_ceil(3) => {
                self.with_help(format!("did you mean `{best}`?"))
            }
            Some(_) if choices.len() <= 60 => {
                self.with_help(format!("the choices are `{}`", choices.join("`, `")))
            }
            _ => self,
        }
    }

    /// The line of the file at fault, counted from one.
    pub fn line(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.line_and_column().0)
    }
}

impl Excerpt {
    fn line_and_column(&self) -> (usize, usize) {
        let before = self.text.get(..self.span.start).unwrap_or(&self.text);
        let line = before.rsplit('\n').next().unwrap_or("");
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(excerpt) = &self.0.excerpt {
            let (line, column) = excerpt.line_and_column();
            write!(f, "{}:{line}:{column}: ", excerpt.name)?;
        }
        f.write_str(&self.0.message)?;
        self.0.help.iter().try_for_each(|help| write!(f, "\n{help}"))
    }
}

/// As it displays, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<raystrip_core::Error> for Error {
    fn from(error: raystrip_core::Error) -> Self {
        Self::new(error)
    }
}
