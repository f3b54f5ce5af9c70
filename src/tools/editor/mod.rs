//! What an editor wants to know, as plain functions of a text and a place in it.
//!
//! Places are byte offsets, and line ends are LF. All but `format` and `rename` work on text that
//! does not parse.

pub mod completion;
mod document;
pub mod explain;
pub mod format;
pub mod hover;
pub mod names;
pub mod rename;
pub mod signature;
pub mod structure;
mod vocabulary;

pub use document::{Document, Role};

use crate::compiler;
use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::resolve::Surroundings;
use crate::compiler::egg::{forms, lint, resolve};
use crate::compiler::js::{HostModule, Options, Purpose};
use crate::compiler::source::{Diagnostic, Language, Source};

/// What `eggc check` would say. For Egg, that takes only the first stages.
pub fn diagnostics(source: &Source, imports: &[HostModule]) -> Vec<Diagnostic> {
    let warnings = || {
        if source.language() != Language::Egg {
            return Ok(compiler::compile(Purpose::Use, source, &Options::default())?.warnings);
        }
        let program = &forms::read(source.text()?)?;
        let bindings = &resolve::resolve(program, Surroundings::Closed(imports))?;
        Ok(lint::warnings(program, bindings, imports, Exposure::default()))
    };
    warnings().unwrap_or_else(|error| vec![error])
}
