//! What a pass knows about the program, and the questions that several passes ask.

use index_vec::IndexVec;

use crate::compiler::egg::Analysis;
use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::forms::{Extent, Form, FunctionId, NodeId, Program, Usage};
use crate::compiler::egg::resolve::{Bindings, VarId};
use crate::compiler::egg::values::Values;

pub struct Facts<'a, 't> {
    pub program: &'a Program<'t>,
    pub bindings: &'a Bindings,
    pub values: &'a Values,
    exposure: Exposure,
    /// How many nodes the new program may have.
    pub budget: usize,
    /// See [`Bindings::outermost_namesakes`].
    pub outermost_namesakes: IndexVec<VarId, VarId>,
    /// A variable is *plain* if every word that may mean it surely does. Only such variables can be
    /// renamed by themselves, or moved.
    pub is_plain: IndexVec<VarId, bool>,
}

/// A `define(name, fun(…))` that is a statement, and the only write of a plain variable.
#[derive(Clone, Copy)]
pub struct Definition {
    pub var: VarId,
    pub define: NodeId,
    pub function: FunctionId,
}

impl<'a, 't> Facts<'a, 't> {
    pub fn new(
        Analysis { program, bindings, values, exposure }: Analysis<'a, 't>,
        budget: usize,
    ) -> Self {
        let outermost_namesakes = bindings.outermost_namesakes(program);
        let mut is_plain: IndexVec<VarId, bool> =
            bindings.traits.iter().map(|traits| !traits.is_maybe_bound).collect();
        for (var, &outermost) in outermost_namesakes.iter_enumerated() {
            if var != outermost {
                is_plain[var] = false;
                is_plain[outermost] = false;
            }
        }
        Self { program, bindings, values, exposure, budget, outermost_namesakes, is_plain }
    }

    /// How many nodes a pass may add by choice. The last third of the budget is for cycles of tail
    /// calls, and for costs that a pass has misjudged.
    pub fn room(&self) -> usize {
        (self.budget / 3 * 2).saturating_sub(self.program.nodes.len())
    }

    /// The plain variable that a word reads.
    pub fn variable(&self, node: NodeId) -> Option<VarId> {
        self.bindings.variable_read(self.program, node).filter(|&var| self.is_plain[var])
    }

    pub fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.bindings.scopes.variables.indices().filter_map(|var| self.definition_of(var))
    }

    pub fn definition_of(&self, var: VarId) -> Option<Definition> {
        let function = self.bindings.known_function(self.program, var)?;
        let define = self.bindings.writes[var][0];
        (self.is_plain[var] && self.is_statement(define)).then_some(Definition {
            var,
            define,
            function,
        })
    }

    /// The arguments of the call that a word is the operator of, if they are as many as `function` takes.
    pub fn proper_call(&self, word: NodeId, function: FunctionId) -> Option<&'a [NodeId]> {
        let (_, args) = self.program.call_of(word)?;
        (args.len() == self.program.parameters(function).len()).then_some(args)
    }

    pub fn extent(&self, function: FunctionId) -> Extent {
        self.program.function_extent(function)
    }

    /// In nodes.
    pub fn size(&self, function: FunctionId) -> usize {
        self.program.size(self.program.functions[function].node)
    }

    pub fn parameters(&self, function: FunctionId) -> impl Iterator<Item = VarId> + Clone + use<> {
        self.bindings.parameters(self.program, function)
    }

    /// Whether a `fun` inside this function is called from elsewhere, as the one in
    /// `fun(a, b, fun(pick, if(pick, a, b)))` is. V8 makes a call fast if it always meets the same `fun`,
    /// and each copy would count as another.
    pub fn has_shared_closure(&self, function: FunctionId) -> bool {
        let extent = self.extent(function);
        self.program.nodes_in(self.program.body(function)).any(|node| {
            let Form::Fun(inner) = self.program[node].form else { return false };
            let uses = &self.values.functions[inner];
            uses.escapes()
                || uses.is_sent_to
                || uses.callers.iter().any(|&call| !extent.contains(call))
        })
    }

    pub fn is_exported(&self, var: VarId) -> bool {
        self.exposure.exports(self.program, &self.bindings.scopes[var])
    }

    /// Whether nothing uses the node's value.
    pub fn is_statement(&self, node: NodeId) -> bool {
        self.program[node].usage == Usage::Discarded
    }
}
