//! The front end for seqalt. It shares `source` and `js` with Egg, and nothing in between.

mod errors;
mod lower;
mod natives;
mod resolve;
mod survey;
pub mod syntax;

use crate::compiler::imports::Graph;
use crate::compiler::js::Format;
use crate::compiler::js::print::{self, Output};
use crate::compiler::options::{Options, Purpose};
use crate::compiler::source::Diagnostic;

pub fn compile(purpose: Purpose, graph: &Graph, options: &Options) -> Result<Output, Diagnostic> {
    if options.format == Format::Esm || options.comments || graph.modules.len() > 1 {
        return Err(Diagnostic::error("options", "seqalt has no modules, imports or comments"));
    }
    let text = graph.sources.text();
    let program = syntax::parse(text)?;
    let survey = survey::survey(&program);
    let bindings = resolve::resolve(&program, &survey)?;

    let returns_value = purpose.yields_value();
    let output = print::print(&graph.sources, options.style(), syntax::token_at, |printer| {
        printer.open_script(false);
        lower::lower(&program, &survey, &bindings, returns_value, printer)
    })?;
    let optimizations =
        [(!survey.is_dynamic, "static names"), (!survey.passes_natives, "direct calls")];
    let optimizations =
        optimizations.iter().filter(|(is_on, _)| *is_on).map(|&(_, name)| name).collect();
    Ok(Output { warnings: bindings.warnings, optimizations, ..output })
}
