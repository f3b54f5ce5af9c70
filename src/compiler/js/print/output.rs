//! What the compiler hands back.

use std::ops::Range;

use super::SourceMap;
use crate::compiler::source::Diagnostic;

/// A compiled program.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// The file's contents.
    pub code: String,
    /// Likely mistakes, in the order of the source.
    pub warnings: Vec<Diagnostic>,
    /// The map from `code` to the source, if [`crate::Options::source_map`] asked for it.
    pub source_map: Option<SourceMap>,
    /// The length of the code without any explanations.
    pub(crate) bare_size: usize,
    /// Whether the program may print or throw anything but a primitive value or an error.
    pub(crate) shows_objects: bool,
    /// The specifiers of the modules that the code loads with `await import(…)`.
    pub(crate) awaited_imports: Vec<String>,
    /// The name of each host module whose text is in the code, and the lines that it takes up.
    pub(crate) embedded_lines: Vec<(String, Range<usize>)>,
    pub(crate) optimizations: Vec<&'static str>,
    /// The offsets at which the source reads an index and the code a field, each with that index.
    pub(crate) field_reads: Vec<(u32, usize)>,
    /// By the numbers that the source map has.
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub(crate) explanations: Vec<String>,
}
