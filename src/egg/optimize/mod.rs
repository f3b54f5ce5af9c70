//! `-O`: rewrites Egg as other Egg that does the same and runs faster.
//!
//! A *pass* reads an analysed program and writes a new one, which is then analysed afresh. So no pass
//! keeps any table up to date, and lowering need not know that any has run. Every node keeps its
//! place in the source, and with that an error keeps its position.

mod copier;
mod dead_code;
mod inlining;
mod scalar_replacement;
mod specialization;
mod tail_cycles;

use index_vec::IndexVec;

use crate::egg::exposure::Exposure;
use crate::egg::forms::{Extent, Form, FunctionId, NodeId, Program, Usage};
use crate::egg::resolve::{self, Bindings, Surroundings, VarId};
use crate::egg::values::{self, Values};
use crate::js::HostModule;

/// Returns the new program, if there is anything to change.
type Pass = for<'t> fn(&Facts<'_, 't>) -> Option<Program<'t>>;

/// Passes, each with its name and how often it may run in a row. Fixed numbers keep the time linear.
type Plan = &'static [(&'static str, Pass, usize)];

/// If all passes together make too much code, mutual tail calls still have to become a loop.
pub const PLANS: [Plan; 2] = [ALL, &[DISPATCHING]];

const DISPATCHING: (&str, Pass, usize) = ("dispatching", tail_cycles::dispatching::pass, 1);

const ALL: Plan = &[
    ("looping", tail_cycles::looping::pass, 1),
    ("splicing", tail_cycles::splicing::pass, 4),
    DISPATCHING,
    ("copying", specialization::pass, 3),
    ("inlining", inlining::pass, 8),
    ("unpacking", scalar_replacement::pass, 2),
    ("pruning", dead_code::pass, 1),
];

/// How large the output may be, given the default's size.
pub fn most_bytes(default: usize) -> usize {
    3 * default + 2000
}

/// The size that the program may grow to, in all passes together. A size counts nodes, and one more
/// for every [`BYTES_PER_NODE`] of an atom.
fn budget(original: &Program) -> usize {
    3 * (original.nodes.len() + original.text.len() / BYTES_PER_NODE) + 450
}

const BYTES_PER_NODE: usize = 64;

pub struct Rewritten<'t> {
    pub program: Program<'t>,
    pub bindings: Bindings,
    pub values: Values,
    /// The names of those that changed anything.
    pub passes: Vec<&'static str>,
}

pub fn rewrite<'t>(
    plan: Plan,
    program: &Program<'t>,
    bindings: &Bindings,
    values: &Values,
    imports: &[HostModule],
    exposure: Exposure,
) -> Option<Rewritten<'t>> {
    let budget = budget(program);
    let mut latest: Option<Rewritten> = None;
    for &(name, pass, rounds) in plan {
        for _ in 0..rounds {
            let (program, bindings, values) = latest
                .as_ref()
                .map_or((program, bindings, values), |it| (&it.program, &it.bindings, &it.values));
            let Some(program) = pass(&Facts::new(program, bindings, values, exposure, budget))
            else {
                break;
            };
            let mut passes = latest.take().map(|it| it.passes).unwrap_or_default();
            passes.extend((!passes.contains(&name)).then_some(name));
            let bindings = resolve::resolve(&program, Surroundings::Closed(imports)).ok()?;
            let values = values::infer(&program, &bindings, imports, exposure);
            latest = Some(Rewritten { program, bindings, values, passes });
        }
    }
    latest
}

/// What a pass knows about the program.
pub struct Facts<'a, 't> {
    program: &'a Program<'t>,
    bindings: &'a Bindings,
    values: &'a Values,
    exposure: Exposure,
    budget: usize,
    kin: IndexVec<VarId, VarId>,
    /// A variable is *plain* if every word that may mean it surely does. Only such variables can be
    /// renamed by themselves, or moved.
    is_plain: IndexVec<VarId, bool>,
}

impl<'a, 't> Facts<'a, 't> {
    fn new(
        program: &'a Program<'t>,
        bindings: &'a Bindings,
        values: &'a Values,
        exposure: Exposure,
        budget: usize,
    ) -> Self {
        let kin = bindings.kin();
        let mut is_plain: IndexVec<VarId, bool> =
            bindings.traits.iter().map(|traits| !traits.is_doubted).collect();
        for (var, &head) in kin.iter_enumerated().filter(|&(var, &head)| var != head) {
            (is_plain[var], is_plain[head]) = (false, false);
        }
        Self { program, bindings, values, exposure, budget, kin, is_plain }
    }

    /// How many nodes a pass may add by choice. The last third is for circles, and for misjudgement.
    fn room(&self) -> usize {
        (self.budget / 3 * 2).saturating_sub(self.program.nodes.len())
    }

    /// The plain variable that a word reads.
    fn variable(&self, node: NodeId) -> Option<VarId> {
        self.bindings.variable_read(self.program, node).filter(|&var| self.is_plain[var])
    }

    /// Each `define(name, fun(…))` that is a statement, and the only write of a plain variable.
    fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.bindings.scopes.variables.indices().filter_map(|var| {
            let function =
                self.bindings.known_function(self.program, var).filter(|_| self.is_plain[var])?;
            let define = self.bindings.writes[var][0];
            self.is_statement(define).then_some(Definition { var, define, function })
        })
    }

    /// The call that a word is the operator of, if it gives `function` the right number of arguments.
    fn proper_call(&self, word: NodeId, function: FunctionId) -> Option<(NodeId, &'a [NodeId])> {
        self.program
            .call_of(word)
            .filter(|(_, args)| args.len() == self.program.parameters(function).len())
    }

    fn extent(&self, function: FunctionId) -> Extent {
        self.program.extent(self.program.functions[function].node)
    }

    fn size(&self, function: FunctionId) -> usize {
        self.program.size(self.program.functions[function].node)
    }

    fn parameters(&self, function: FunctionId) -> impl Iterator<Item = VarId> + Clone + use<> {
        self.bindings.scopes.variables_of(function).take(self.program.parameters(function).len())
    }

    fn is_exported(&self, var: VarId) -> bool {
        self.exposure.exports(&self.bindings.scopes[var])
    }

    fn is_statement(&self, node: NodeId) -> bool {
        self.program[node].usage == Usage::Discarded
    }

    fn is_word(&self, node: NodeId) -> bool {
        matches!(self.program[node].form, Form::Word(_))
    }
}

#[derive(Clone, Copy)]
struct Definition {
    var: VarId,
    define: NodeId,
    function: FunctionId,
}
