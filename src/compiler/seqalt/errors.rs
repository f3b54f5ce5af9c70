//! seqalt's syntax errors.

use super::syntax::closer;
use crate::compiler::source::Span;
use crate::compiler::source::diagnostic::{Diagnostic, quoted};
use crate::compiler::source::hints;

pub fn unopened(closing: Span, text: &str) -> Diagnostic {
    Diagnostic::error("syntax", format!("this `{}` has nothing to close", closing.of(text)))
        .at(closing, "")
}

pub fn mismatched(opening: Span, closing: Span, text: &str) -> Diagnostic {
    let message = format!("expected `{}`, found `{}`", closer(opening.of(text)), closing.of(text));
    Diagnostic::error("syntax", message).at(closing, "").at(opening, "this bracket is still open")
}

pub fn unclosed_bracket(opening: Span, text: &str) -> Diagnostic {
    Diagnostic::error("unclosed", format!("this `{}` is never closed", opening.of(text)))
        .at(opening, "it opens here")
        .help(format!("add the missing `{}`", closer(opening.of(text))))
}

pub fn stray(span: Span, text: &str) -> Diagnostic {
    let character = span.of(text);
    let help = hints::typography(character)
        .map_or("it can only stand inside a string", |mistake| mistake.cure);
    Diagnostic::error("syntax", format!("stray character {}", quoted(character)))
        .at(span, "")
        .help(help)
}
