//! Parses TOML a chunk at a time, since the tokens of a whole text take a dozen times its size.
//!
//! A chunk ends at the end of a statement, or at a comma. After a comma, the next chunk repeats the
//! tokens up to the bracket that is still open, so that the parser finds itself where it was.

use toml_parser::lexer::{Token, TokenKind};
use toml_parser::parser::{Event, RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{ParseError, Source};

pub const CHUNK_TOKENS: usize = 4096;

/// Lists and tables within each other.
const DEPTH: usize = 80;

/// Hands over the events of valid TOML, in order, up to the first fault.
pub fn each<E>(
    text: &str,
    chunk_tokens: usize,
    explain: impl Fn(ParseError) -> E,
    mut take: impl FnMut(Event) -> Result<(), E>,
) -> Result<(), E> {
    let source = Source::new(text);
    let (mut tokens, mut done) = (Vec::new(), 0);
    // For each open bracket, the count of tokens up to and with it; and the `=`s since a chunk could end.
    let (mut brackets, mut assignments) = (Vec::new(), 0);
    for token in source.lex() {
        tokens.push(token);
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                brackets.push(tokens.len())
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => _ = brackets.pop(),
            TokenKind::Equals => assignments += 1,
            _ => {}
        }
        let ends_item = if brackets.is_empty() { TokenKind::Newline } else { TokenKind::Comma };
        let (may_end, repeated) =
            (token.kind() == ends_item, brackets.last().copied().unwrap_or(0));
        // Only a fault leads to this, such as a bracket that is never closed. It need not wait.
        let is_hopeless = brackets.len().max(assignments) > 2 * DEPTH;
        let end = if token.kind() == TokenKind::Eof || is_hopeless {
            usize::MAX
        } else if may_end && tokens.len() - repeated >= chunk_tokens {
            token.span().end()
        } else {
            assignments *= usize::from(!may_end);
            continue;
        };
        let (events, fault) = parse(source, &tokens);
        // What is wrong at `end` is only that the chunk stops there.
        let sound_until =
            fault.as_ref().map_or(end, |fault| fault.unexpected().map_or(0, |span| span.start()));
        let new = events.into_iter().skip_while(|event| event.span().start() < done);
        new.take_while(|event| event.span().start() < end.min(sound_until))
            .try_for_each(&mut take)?;
        if let Some(fault) = fault.filter(|_| sound_until < end) {
            return Err(explain(fault));
        }
        tokens.truncate(repeated);
        (done, assignments) = (end, 0);
    }
    Ok(())
}

/// The events, and the first fault.
fn parse(source: Source<'_>, tokens: &[Token]) -> (Vec<Event>, Option<ParseError>) {
    let (mut events, mut fault) = (Vec::with_capacity(tokens.len()), None);
    let mut receiver = ValidateWhitespace::new(&mut events, source);
    parse_document(tokens, &mut RecursionGuard::new(&mut receiver, DEPTH as u32), &mut fault);
    (events, fault)
}
