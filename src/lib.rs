//! Compiles Egg, the small language of *Eloquent JavaScript*, to exact and readable JavaScript.
//!
//! This API does no I/O: text goes in and text comes out.
//!
//! ```
//! let source = eggc::Source::new("sum.egg", "print(+(1, 2))");
//! let output = eggc::compile(&source, &eggc::Options::default())?;
//! assert!(output.code.contains("console.log(1 + 2);"));
//! # Ok::<(), eggc::Diagnostic>(())
//! ```
#![warn(missing_docs)]
// Builds without the commands have no use for parts of the layers below them.
#![cfg_attr(not(feature = "commands"), allow(dead_code, unused_imports))]

// From the bottom up, as in docs/architecture.md. Each uses only those before it.
mod runtime;

mod compiler;

#[cfg(feature = "tools")]
mod tools;

#[cfg(feature = "commands")]
mod system;

#[cfg(feature = "commands")]
mod commands;

#[cfg(feature = "wasm")]
mod wasm;

pub use compiler::Options;
pub use compiler::imports::Import as HostModule;
pub use compiler::js::Format;
pub use compiler::js::print::{Output, SourceMap};
pub use compiler::source::{Diagnostic, Language, Source};

/// Compiles a program. The same source and options always give the same output.
///
/// No file is ever read: an `#import` line can name only `eggc/extras`, or one of [`Options::imports`].
///
/// # Errors
///
/// The source cannot be decoded or parsed, it is past one of the size limits, or the options do
/// not go together, as with a script that imports a module which it cannot hold. Everything else
/// that can go wrong is an error of the running program.
pub fn compile(source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    compiler::compile_text(compiler::Purpose::Use, source, options)
}

/// Parses a program, and returns its syntax tree as JSON.
///
/// # Errors
///
/// The source cannot be decoded or parsed.
pub fn syntax_tree(source: &Source) -> Result<String, Diagnostic> {
    compiler::syntax_tree(source)
}

// The rest is for eggc's own binary and tests, and may change.

#[cfg(all(feature = "cli", target_os = "linux"))]
#[doc(hidden)]
pub use system::native::huge_pages::HugePages;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub use tools::editor::format::format_file;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn run_command() -> i32 {
    system::native::complete(commands::main())
}
