//! The compiler for Egg. This file runs the stages one after another, and is the place to start
//! reading.

// The stages, in the order in which a program goes through them.
pub mod syntax;

pub mod forms;

pub mod resolve;

pub mod lint;

pub mod values;

pub mod optimize;

pub mod plan;

pub mod lower;

// What several stages share.
pub mod builtins;
pub mod exposure;
mod tables;

use crate::js::print::{self, Output};
use crate::js::{Options, Purpose};
use crate::source::{Diagnostic, Source, threads};
use exposure::Exposure;
use forms::Program;
use lower::Analysis;
use resolve::{Bindings, Surroundings};
use values::Values;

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
    let (imports, exposure) = (&options.imports[..], Exposure::of(purpose, options));
    let (warnings, values) = threads::both(
        program.text.len(),
        || lint::warnings(program, bindings, imports, exposure),
        || values::infer(program, bindings, imports, exposure),
    );
    let generate = |program: &Program, bindings: &Bindings, values: &Values| {
        let optimizations = &plan::plan(program, bindings, values, exposure, options.optimize);
        let analysis = Analysis { program, bindings, values, optimizations, imports, exposure };
        let output = print::print(source, options, syntax::token_at, |printer| {
            lower::lower(analysis, printer)
        })?;
        Ok::<_, Diagnostic>(Output { optimizations: optimizations.applied(), ..output })
    };
    let mut output = generate(program, bindings, &values)?;

    // `-O` goes through those stages again. It may fail only by a limit, and then it is left out.
    for plan in optimize::PLANS.into_iter().filter(|_| options.optimize) {
        let Some(new) = optimize::rewrite(plan, program, bindings, &values, imports, exposure)
        else {
            break;
        };
        if let Ok(faster) = generate(&new.program, &new.bindings, &new.values)
            && faster.code.len() <= optimize::most_bytes(output.code.len())
        {
            output = faster;
            output.optimizations.extend(new.passes);
            break;
        }
    }
    Ok(Output { warnings, ..output })
}
