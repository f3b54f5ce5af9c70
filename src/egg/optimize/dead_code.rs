//! Drops what the other passes have left without a use: functions, variables and parameters.
//!
//! A variable is *live* if a read of it has to stay. A read does not, if all that it does is to help
//! make an *inert* value, one that can neither fail nor run code, for a variable that is not live.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::Facts;
use super::copier::{Changes, Copier, copy_program};
use crate::egg::forms::{Form, FunctionId, NodeId, Program};
use crate::egg::resolve::{Origin, VarId};
use crate::egg::tables::Groups;

struct Pruning<'a, 't> {
    facts: &'a Facts<'a, 't>,
    /// Each inert value that could go, and the variable that it is for.
    targets: FxHashMap<NodeId, VarId>,
    is_live: IndexVec<VarId, bool>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let bindings = facts.bindings;
    let mut targets = FxHashMap::default();
    let mut is_live: IndexVec<VarId, bool> = index_vec![true; bindings.scopes.variables.len()];
    let mut consider = |var: VarId, values: Vec<NodeId>| {
        if facts.is_plain[var] && values.iter().all(|&value| is_inert(facts, value)) {
            targets.extend(values.into_iter().map(|value| (value, var)));
            is_live[var] = false;
        }
    };
    for (var, variable) in bindings.scopes.variables.iter_enumerated() {
        let writes = bindings.writes[var].iter();
        if matches!(variable.origin, Origin::Defined(_))
            && !facts.is_exported(var)
            && writes.clone().all(|&write| facts.is_statement(write))
        {
            consider(var, writes.map(|&write| write - 1).collect());
        }
    }
    for it in facts.definitions().filter(|it| !facts.is_exported(it.var)) {
        let calls = bindings.reads[it.var].iter().map(|&read| facts.proper_call(read, it.function));
        let Some(calls) = calls.collect::<Option<Vec<_>>>() else { continue };
        for (index, var) in facts.parameters(it.function).enumerate() {
            if bindings.writes[var].is_empty() {
                consider(var, calls.iter().map(|(_, args)| args[index]).collect());
            }
        }
    }
    spread_life(facts, &targets, &mut is_live);
    let has_changes = targets.values().any(|&var| !is_live[var]);
    has_changes.then(|| copy_program(facts, |_| Pruning { facts, targets, is_live }))?
}

fn is_inert(facts: &Facts, node: NodeId) -> bool {
    match facts.program[node].form {
        Form::Number | Form::String | Form::Boolean(_) | Form::Count(_) | Form::Fun(_) => true,
        Form::Word(_) => facts.bindings.lookup(node).sure.is_some(),
        _ => false,
    }
}

/// Makes live whatever is read outside the values of variables that are not.
fn spread_life(
    facts: &Facts,
    targets: &FxHashMap<NodeId, VarId>,
    is_live: &mut IndexVec<VarId, bool>,
) {
    let Facts { program, bindings, .. } = *facts;
    let mut values: Vec<_> = targets.iter().map(|(&value, &var)| (var, value)).collect();
    values.sort_unstable();
    let values = Groups::new(is_live.len(), values);
    // A value stays once its variable is live and its parent stays.
    let mut is_reached: IndexVec<NodeId, bool> = index_vec![false; program.nodes.len()];
    let mut staying = vec![program.nodes.last_idx()];
    while let Some(node) = staying.pop() {
        if let Some(var) = bindings.variable_read(program, node)
            && !std::mem::replace(&mut is_live[var], true)
        {
            staying.extend(values[var].iter().filter(|&&value| is_reached[value]));
        }
        for child in program.children_backwards(node) {
            is_reached[child] = true;
            let may_go =
                is_inert(facts, child) && targets.get(&child).is_some_and(|&it| !is_live[it]);
            staying.extend((!may_go).then_some(child));
        }
    }
}

impl Pruning<'_, '_> {
    fn goes(&self, value: NodeId) -> bool {
        self.targets.get(&value).is_some_and(|&var| !self.is_live[var])
    }

    fn live_parameters(&self, function: FunctionId) -> impl Iterator<Item = VarId> {
        self.facts.parameters(function).filter(|&var| self.is_live[var])
    }
}

impl Changes for Pruning<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let (program, span) = (self.facts.program, self.facts.program[node].span);
        match program[node].form {
            Form::Define { value, .. } | Form::Set { value, .. } if self.goes(value) => {
                copier.nothing(node);
            }
            Form::Fun(function) => {
                let parameters =
                    self.live_parameters(function).map(|var| copier.name(var)).collect();
                copier.function(span, parameters, |copier| copier.copy(self, node - 1));
            }
            Form::Call { callee, args } => {
                copier.copy(self, callee);
                let args = program.list(args).iter().filter(|&&arg| !self.goes(arg));
                copier.call(span, |copier| args.for_each(|&arg| copier.copy(self, arg)));
            }
            _ => copier.copy_plainly(self, node),
        }
    }
}
