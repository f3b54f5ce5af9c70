//! What an editor wants to know, as plain functions of a program and a place in it.
//!
//! Places are byte offsets in the joined text of its files, and line ends are LF.
//! All but `format` and `rename` work on text that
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

use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::resolve::Surroundings;
use crate::compiler::egg::{Analysis, link, lint, syntax, values};
use crate::compiler::imports::Graph;
use crate::compiler::source::{Diagnostic, Language};
use crate::compiler::{self, Options, Purpose};

/// What `eggc check` would say of the program's own file. For Egg, that takes only the first stages.
/// The files that it imports may be half typed.
pub fn diagnostics(graph: &Graph) -> Vec<Diagnostic> {
    let warnings = || {
        if graph.program().language() != Language::Egg {
            return Ok(compiler::compile(Purpose::Use, graph, &Options::default())?.warnings);
        }
        let own = syntax::parse(graph.program().shown_text())?;
        let imported = &graph.sources.files()[..graph.files.len() - 1];
        let mut trees = Vec::new();
        for file in imported {
            trees.push(
                syntax::recovery::parse(file.source.shown_text())
                    .map_err(|it| it.in_file(&file.source))?,
            );
        }
        trees.push(own);
        let linked = link::link(graph, trees, Surroundings::Closed);
        let (program, bindings) = &linked.map_err(|error| graph.sources.attribute(error))?;
        let exposure = Exposure::default();
        let values = &values::infer(program, bindings, exposure);
        let findings = lint::find(program, bindings, exposure);
        Ok(lint::warnings(Analysis { program, bindings, values, exposure }, findings))
    };
    let mut found = import_errors(graph);
    found.extend(warnings().unwrap_or_else(|error| vec![error]));
    found.retain(|diagnostic| diagnostic.0.file.is_none());
    found
}

/// Each at the program's own line, even if the trouble is further on.
fn import_errors(graph: &Graph) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for problem in &graph.problems {
        let error = &problem.error;
        match (&error.0.file, problem.line_of_program) {
            (Some(file), Some(line)) => {
                let message = format!("in {}: {error}", file.file_name());
                errors.push(
                    Diagnostic::error("import", message).at(line, "").help_if(error.0.help.clone()),
                );
            }
            _ => errors.push(error.clone()),
        }
    }
    errors
}
