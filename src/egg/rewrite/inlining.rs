//! Puts a function's body in place of a call, if it is small or takes a callback.
//!
//! `f(a, b)` becomes `do(define(x, a), define(y, b), body)`, with new variables for all that `f` had.
//! A round inlines only functions that have nothing to inline themselves, and drops the definitions
//! that are then unused. A builtin that was passed as a callback becomes its operator.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::copier::{Changes, Copier, StandIn, copy_program, word};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Extent, Form, FunctionId, MAIN, NodeId, Program, Term};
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
    unused: FxHashSet<NodeId>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let (program, bindings) = (facts.program, facts.bindings);
    let candidates = candidates(facts);
    let sites: Vec<NodeId> = candidates.iter().map(|&(call, _)| call).collect();
    let mut room = facts.room;
    let mut is_affordable =
        |function| room.checked_sub(2 * facts.size(function)).map(|left| room = left).is_some();
    let calls: FxHashMap<_, _> = (candidates.into_iter())
        .filter(|&(_, function)| !facts.extent(function).has_any(&sites) && is_affordable(function))
        .collect();

    let is_inlined =
        |read: NodeId| program.call_of(read).is_some_and(|(call, _)| calls.contains_key(&call));
    let unused = facts.definitions().filter(|it| {
        let reads = || bindings.reads[it.var].iter().copied();
        let is_own = |read| facts.extent(it.function).contains(read);
        !facts.is_exported(it.var) && (reads().all(is_inlined) || reads().all(is_own))
    });
    let unused: FxHashSet<_> = unused.map(|it| it.define).collect();
    let operators = operators(facts);
    let has_changes = !calls.is_empty() || !unused.is_empty() || !operators.is_empty();
    has_changes.then(|| copy_program(facts, |_| Inlining { facts, calls, operators, unused }))
}

/// The calls that could be inlined, in order.
fn candidates(facts: &Facts) -> Vec<(NodeId, FunctionId)> {
    let Facts { program, bindings, values, .. } = *facts;
    let is_tangled =
        |&node: &NodeId| bindings.lookup(node).candidates().any(|var| !facts.is_plain[var]);
    let tangled: Vec<NodeId> = program.nodes.indices().filter(is_tangled).collect();
    let reach = bindings.reach(program, Some(MAIN));
    let can_move: IndexVec<FunctionId, bool> = (program.functions.indices())
        .map(|it| {
            !facts.extent(it).has_any(&tangled)
                && !values.functions[it].callers.iter().any(|&call| facts.extent(it).contains(call))
        })
        .collect();
    let mut is_in_loop: IndexVec<NodeId, bool> = index_vec![false; program.nodes.len()];
    for (id, node) in program.nodes.iter_enumerated().rev() {
        is_in_loop[id] = match program[node.parent].form {
            Form::While { .. } => true,
            Form::Fun(_) => false,
            _ => is_in_loop[node.parent],
        };
    }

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
        Thing::Builtin(builtin)
            if facts.is_word(node) && bindings.builtin(program, node).is_none() =>
        {
            program
                .call_of(node)
                .and(facts.variable(node))
                .and(holder(builtin))
                .map(|var| (node, var))
        }
        _ => None,
    };
    program.nodes.indices().filter_map(operator).collect()
}

impl Changes for Inlining<'_, '_> {
    fn replace(&self, copier: &mut Copier, node: NodeId) -> Option<Term> {
        let span = self.facts.program[node].span;
        match self.facts.program[node].form {
            Form::Word(_) => {
                self.operators.get(&node).map(|&var| word(copier.name(var).symbol, span))
            }
            Form::Define { .. } => self.unused.contains(&node).then(|| Term::Do(span, Vec::new())),
            Form::Call { .. } => {
                self.calls.get(&node).map(|&function| self.inline(copier, node, function))
            }
            _ => None,
        }
    }
}

impl Inlining<'_, '_> {
    fn inline(&self, copier: &mut Copier, call: NodeId, function: FunctionId) -> Term {
        let Facts { program, bindings, .. } = *self.facts;
        let (span, mut args) = (program[call].span, program.arguments(call).iter());
        let (mut steps, mut stand_ins) = (Vec::new(), Vec::new());
        for var in bindings.scopes.variables_of(function) {
            let arg = args.next();
            let stand_in =
                arg.and_then(|&arg| self.substitute(copier, var, arg, call)).unwrap_or_else(|| {
                    let name = copier.made_up(var);
                    steps.extend(arg.map(|&arg| {
                        Term::Define(program[arg].span, name, copier.copy(self, arg).into())
                    }));
                    StandIn::Symbol(name.symbol)
                });
            stand_ins.push((var, stand_in));
        }
        let mut body =
            copier.with(&stand_ins, |copier| copier.copy(self, program.functions[function].body));
        // An error in calling the result is reported at the operator, which has to stay in this place.
        if program.call_of(call).is_some() {
            let name = copier.made_up_as("callee", span);
            steps.push(Term::Define(span, name, body.into()));
            body = word(name.symbol, span);
        }
        steps.push(body);
        Term::Do(span, steps)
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
            Form::Number | Form::String | Form::Boolean(_) => {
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
