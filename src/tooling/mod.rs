//! What the command line and the npm package need beyond the public API. None of this is stable.

#![allow(missing_docs)]

pub mod commands;
#[cfg(feature = "editor")]
mod playground;
mod trace;

use crate::egg::builtins;
use crate::js::HostModule;
use crate::js::print::Output;
use crate::source::Diagnostic;

pub use crate::egg::forms::SPECIAL_FORMS;
pub use crate::js::Purpose;
pub use crate::js::print::INSPECT;
pub use crate::pipeline::compile as compile_for;
pub use crate::source::diagnostic::harmless;
pub use trace::Failure;
#[cfg(feature = "editor")]
pub use {
    crate::editor::format::{DEFAULT_WIDTH, difference, format_file},
    crate::lsp::Server,
    playground::{examples, formatted, translation},
};

/// The names of the optimisations that shaped an output.
pub fn optimizations(output: &Output) -> &[&'static str] {
    &output.optimizations
}

pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    builtins::Builtin::ALL.into_iter().map(|(_, name)| name)
}

/// The diagnostic with another hint.
pub fn with_help(diagnostic: Diagnostic, help: String) -> Diagnostic {
    diagnostic.help(help)
}

/// A stand-in for a host module that exports these names.
pub fn host_with_names(names: &[String]) -> HostModule {
    HostModule::with_names(names)
}
