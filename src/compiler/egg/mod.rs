//! The compiler for Egg. This file runs the stages one after another, and is the place to start
//! reading. `docs/tour.md` follows one small program through all of them.

// The stages, in the order in which a program goes through them.

// Text in, atoms and applications out.
pub mod syntax;

// Which applications are `define`, `if` and the other special forms.
pub mod forms;

// Several files as one program.
mod link;

// Which variable each word means.
pub mod resolve;

// Warnings.
pub mod lint;

// What each expression can evaluate to.
pub mod values;

// Where the JavaScript can be better than a direct translation.
pub mod plan;

// The JavaScript itself.
pub mod lower;

// `-O`, which writes a faster program in Egg and sends that through the stages again.
mod optimize;

// What several stages share.
pub mod builtins;
pub mod exposure;
mod imports;
mod tables;

#[cfg(test)]
mod tour;

use crate::compiler::js::print::{self, Output};
use crate::compiler::js::{Options, Purpose};
use crate::compiler::source::{Diagnostic, JoinedSources, Source, threads};
use exposure::Exposure;
use forms::Program;
use resolve::{Bindings, Surroundings, VarId};
use values::Values;

/// What the compiler is asked to do.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub sources: &'a JoinedSources,
    pub options: &'a Options,
    pub purpose: Purpose,
}

/// A program, and all that the analyses have found out about it.
#[derive(Clone, Copy)]
pub struct Analysis<'a, 't> {
    pub program: &'a Program<'t>,
    pub bindings: &'a Bindings,
    pub values: &'a Values,
    pub exposure: Exposure,
}

pub fn compile(purpose: Purpose, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    let sources = &link::join(source, &options.imports)?;
    let stages = || {
        let program = link::read(sources, &options.imports)?;
        let bindings = resolve::resolve(&program, Surroundings::of(purpose, options))?;
        translate(&program, &bindings, Task { sources, options, purpose })
    };
    stages().map_err(|error| sources.attribute(error))
}

/// The stages that follow once every name is resolved.
pub fn translate(program: &Program, bindings: &Bindings, task: Task) -> Result<Output, Diagnostic> {
    let Task { sources, options, purpose } = task;
    let exposure = Exposure::of(purpose, options);
    let find_warnings = || match sources.files() {
        [_] => lint::warnings(program, bindings, &options.imports, exposure),
        _ => link::warnings(sources, &options.imports, exposure),
    };
    let find_values = || values::infer(program, bindings, &options.imports, exposure);
    let (warnings, values) = threads::both(program.text.len(), find_warnings, find_values);
    let analysis = Analysis { program, bindings, values: &values, exposure };

    let mut output = generate(analysis, task)?;
    if options.optimize {
        output = optimize::improve(output, analysis, task);
    }
    Ok(Output { warnings, ..output })
}

/// The last stages: plans the JavaScript, builds it and prints it.
fn generate(analysis: Analysis, task: Task) -> Result<Output, Diagnostic> {
    let plan = plan::plan(analysis, task.options.optimize);
    let output = print::print(task.sources, task.options, syntax::token_at, |printer| {
        lower::lower(analysis, &plan, task, printer)
    })?;
    Ok(Output { optimizations: plan.applied(), ..output })
}

impl Analysis<'_, '_> {
    /// Whether importers can see the variable.
    pub fn is_exported(self, var: VarId) -> bool {
        self.exposure.exports(self.program, &self.bindings.scopes[var])
    }
}
