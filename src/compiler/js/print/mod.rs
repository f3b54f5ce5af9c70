//! Prints the JavaScript AST with swc, and records where each piece came from.
//!
//! A front end hands over its top-level statements as it makes them, so that the whole AST never
//! exists at once.
//!
//! ```text
//! AST ─ swc ─→ tokens ─ writer ─→ one line for each statement ─ layout ─→ lines that fit
//!                 └──── tracer ─→ marks ─→ source map
//! ```

mod comments;
mod explanations;
mod layout;
mod lists;
mod mark;
mod output;
mod printer;
mod source_map;
mod tokens;
mod tracer;
mod writer;

use crate::compiler::js::Style;
use crate::compiler::source::{Diagnostic, JoinedSources};

pub use mark::Explanation;
pub use output::Output;
pub use printer::{Printer, minified};
pub use source_map::{SourceMap, TokenAt, link_map};

/// Prints what `lower` makes.
pub fn print(
    sources: &JoinedSources,
    style: Style,
    token_at: TokenAt,
    lower: impl FnOnce(&mut Printer) -> Result<(), Diagnostic>,
) -> Result<Output, Diagnostic> {
    let mut printer = Printer::new(sources, style);
    lower(&mut printer)?;
    Ok(printer.finish(token_at))
}
