//! What both languages need to make JavaScript: AST builders, names, blocks, helpers and the printer.
//! It knows neither language.

mod blocks;
mod expressions;
mod mangle;
mod names;
mod origin;
pub mod parsing;
mod prelude;
pub mod print;
mod spelling;
mod statements;
mod style;

pub use blocks::Blocks;
pub use expressions::*;
pub use mangle::{capitalized, is_plain_identifier, mangle};
pub use names::{Names, Owner};
pub use origin::{Origin, at, explained_by, explanation_at, named_at};
#[cfg(test)]
pub use prelude::assert_summaries_fit_on_a_line;
pub use prelude::{Helper, Prelude};
pub use statements::*;
pub use style::{Format, Style};

/// How deep the source of one JavaScript expression may nest. V8's parser overflows near 1,300
/// levels, and it has to get through the blocks around the expression first.
pub const TALLEST_EXPRESSION: u16 = 64;
