//! What the `eggc` binary needs beyond the public API. None of this is stable.

#![allow(missing_docs)]

mod explain;
mod trace;

use crate::egg::builtins;
use crate::source::limits;
use crate::{Diagnostic, HostModule, Options, Output, Source, pipeline};

pub use crate::egg::forms::SPECIAL_FORMS;
pub use crate::js::print::INSPECT;
pub use crate::source::diagnostic::harmless;
pub use explain::explain;
pub use trace::Failure;

/// What a script is compiled for. Unlike a user's script, any of these may have imports, which it
/// takes from a global object `$host`.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Just to be run.
    Use,
    /// Its completion value is the program's value.
    Value,
    /// The same, and top-level names live in a global table `$scope`.
    ReplEntry,
}

pub fn compile_for(
    purpose: Purpose,
    source: &Source,
    options: &Options,
) -> Result<Output, Diagnostic> {
    limits::on_large_stack(|| pipeline::compile(purpose, source, options))
}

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
