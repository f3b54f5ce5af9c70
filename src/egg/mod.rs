//! The compiler for Egg. This file runs the stages one after another, and is the place to start
//! reading. `docs/tour.md` follows one small program through all of them.

// The stages, in the order in which a program goes through them.

// Text in, atoms and applications out.
pub mod syntax;

// Which applications are `define`, `if` and the other special forms.
pub mod forms;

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
mod tables;

#[cfg(test)]
mod tour;

use crate::js::print::{self, Output};
use crate::js::{Options, Purpose};
use crate::source::{Diagnostic, Source, threads};
use exposure::Exposure;
use forms::Program;
use resolve::{Bindings, Surroundings, VarId};
use values::Values;

/// A program, and all that the analyses have found out about it.
#[derive(Clone, Copy)]
pub struct Analysis<'a, 't> {
    pub program: &'a Program<'t>,
    pub bindings: &'a Bindings,
    pub values: &'a Values,
    pub exposure: Exposure,
}

pub fn compile(purpose: Purpose, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    let program = forms::read(source.text()?)?;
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
    let exposure = Exposure::of(purpose, options);
    let (warnings, values) = threads::both(
        program.text.len(),
        || lint::warnings(program, bindings, &options.imports, exposure),
        || values::infer(program, bindings, &options.imports, exposure),
    );
    let analysis = Analysis { program, bindings, values: &values, exposure };

    let mut output = generate(analysis, source, options)?;
    if options.optimize {
        output = optimize::improve(output, analysis, source, options);
    }
    Ok(Output { warnings, ..output })
}

/// The last stages: plans the JavaScript, builds it and prints it.
fn generate(analysis: Analysis, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    let plan = plan::plan(analysis, options.optimize);
    let output = print::print(source, options, syntax::token_at, |printer| {
        lower::lower(analysis, &plan, &options.imports, printer)
    })?;
    Ok(Output { optimizations: plan.applied(), ..output })
}

impl Analysis<'_, '_> {
    /// Whether importers can see the variable.
    pub fn is_exported(self, var: VarId) -> bool {
        self.exposure.exports(self.program, &self.bindings.scopes[var])
    }
}
