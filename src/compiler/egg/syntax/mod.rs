//! Egg's syntax: text in, and a tree of values, words and applications out.

mod balance;
mod errors;
pub mod foreign;
mod json;
pub mod lexer;
mod parser;
pub mod recovery;
mod tree;

#[cfg(test)]
mod tests;

use crate::compiler::source::Span;

pub use errors::closed_too_early;
pub use json::to_json;
pub use parser::parse;
pub use tree::{ExprId, ExprKind, Tree};

/// The value of a string literal. Egg has no escapes, so only the quotes go.
pub fn string_value(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// The token that starts at `offset`.
pub fn token_at(text: &str, offset: u32) -> Span {
    lexer::Lexer::starting_at(text, offset).next_token().span
}

/// Whether a text is exactly one word.
pub fn is_word(text: &str) -> bool {
    let token = lexer::Lexer::new(text).next_token();
    token.kind == lexer::TokenKind::Word && token.span.of(text) == text
}
