//! Egg's syntax: text in, atoms and applications out.

mod errors;
pub mod foreign;
mod json;
pub mod lexer;
mod parser;
pub mod recovery;
mod tree;

use crate::compiler::source::Span;

pub use errors::closed_too_early;
pub use json::to_json;
pub use parser::{Listener, parse, parse_part};

/// The value of a string literal. Egg has no escapes, so only the quotes go.
pub fn string_value(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// The token that starts at `offset`.
pub fn token_at(text: &str, offset: u32) -> Span {
    lexer::Lexer::starting_at(text, offset).next_token().span
}
