//! The compiler for Egg. This file runs the stages one after another, and is the place to start
//! reading.

// The stages, in the order in which a program goes through them.
pub mod syntax;

pub mod forms;

pub mod resolve;

pub mod lint;

pub mod values;

pub mod optimize;

pub mod lower;

// What several stages share.
pub mod builtins;
pub mod exposure;
mod groups;
mod partition;

use crate::js::print::{Output, Printer};
use crate::js::{Options, Purpose};
use crate::source::{Diagnostic, Source};
use exposure::Exposure;
use forms::Program;
use lower::Analysis;
use resolve::{Bindings, Surroundings};

pub fn compile(purpose: Purpose, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    let tree = syntax::parse(source.text()?)?;
    let program = forms::build(tree)?;
    let bindings = resolve::resolve(&program, Surroundings::of(purpose, options))?;
    translate(&program, &bindings, purpose, source, options)
}

/// The stages that follow once every name is resolved.
pub fn translate(
    program: &Program,
    bindings: &Bindings,
    purpose: Purpose,
    source: &Source,
    options: &Options,
) -> Result<Output, Diagnostic> {
    let (imports, exposure) = (&options.imports[..], Exposure::of(purpose, options));
    let warnings = lint::warnings(program, bindings, imports, exposure);
    let values = &values::infer(program, bindings, imports, exposure);
    let optimizations = &optimize::plan(program, bindings, values, exposure);

    let mut printer = Printer::new(source, options, syntax::token_at);
    let analysis = Analysis { program, bindings, values, optimizations, imports, exposure };
    lower::lower(analysis, &mut printer)?;
    Ok(printer.finish(warnings, optimizations.applied()))
}
