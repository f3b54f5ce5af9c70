//! `-O`: rewrites Egg as other Egg that does the same and runs faster.
//!
//! A *pass* reads an analysed program and writes a new one, which is then analysed afresh. So no pass
//! keeps any table up to date, and the other stages need not know that any has run. All that a pass
//! adds to the language is in `forms/synthetic.rs`. Every node keeps its place in the source, and
//! with that an error keeps its position.

mod copier;
mod dead_code;
mod facts;
mod inlining;
mod scalar_replacement;
mod specialization;
mod tail_cycles;

use crate::compiler::egg::forms::{MAIN, NodeId, Program};
use crate::compiler::egg::resolve::{self, Bindings, Origin, Surroundings, VarId};
use crate::compiler::egg::values::{self, Values};
use crate::compiler::egg::{Analysis, Task, generate, plan};
use crate::compiler::js::print::Output;
use facts::{Definition, Facts};

struct Pass {
    /// What the report of `eggc fuzz` calls it.
    name: &'static str,
    /// Returns the new program, if there is anything to change.
    run: for<'t> fn(&Facts<'_, 't>) -> Option<Program<'t>>,
    /// How often it may run in a row. Fixed numbers keep the time linear.
    rounds: usize,
}

const DISPATCHING: Pass =
    Pass { name: "dispatching", run: tail_cycles::dispatching::pass, rounds: 1 };

const ALL_PASSES: &[Pass] = &[
    Pass { name: "looping", run: tail_cycles::looping::pass, rounds: 1 },
    Pass { name: "splicing", run: tail_cycles::splicing::pass, rounds: 4 },
    DISPATCHING,
    Pass { name: "specialization", run: specialization::pass, rounds: 3 },
    Pass { name: "inlining", run: inlining::pass, rounds: 8 },
    Pass { name: "scalar replacement", run: scalar_replacement::pass, rounds: 2 },
    Pass { name: "dead code", run: dead_code::pass, rounds: 1 },
];

/// If all passes together make too much code, mutual tail calls still have to become a loop.
const FALLBACK: &[Pass] = &[DISPATCHING];

/// The program and its output may each grow this many times, and a small one by a little more.
const MOST_GROWTH: usize = 3;
const SPARE_NODES: usize = 450;
const SPARE_OUTPUT_BYTES: usize = 2000;

/// Copying a long atom costs as much as one more node for every so many bytes.
const BYTES_PER_NODE: usize = 64;

/// Returns faster output than the `default`, or else that. Where a limit is in the way, `-O` is left
/// out, and the program still compiles.
pub fn improve(default: Output, analysis: Analysis, task: Task) -> Output {
    if chooses_between_files(analysis) {
        return default;
    }
    let most_bytes = MOST_GROWTH * default.bare_size + SPARE_OUTPUT_BYTES;
    let fields = plan::written_fields(analysis);
    for passes in [ALL_PASSES, FALLBACK] {
        let Some(rewritten) = rewrite(passes, analysis) else { break };
        if let Ok(mut output) = generate(
            rewritten.analysis(analysis),
            Task { is_rewritten: true, ..task },
            Some(&fields),
        ) && output.bare_size <= most_bytes
        {
            output.optimizations.extend(rewritten.passes);
            return output;
        }
    }
    default
}

/// Whether only run time can tell which file's variable some word means. A pass gives such variables
/// one symbol, and that would make one variable of two that are both of the top level.
fn chooses_between_files(Analysis { program, bindings, .. }: Analysis) -> bool {
    let chooses = |node: NodeId| {
        let lookup = bindings.lookup(node);
        let is_elsewhere = |var: VarId| {
            program.file_at(bindings.scopes[var].name.start)
                != program.file_at(program[node].span.start)
        };
        lookup.maybes.iter().any(|&var| bindings.scopes[var].origin == Origin::Defined(MAIN))
            && lookup.candidates().any(is_elsewhere)
    };
    program.files().len() > 1 && program.nodes.indices().any(chooses)
}

struct Rewritten<'t> {
    program: Program<'t>,
    bindings: Bindings,
    values: Values,
    /// The names of those that changed anything.
    passes: Vec<&'static str>,
}

impl<'t> Rewritten<'t> {
    fn analysis(&self, original: Analysis) -> Analysis<'_, 't> {
        let Self { program, bindings, values, .. } = self;
        Analysis { program, bindings, values, exposure: original.exposure }
    }
}

/// Runs the passes in order. There is no result if none of them has anything to change.
fn rewrite<'t>(passes: &[Pass], original: Analysis<'_, 't>) -> Option<Rewritten<'t>> {
    let size = original.program.nodes.len() + original.program.text.len() / BYTES_PER_NODE;
    let budget = MOST_GROWTH * size + SPARE_NODES;

    let mut latest: Option<Rewritten> = None;
    for pass in passes {
        for _ in 0..pass.rounds {
            let analysis = latest.as_ref().map_or(original, |latest| latest.analysis(original));
            let Some(program) = (pass.run)(&Facts::new(analysis, budget)) else { break };

            // The old program goes before the new one is analysed, to save memory.
            let mut passes = latest.take().map(|old| old.passes).unwrap_or_default();
            if !passes.contains(&pass.name) {
                passes.push(pass.name);
            }
            let bindings = resolve::resolve(&program, Surroundings::Closed).ok()?;
            let values = values::infer(&program, &bindings, original.exposure);
            latest = Some(Rewritten { program, bindings, values, passes });
        }
    }
    latest
}
