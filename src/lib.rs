//! Compiles Egg, the small language of *Eloquent JavaScript*, to exact and readable JavaScript.
//!
//! The library does no I/O: text goes in and text comes out.
//!
//! ```
//! let source = eggc::Source::new("sum.egg", "print(+(1, 2))");
//! let output = eggc::compile(&source, &eggc::Options::default())?;
//! assert!(output.code.contains("console.log(1 + 2);"));
//! # Ok::<(), eggc::Diagnostic>(())
//! ```
#![warn(missing_docs)]

mod egg;
mod js;
mod pipeline;
mod seqalt;
mod source;

#[doc(hidden)]
pub mod tooling;

pub use js::host::HostModule;
pub use js::print::SourceMap;
pub use source::diagnostic::Diagnostic;
pub use source::{Language, Source};

/// Compiles a program. The same source and options always give the same output.
///
/// # Errors
///
/// The source cannot be decoded or parsed, it is past one of the size limits, or the options do
/// not go together. Everything else that can go wrong is an error of the running program.
pub fn compile(source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    if !options.imports.is_empty() && options.format != Format::Esm {
        return Err(Diagnostic::error("options", "only an ES module can import host modules"));
    }
    tooling::compile_for(tooling::Purpose::Use, source, options)
}

/// Parses a program, and returns its syntax tree as JSON.
///
/// # Errors
///
/// The source cannot be decoded or parsed.
pub fn syntax_tree(source: &Source) -> Result<String, Diagnostic> {
    source::limits::on_large_stack(|| pipeline::syntax_tree(source))
}

/// How to compile. Start from [`Options::default`], which makes a readable script.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What kind of file to make.
    pub format: Format,
    /// Print compactly, with short local names.
    pub minify: bool,
    /// Carry the source's comments over.
    pub comments: bool,
    /// Fill in [`Output::source_map`].
    pub source_map: bool,
    /// Modules whose exports join the top scope; of two with one name the later wins. This needs
    /// [`Format::Esm`].
    pub imports: Vec<HostModule>,
}

/// The kinds of file that eggc makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A self-contained script that needs only `console.log`.
    #[default]
    Script,
    /// An ES module that exports the program's value and its top-level variables.
    Esm,
    /// A self-contained web page that shows what the program prints.
    Html,
}

/// A compiled program.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// The file's contents.
    pub code: String,
    /// Likely mistakes, in the order of the source.
    pub warnings: Vec<Diagnostic>,
    /// The map from `code` to the source, if [`Options::source_map`] asked for it.
    pub source_map: Option<SourceMap>,
    optimizations: Vec<&'static str>,
}
