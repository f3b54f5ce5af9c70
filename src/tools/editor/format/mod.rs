//! The formatter: `notes` reads the text with its comments, and `layout` writes it out again.

mod difference;
mod file;
mod layout;
mod notes;

use crate::compiler::egg::syntax;
use crate::compiler::source::{Diagnostic, limits};

pub use difference::difference;
pub use file::format_file;

/// How long a line may be, unless the user says.
pub const DEFAULT_WIDTH: usize = 80;

/// Formats text whose line ends are LF.
pub fn format(text: &str, width: usize) -> Result<String, Diagnostic> {
    syntax::parse(text)?;
    let formatted = layout::write(&notes::read(text), width);
    // Otherwise the compiler would refuse the result.
    if formatted.len() > limits::SOURCE_BYTES {
        return Err(limits::too_large_to_format());
    }
    Ok(formatted)
}
