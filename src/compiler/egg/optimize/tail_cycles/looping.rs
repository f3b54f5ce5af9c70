//! Makes a `while` of a member that only tests and calls itself again, so that it can be inlined.
//!
//! ```text
//! fun(n, if(>(n, 9), skip(-(n, 10)), other(n)))
//! fun(n, do(while(>(n, 9), define(n, -(n, 10))), other(n)))
//! ```

use rustc_hash::FxHashMap;

use super::{cycles, tail_callee};
use crate::compiler::egg::forms::{Form, FunctionId, NodeId, Program, Synthetic};
use crate::compiler::egg::optimize::Facts;
use crate::compiler::egg::optimize::copier::{Changes, Copier, copy_program};

struct Looping<'a, 't> {
    facts: &'a Facts<'a, 't>,
    /// The `if` that is a member's body, and the branch that is its call.
    calls: FxHashMap<NodeId, NodeId>,
}

pub fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let members = cycles(facts).into_iter().flatten();
    let calls: FxHashMap<_, _> =
        members.filter_map(|member| own_call(facts, member.function)).collect();
    if calls.is_empty() {
        return None;
    }
    copy_program(facts, |_| Looping { facts, calls })
}

/// The `if` that is a function's body, and the branch of it that calls the function again.
fn own_call(facts: &Facts, function: FunctionId) -> Option<(NodeId, NodeId)> {
    let Facts { program, bindings, .. } = *facts;
    let body = program.body(function);
    let Form::If { then, otherwise, .. } = program[body].form else { return None };
    let call = [then, otherwise]
        .into_iter()
        .find(|&branch| tail_callee(facts, branch) == Some(function))?;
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
            // The loop's test is `if(test, true, false)`, or the opposite.
            copier.copy(self, test);
            copier.literal(span, Synthetic::boolean(call == then));
            copier.literal(span, Synthetic::boolean(call != then));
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
        let mut changed: Vec<_> = parameters.zip(facts.program.arguments(call)).collect();
        changed.retain(|&(parameter, &arg)| facts.variable(arg) != Some(parameter));
        // The last one can go straight into place.
        let Some((last, &last_arg)) = changed.pop() else { return };

        let mut holders = Vec::new();
        for &(parameter, &arg) in &changed {
            let holder = copier.new_name_like(parameter);
            copier.copy(self, arg);
            copier.out.define(span, holder);
            holders.push((parameter, holder));
        }
        copier.copy(self, last_arg);
        copier.out.define(span, copier.name(last));
        for (parameter, holder) in holders {
            copier.out.word(span, holder.symbol);
            copier.out.define(span, copier.name(parameter));
        }
    }
}
