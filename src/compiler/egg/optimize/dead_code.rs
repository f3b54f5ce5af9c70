//! Drops what the other passes have left without a use: functions, variables and parameters. This is
//! dead code elimination, by marking what is live and sweeping the rest.
//!
//! ```text
//! define(add, fun(a, b, +(a, b))),
//! define(sum, fun(f, n, … sum(f, -(n, 1)) …)),    →    define(sum, fun(n, … sum(-(n, 1)) …)),
//! sum(add, 9)                                          sum(9)
//! ```
//!
//! Here `f` has been inlined, and is now only passed on. A value is *inert* if it can neither fail
//! nor run code. It goes if the variable that it is for is not *live*, and a variable is live if any
//! read of it stays.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::copier::{Changes, Copier, copy_program};
use super::{Definition, Facts};
use crate::compiler::egg::forms::{Form, NodeId, Program};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::egg::tables::Groups;

struct Liveness<'a, 't> {
    facts: &'a Facts<'a, 't>,
    /// Each inert value that could go, and the variable that it is for.
    targets: FxHashMap<NodeId, VarId>,
    is_live: IndexVec<VarId, bool>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let is_live = index_vec![true; facts.bindings.scopes.variables.len()];
    let mut liveness = Liveness { facts, targets: FxHashMap::default(), is_live };
    for var in facts.bindings.scopes.variables.indices() {
        liveness.presume_variable_dead(var);
    }
    for definition in facts.definitions() {
        liveness.presume_parameters_dead(definition);
    }
    liveness.mark();

    if liveness.targets.values().all(|&var| liveness.is_live[var]) {
        return None;
    }
    copy_program(facts, |_| liveness)
}

impl Liveness<'_, '_> {
    fn presume_variable_dead(&mut self, var: VarId) {
        let facts = self.facts;
        let writes = &facts.bindings.writes[var];
        if matches!(facts.bindings.scopes[var].origin, Origin::Defined(_))
            && !facts.is_exported(var)
            && writes.iter().all(|&write| facts.is_statement(write))
        {
            self.presume_dead(
                var,
                writes.iter().map(|&write| facts.program.written_value(write)).collect(),
            );
        }
    }

    /// A function can lose a parameter only if we see all of its calls.
    fn presume_parameters_dead(&mut self, Definition { var, function, .. }: Definition) {
        let facts = self.facts;
        if facts.is_exported(var) {
            return;
        }
        let mut calls = Vec::new();
        for &read in &facts.bindings.reads[var] {
            let Some(args) = facts.proper_call(read, function) else { return };
            calls.push(args);
        }
        for (index, parameter) in facts.parameters(function).enumerate() {
            if facts.bindings.writes[parameter].is_empty() {
                self.presume_dead(parameter, calls.iter().map(|args| args[index]).collect());
            }
        }
    }

    /// Takes a variable for dead until a read proves otherwise, if all of its `values` could go with it.
    fn presume_dead(&mut self, var: VarId, values: Vec<NodeId>) {
        if self.facts.is_plain[var] && values.iter().all(|&value| self.is_inert(value)) {
            self.targets.extend(values.into_iter().map(|value| (value, var)));
            self.is_live[var] = false;
        }
    }

    fn is_inert(&self, node: NodeId) -> bool {
        match self.facts.program[node].form {
            Form::Literal(_) | Form::Fun(_) => true,
            Form::Word(_) => self.facts.bindings.lookup(node).sure.is_some(),
            _ => false,
        }
    }

    /// Walks all that stays, from the root, and makes live whatever is read there.
    fn mark(&mut self) {
        let Facts { program, bindings, .. } = *self.facts;
        let mut values: Vec<_> = self.targets.iter().map(|(&value, &var)| (var, value)).collect();
        values.sort_unstable();
        let values = Groups::new(self.is_live.len(), values);

        // A value stays once its parent stays and its variable is live, in whichever order.
        let mut has_staying_parent: IndexVec<NodeId, bool> = index_vec![false; program.nodes.len()];
        let mut staying = vec![program.root()];
        while let Some(node) = staying.pop() {
            if let Some(var) = bindings.variable_read(program, node)
                && !self.is_live[var]
            {
                self.is_live[var] = true;
                staying.extend(values[var].iter().filter(|&&value| has_staying_parent[value]));
            }
            for child in program.children_backwards(node) {
                has_staying_parent[child] = true;
                if !self.goes(child) {
                    staying.push(child);
                }
            }
        }
    }

    fn goes(&self, value: NodeId) -> bool {
        self.targets.get(&value).is_some_and(|&var| !self.is_live[var])
    }
}

impl Changes for Liveness<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let program = self.facts.program;
        let span = program[node].span;
        match program[node].form {
            Form::Define { value, .. } | Form::Set { value, .. } if self.goes(value) => {
                copier.nothing(node);
            }
            Form::Fun(function) => {
                let live = self.facts.parameters(function).filter(|&var| self.is_live[var]);
                let names = live.map(|var| copier.name(var)).collect();
                copier.function(span, names, |copier| copier.copy(self, program.body(function)));
            }
            Form::Call { callee, args } => {
                copier.copy(self, callee);
                copier.call(span, |copier| {
                    for &arg in program.list(args) {
                        if !self.goes(arg) {
                            copier.copy(self, arg);
                        }
                    }
                });
            }
            _ => copier.copy_plainly(self, node),
        }
    }
}
