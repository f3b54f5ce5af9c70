//! Makes a `while` of a member that only tests and calls itself again.

use rustc_hash::FxHashMap;

use super::{circles, tail_callee};
use crate::egg::forms::{Form, FunctionId, NodeId, Program};
use crate::egg::optimize::Facts;
use crate::egg::optimize::copier::{Changes, Copier, copy_program};

struct Looping<'a, 't> {
    facts: &'a Facts<'a, 't>,
    /// The `if` that is a member's body, and the branch that is its call.
    calls: FxHashMap<NodeId, NodeId>,
}

pub fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let members = circles(facts).into_iter().flatten();
    let calls: FxHashMap<_, _> = members.filter_map(|it| own_call(facts, it.function)).collect();
    (!calls.is_empty()).then(|| copy_program(facts, |_| Looping { facts, calls }))?
}

fn own_call(facts: &Facts, function: FunctionId) -> Option<(NodeId, NodeId)> {
    let Facts { program, bindings, .. } = *facts;
    let body = program.functions[function].body;
    let Form::If { then, otherwise, .. } = program[body].form else { return None };
    let call =
        [then, otherwise].into_iter().find(|&it| tail_callee(facts, it) == Some(function))?;
    // The rounds of a loop share their variables.
    let is_steady = |var| bindings.writes[var].is_empty() && !bindings.traits[var].is_captured;
    bindings.scopes.variables_of(function).all(is_steady).then_some((body, call))
}

impl Changes for Looping<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let span = self.facts.program[node].span;
        let (Form::If { test, then, otherwise }, Some(&call)) =
            (self.facts.program[node].form, self.calls.get(&node))
        else {
            return copier.copy_plainly(self, node);
        };
        copier.steps(span, |copier| {
            copier.copy(self, test);
            copier.out.leaf(span, Form::Boolean(call == then));
            copier.out.leaf(span, Form::Boolean(call != then));
            copier.out.branch(span);
            copier.steps(span, |copier| self.pass_arguments(copier, call));
            copier.out.repeat(span);
            copier.copy(self, if call == then { otherwise } else { then });
        });
    }
}

impl Looping<'_, '_> {
    /// Every argument is worked out before any parameter changes.
    fn pass_arguments(&self, copier: &mut Copier, call: NodeId) {
        let (facts, span) = (self.facts, self.facts.program[call].span);
        let parameters = facts.parameters(facts.program[call].function);
        let mut changed: Vec<_> = (parameters.zip(facts.program.arguments(call)))
            .filter(|&(var, &arg)| facts.variable(arg) != Some(var))
            .map(|(var, &arg)| (var, arg, copier.made_up(var)))
            .collect();
        let Some((last, last_arg, _)) = changed.pop() else { return };
        for &(_, arg, holder) in &changed {
            copier.copy(self, arg);
            copier.out.define(span, holder);
        }
        copier.copy(self, last_arg);
        copier.out.define(span, copier.name(last));
        for (var, _, holder) in changed {
            copier.out.word(span, holder.symbol);
            copier.out.define(span, copier.name(var));
        }
    }
}
