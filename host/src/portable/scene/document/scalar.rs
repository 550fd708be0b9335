//! Reads a string, a number or a flag out of the text.

use super::{Document, Id};
use std::borrow::Cow;
use toml_parser::decoder::{Encoding, ScalarKind};
use toml_parser::{ErrorSink, ParseError, Raw, Span};

pub enum Scalar<'a> {
    Text(Cow<'a, str>),
    Flag(bool),
    /// None if it is too large for any key.
    Whole(Option<i128>),
    Real(f64),
    Date,
}

impl Document {
    pub(super) fn scalar(
        &self,
        id: Id,
        encoding: Option<Encoding>,
        faults: &mut dyn ErrorSink,
    ) -> Scalar<'_> {
        let span = self.span(id);
        let written = &self.text[span.clone()];
        let raw = Raw::new_unchecked(written, encoding, Span::new_unchecked(span.start, span.end));
        let (mut plain, mut fault) = (Cow::Borrowed(""), None::<ParseError>);
        let kind = raw.decode_scalar(&mut plain, &mut fault);
        // A Windows path in double quotes is not TOML, but only one thing can be meant by it.
        if let Some(path) = quoted_with_backslashes(written)
            && self.key(id) == "file"
            && (fault.is_some() || plain.contains(char::is_control))
        {
            return Scalar::Text(path.into());
        }
        fault.into_iter().for_each(|fault| faults.report_error(fault));
        match kind {
            ScalarKind::String => Scalar::Text(plain),
            ScalarKind::Boolean(flag) => Scalar::Flag(flag),
            ScalarKind::Integer(radix) => {
                Scalar::Whole(i128::from_str_radix(&plain, radix.value()).ok())
            }
            ScalarKind::Float => match whole_part(&plain) {
                Some(whole) => Scalar::Whole(whole.parse().ok()),
                None => Scalar::Real(plain.parse().unwrap_or(f64::NAN)),
            },
            ScalarKind::DateTime => Scalar::Date,
        }
    }
}

fn quoted_with_backslashes(written: &str) -> Option<&str> {
    let inner = written.strip_prefix('"')?.strip_suffix('"')?;
    (inner.contains('\\') && !inner.contains('"')).then_some(inner)
}

/// `640` for `640.0`, so that it can be a count. Every key that takes a float takes an integer too.
fn whole_part(number: &str) -> Option<&str> {
    let (whole, fraction) = number.split_once('.')?;
    let is_exact = whole.len() <= f64::DIGITS as usize && whole != "-0";
    (is_exact && fraction.bytes().all(|digit| digit == b'0')).then_some(whole)
}
