//! Translates the analysed program to a JavaScript AST. This is called lowering, or code generation.
//!
//! Everything in Egg is an expression, but JavaScript needs statements for loops and declarations.
//! So there are two ways in. [`Lowerer::statement`] appends code that sends a node's value to a
//! [`Destination`]. [`Lowerer::value`] appends whatever must run first, and returns an expression.
//!
//! ```text
//! print(+(1, do(define(x, 2), x)))
//! ```
//!
//! ```js
//! const x = 2;          // the `define`, as a statement whose value is discarded
//! console.log(1 + x);   // the value of the `do` is the expression `x`
//! ```
//!
//! `storage`, `frames` and `shape` decide beforehand how each variable and node is written.

mod branches;
mod builtins;
mod calls;
mod comments;
mod conditions;
mod explain;
mod expressions;
mod frames;
mod functions;
mod loops;
mod naming;
mod operands;
mod records;
mod shape;
mod statements;
mod storage;
mod templates;
mod top_level;
mod top_scope;
mod variables;

use index_vec::IndexVec;
use swc_atoms::Atom;
use swc_ecma_ast::{Ident, Stmt};

use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::forms::{FunctionId, MAIN, NodeId, Program};
use crate::compiler::egg::plan::Plan;
use crate::compiler::egg::resolve::{Bindings, VarId};
use crate::compiler::egg::values::Values;
use crate::compiler::egg::{Analysis, Task};
use crate::compiler::imports::Kind;
use crate::compiler::js::print::Printer;
use crate::compiler::js::{self, Blocks, Names, Prelude};
use crate::compiler::source::Diagnostic;

use comments::Comments;
use explain::{Explanations, Temporary, Why};
use frames::Frames;
use shape::Shapes;
use storage::Storage;

/// Hands `printer` one top-level statement at a time, so that the whole AST never exists at once.
pub fn lower(
    analysis: Analysis,
    plan: &Plan,
    task: Task,
    printer: &mut Printer,
) -> Result<(), Diagnostic> {
    let Analysis { program, bindings, values, exposure } = analysis;
    let storage = storage::choose(analysis, plan);
    let frames = frames::measure(analysis);
    let shapes = shape::choose(analysis, plan, &storage, &frames)?;
    let comments = if task.options.comments { comments::for_output(program) } else { Vec::new() };
    printer.keep_comments(&comments);
    let is_explaining = task.options.writes_explanations() || task.options.keeps_explanations;
    let mut lowerer = Lowerer {
        program,
        bindings,
        values,
        plan,
        task,
        exposure,
        may_be_in_cycle: program.graph.modules.iter().any(|module| match &module.import.kind {
            Kind::JavaScript(module) => module.may_form_cycle,
            _ => false,
        }),
        loops: loops::find(analysis, &storage, &shapes),
        shapes,
        frames,
        function: MAIN,
        blocks: Blocks::default(),
        names: Names::new(task.options.minify),
        variable_names: bindings.scopes.variables.iter().map(|_| Atom::default()).collect(),
        companions: bindings.scopes.variables.iter().map(|_| None).collect(),
        lifted: Vec::new(),
        field_reads: Vec::new(),
        prelude: prelude(values),
        comments: Comments::new(program.text, &comments),
        explanations: is_explaining.then(|| Explanations::new(analysis)),
        storage,
    };
    lowerer.main(printer)?;
    printer.field_reads = lowerer.field_reads;
    Ok(())
}

fn prelude(values: &Values) -> Prelude {
    let mut files = vec![include_str!("prelude/core.js"), include_str!("prelude/extras.js")];
    if !values.has_only_plain_objects() {
        files.insert(0, include_str!("prelude/checked-equality.js"));
    }
    Prelude::new(files)
}

/// Where a statement sends its value.
#[derive(Clone)]
enum Destination {
    Discard,
    Return,
    Assign(Ident),
}

/// A second JavaScript name that some variables need.
#[derive(Clone, Copy, PartialEq)]
enum Companion {
    /// The boolean that says whether a variable is bound yet, where only run time can tell.
    Flag,
    /// The wrapper that counts arguments for the variable's function.
    CheckedEntry,
    /// The real parameter, where each round of a loop needs its own copy for closures to keep.
    Incoming,
}

struct Lowerer<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
    values: &'a Values,
    plan: &'a Plan,
    task: Task<'a>,
    exposure: Exposure,
    /// Whether one of the program's imports may in turn import the program.
    may_be_in_cycle: bool,
    storage: IndexVec<VarId, Storage>,
    frames: Frames,
    shapes: Shapes,
    loops: loops::Loops,

    /// The function being lowered.
    function: FunctionId,
    blocks: Blocks,
    names: Names<VarId>,
    variable_names: IndexVec<VarId, Atom>,
    companions: IndexVec<VarId, Option<(Companion, Atom)>>,
    /// Lifted closures that wait for the current top-level statement to end.
    lifted: Vec<Stmt>,
    /// Where each call that reads or writes a field starts, and the index that it has in the source.
    field_reads: Vec<(u32, usize)>,
    prelude: Prelude,
    comments: Comments<'a>,
    explanations: Option<Explanations<'a>>,
}

impl Lowerer<'_> {
    /// The span for JavaScript that stands for `node`.
    fn at(&self, node: NodeId) -> swc_common::Span {
        js::at(self.program[node].span.start)
    }

    /// Whether importers can see the variable.
    fn is_exported(&self, var: VarId) -> bool {
        self.exposure.exports(self.program, &self.bindings.scopes[var])
    }

    /// Collects what `lower` appends, as the body of a block for `node`.
    fn block(&mut self, node: NodeId, lower: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        self.blocks.open(self.program[node].span);
        lower(self);
        self.blocks.close()
    }
}

#[test]
fn every_helper_has_a_summary_that_fits_on_a_line() {
    js::assert_summaries_fit_on_a_line(include_str!("prelude/checked-equality.js"));
    js::assert_summaries_fit_on_a_line(include_str!("prelude/core.js"));
    js::assert_summaries_fit_on_a_line(include_str!("prelude/extras.js"));
}
