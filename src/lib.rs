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

// From the bottom up. Each uses only those above it in this list, and neither language the other.
mod source;

mod js;

mod egg;
mod seqalt;

mod pipeline;

#[cfg(feature = "editor")]
mod editor;

#[cfg(feature = "editor")]
mod lsp;

#[doc(hidden)]
pub mod tooling;

#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod differential;
#[cfg(feature = "cli")]
mod files;
#[cfg(feature = "cli")]
mod host;
#[cfg(feature = "cli")]
mod playground;
#[cfg(feature = "cli")]
mod reference;
#[cfg(feature = "cli")]
mod repl;
#[cfg(feature = "cli")]
mod runner;
#[cfg(feature = "cli")]
mod terminal;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use commands::main;

#[cfg(feature = "wasm")]
mod wasm;

pub use js::print::{Output, SourceMap};
pub use js::{Format, HostModule, Options};
pub use source::{Diagnostic, Language, Source};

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
    pipeline::compile(js::Purpose::Use, source, options)
}

/// Parses a program, and returns its syntax tree as JSON.
///
/// # Errors
///
/// The source cannot be decoded or parsed.
pub fn syntax_tree(source: &Source) -> Result<String, Diagnostic> {
    pipeline::syntax_tree(source)
}
