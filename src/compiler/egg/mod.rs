//! The compiler for Egg. This file runs the stages one after another, and is the place to start
//! reading. `docs/tour.md` follows one small program through all of them.

// The stages, in the order in which a program goes through them.

// Text in, the book's syntax tree out.
pub mod syntax;

// Which applications are `define`, `if` and the other special forms.
pub mod forms;

// Several files as one program.
pub mod link;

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
mod testing;
#[cfg(test)]
mod tour;

use crate::compiler::imports::Graph;
use crate::compiler::js::print::{self, Output};
use crate::compiler::options::{Options, Purpose};
use crate::compiler::source::{Diagnostic, threads};
use builtins::Builtin;
use exposure::Exposure;
use forms::{NodeId, Program};
use resolve::{Bindings, Origin, Surroundings, VarId};
use values::{Kinds, Values};

/// What the compiler is asked to do.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub options: &'a Options,
    pub purpose: Purpose,
    /// Whether the program is one that `-O` has made, and no longer the author's.
    pub is_rewritten: bool,
}

/// A program, and all that the analyses have found out about it.
#[derive(Clone, Copy)]
pub struct Analysis<'a, 't> {
    pub program: &'a Program<'t>,
    pub bindings: &'a Bindings,
    pub values: &'a Values,
    pub exposure: Exposure,
}

pub fn compile(purpose: Purpose, graph: &Graph, options: &Options) -> Result<Output, Diagnostic> {
    let surroundings =
        if purpose == Purpose::ReplEntry { Surroundings::Open } else { Surroundings::Closed };
    let trees = link::parse_files(graph, syntax::parse)?;
    let stages = || {
        let (program, bindings) = link::link(graph, trees, surroundings)?;
        translate(&program, &bindings, Task { options, purpose, is_rewritten: false })
    };
    stages().map_err(|error| graph.sources.attribute(error))
}

/// The stages that follow once every name is resolved.
pub fn translate(program: &Program, bindings: &Bindings, task: Task) -> Result<Output, Diagnostic> {
    let exposure = Exposure::of(task.purpose, task.options);
    let find_mistakes = || lint::find(program, bindings, exposure);
    let find_values = || values::infer(program, bindings, exposure);
    let (findings, values) = threads::both(program.text.len(), find_mistakes, find_values);
    let analysis = Analysis { program, bindings, values: &values, exposure };
    let warnings = lint::warnings(analysis, findings);

    let mut output = generate(analysis, task, None)?;
    if task.options.optimize {
        output = optimize::improve(output, analysis, task);
    }
    Ok(Output { warnings, shows_objects: analysis.may_show_objects(), ..output })
}

/// The last stages: plans the JavaScript, builds it and prints it.
fn generate(
    analysis: Analysis,
    task: Task,
    written: Option<&plan::WrittenFields>,
) -> Result<Output, Diagnostic> {
    let plan = plan::plan(analysis, task.options.optimize, written);
    let output = print::print(
        &analysis.program.graph.sources,
        task.options.style(),
        syntax::token_at,
        |printer| lower::lower(analysis, &plan, task, printer),
    )?;
    Ok(Output { optimizations: plan.applied(), ..output })
}

impl Analysis<'_, '_> {
    /// Whether importers can see the variable.
    pub fn is_exported(self, var: VarId) -> bool {
        self.exposure.exports(self.program, &self.bindings.scopes[var])
    }

    /// Whether the program may print or throw anything but a primitive value or an error.
    fn may_show_objects(self) -> bool {
        let Self { program, bindings, values, .. } = self;
        let prints_primitive = |&read: &NodeId| {
            let call = program.call_of(read);
            call.is_some_and(|(_, args)| {
                args.iter().all(|&arg| !values[arg].may_be(!Kinds::PRIMITIVE))
            })
        };
        let is_print =
            |&var: &VarId| bindings.scopes[var].origin == Origin::Builtin(Builtin::Print);
        let mut prints = bindings.scopes.top_variables().filter(is_print);
        values.reaches_host || !prints.all(|var| bindings.reads[var].iter().all(prints_primitive))
    }
}
