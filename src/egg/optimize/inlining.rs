//! Puts a function's body in place of a call, if it is small or takes a callback.
//!
//! `f(a, b)` becomes `do(define(x, a), define(y, b), body)`, with new variables for all that `f` had.
//! A round inlines only functions that have nothing to inline themselves. A builtin that was passed
//! as a callback becomes its operator.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::copier::{Changes, Copier, StandIn, copy_program};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Extent, Form, FunctionId, MAIN, NodeId, Program};
use crate::egg::resolve::VarId;
use crate::egg::values::{Kinds, Thing};

/// In nodes: of any function, and of one that takes or is a callback.
const LARGEST_PLAIN: usize = 40;
const LARGEST_HIGHER_ORDER: usize = 150;

/// A longer literal is given a variable, rather than being repeated.
const LONGEST_LITERAL: usize = 20;

struct Inlining<'a, 't> {
    facts: &'a Facts<'a, 't>,
    calls: FxHashMap<NodeId, FunctionId>,
    /// Words that are sure to be a builtin, with the variable that always holds that.
    operators: FxHashMap<NodeId, VarId>,
    /// The `define`s of the functions that nothing else mentions.
    unused: FxHashSet<NodeId>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let mut calls = candidates(facts);
    let sites: Vec<NodeId> = calls.iter().map(|&(call, _)| call).collect();
    calls.retain(|&(_, function)| !facts.extent(function).has_any(&sites));
    inline_calls(facts, calls)
}

/// Inlines as many of these calls as there is room for. They must not go round in a circle.
pub(super) fn inline_calls<'t>(
    facts: &Facts<'_, 't>,
    calls: Vec<(NodeId, FunctionId)>,
) -> Option<Program<'t>> {
    let (program, bindings, mut room) = (facts.program, facts.bindings, facts.room());
    let is_affordable = |&(call, function): &(NodeId, FunctionId)| {
        // A function that has no other use only moves.
        let var = program.children_backwards(call).last().and_then(|it| facts.variable(it));
        let moves = var.is_some_and(|var| {
            let is_dropped = bindings.known_function(program, var).is_some()
                && facts.is_statement(bindings.writes[var][0]);
            is_dropped && bindings.reads[var].len() == 1 && !facts.is_exported(var)
        });
        let cost =
            program.parameters(function).len() + if moves { 0 } else { 2 * facts.size(function) };
        room.checked_sub(cost).map(|left| room = left).is_some()
    };
    let calls: FxHashMap<_, _> = calls.into_iter().filter(is_affordable).collect();

    let is_inlined =
        |&read: &NodeId| program.call_of(read).is_some_and(|(call, _)| calls.contains_key(&call));
    let unused = (facts.definitions())
        .filter(|it| !facts.is_exported(it.var) && bindings.reads[it.var].iter().all(is_inlined));
    let unused: FxHashSet<_> = unused.map(|it| it.define).collect();
    let operators = operators(facts);
    let has_changes = !calls.is_empty() || !operators.is_empty();
    has_changes.then(|| copy_program(facts, |_| Inlining { facts, calls, operators, unused }))?
}

/// Whether each function has only plain variables, and does not call itself.
pub(super) fn movable(facts: &Facts) -> IndexVec<FunctionId, bool> {
    let Facts { program, bindings, values, .. } = *facts;
    let is_tangled =
        |&node: &NodeId| bindings.lookup(node).candidates().any(|var| !facts.is_plain[var]);
    let tangled: Vec<NodeId> = program.nodes.indices().filter(is_tangled).collect();
    let can_move = |function| {
        let (extent, callers) = (facts.extent(function), &values.functions[function].callers);
        !extent.has_any(&tangled) && !callers.iter().any(|&call| extent.contains(call))
    };
    program.functions.indices().map(can_move).collect()
}

/// The calls that could be inlined, in order.
fn candidates(facts: &Facts) -> Vec<(NodeId, FunctionId)> {
    let Facts { program, bindings, values, .. } = *facts;
    let reach = bindings.reach(program, Some(MAIN));
    let can_move = movable(facts);
    let is_in_loop = program.in_loops();

    let candidate = |call: NodeId| {
        let Form::Call { callee, args } = program[call].form else { return None };
        let (function, is_callback) = match program[callee].form {
            Form::Fun(function) => (function, true),
            Form::Word(_) => match bindings.known_function(program, facts.variable(callee)?) {
                Some(function) => (function, bindings.scopes[facts.variable(callee)?].is_made_up),
                // All closures of a function are alike if it uses no variables but the top level's.
                None => match values[callee].only_function()? {
                    Thing::Function(function) if reach[function] == function => (function, true),
                    _ => return None,
                },
            },
            _ => return None,
        };
        let args = program.list(args);
        let is_higher_order = is_callback
            || args.iter().any(|&arg| {
                values[arg].may_be(Kinds::FUNCTION) && !values[arg].may_be(Kinds::UNTRACKED)
            });
        let fits = facts.size(function) + args.len()
            <= if is_higher_order { LARGEST_HIGHER_ORDER } else { LARGEST_PLAIN };
        // Each call has its own variables, but the rounds of a loop share theirs, and a closure can tell.
        let is_shared = || {
            is_in_loop[call]
                && bindings
                    .scopes
                    .variables_of(function)
                    .any(|var| bindings.traits[var].is_captured)
        };
        let is_proper = args.len() == program.parameters(function).len()
            && !facts.extent(function).contains(call);
        (fits && is_proper && can_move[function] && !is_shared()).then_some((call, function))
    };
    program.nodes.indices().filter_map(candidate).collect()
}

fn operators(facts: &Facts) -> FxHashMap<NodeId, VarId> {
    let Facts { program, bindings, values, .. } = *facts;
    let holder = |builtin: Builtin| {
        let mut variables = bindings.scopes.top_variables().take(Builtin::ALL.len());
        variables.find(|&var| bindings.fixed_builtin(var) == Some(builtin) && facts.is_plain[var])
    };
    let operator = |node: NodeId| match values[node].only_function()? {
        Thing::Builtin(builtin) if bindings.builtin(node).is_none() => program
            .call_of(node)
            .and(facts.variable(node))
            .and(holder(builtin))
            .map(|var| (node, var)),
        _ => None,
    };
    program.nodes.indices().filter_map(operator).collect()
}

impl Changes for Inlining<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let span = self.facts.program[node].span;
        match self.facts.program[node].form {
            Form::Word(_) if let Some(&var) = self.operators.get(&node) => {
                copier.out.word(span, copier.name(var).symbol);
            }
            Form::Define { .. } if self.unused.contains(&node) => copier.nothing(node),
            Form::Call { .. } if let Some(&function) = self.calls.get(&node) => {
                copier.steps(span, |copier| self.inline(copier, node, function));
            }
            _ => copier.copy_plainly(self, node),
        }
    }
}

impl Inlining<'_, '_> {
    fn inline(&self, copier: &mut Copier, call: NodeId, function: FunctionId) {
        let Facts { program, bindings, .. } = *self.facts;
        let (span, mut args) = (program[call].span, program.arguments(call).iter());
        let mut stand_ins = Vec::new();
        for var in bindings.scopes.variables_of(function) {
            let arg = args.next();
            let stand_in =
                arg.and_then(|&arg| self.substitute(copier, var, arg, call)).unwrap_or_else(|| {
                    let name = copier.made_up(var);
                    if let Some(&arg) = arg {
                        copier.copy(self, arg);
                        copier.out.define(program[arg].span, name);
                    }
                    StandIn::Symbol(name.symbol)
                });
            stand_ins.push((var, stand_in));
        }
        copier.with(&stand_ins, |copier| copier.copy(self, program.functions[function].body));
        // An error in calling the result is reported at the operator, which has to stay in this place.
        if program.call_of(call).is_some() {
            let name = copier.made_up_as("callee", span);
            copier.out.define(span, name);
            copier.out.word(span, name.symbol);
        }
    }

    /// The argument itself, if it means the same wherever the parameter is read.
    fn substitute(
        &self,
        copier: &Copier,
        parameter: VarId,
        arg: NodeId,
        call: NodeId,
    ) -> Option<StandIn> {
        let Facts { program, bindings, .. } = *self.facts;
        if !bindings.writes[parameter].is_empty() {
            return None;
        }
        match program[arg].form {
            Form::Number | Form::String | Form::Boolean(_) | Form::Count(_) => {
                let is_called =
                    bindings.reads[parameter].iter().any(|&read| program.call_of(read).is_some());
                (program.source_of(arg).len() <= LONGEST_LITERAL && !is_called)
                    .then_some(StandIn::Literal(arg))
            }
            Form::Word(_) => {
                let var = self.facts.variable(arg)?;
                let stays_during_call = !bindings.traits[var].is_set_by_closure
                    && !Extent { first: arg, last: call }.has_any(&bindings.writes[var]);
                let stays = bindings.is_constant(var)
                    || (stays_during_call && !bindings.traits[parameter].is_captured);
                stays.then(|| copier.stand_ins[var])
            }
            _ => None,
        }
    }
}
