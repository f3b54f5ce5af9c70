//! The earliest moment at which each closure can run.
//!
//! A closure may use a variable that is defined after it, and ordinary programs do so all the time:
//!
//! ```text
//! do(define(area, fun(r, *(pi, *(r, r)))),
//!    print("working"),
//!    define(pi, 3),
//!    area(2))
//! ```
//!
//! `pi` is surely bound inside `area`, because two things must happen before `area` can run.
//! Something has to get hold of it: until its name is read, or a closure that mentions the name is
//! itself within reach, it is *asleep*. And after that, some node has to hand control to other
//! code.

use index_vec::{IndexVec, index_vec};

use super::{Certainty, Origin, Scopes, Timeline, VarId};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, Function, FunctionId, NodeId, Program, Usage};
use crate::compiler::egg::tables::Groups;

/// For each function, a node of its parent before which it cannot be called.
pub fn earliest_runs(
    program: &Program,
    scopes: &Scopes,
    timeline: &Timeline,
) -> IndexVec<FunctionId, NodeId> {
    let wakings = Waking::times(program, scopes);
    let interruptions = interruptions(program, scopes, timeline);
    let earliest = |(id, function): (FunctionId, &Function)| {
        let end = program.functions[function.parent].node;
        let awake = wakings[id].unwrap_or(end).max(function.node);
        let interruptions = &interruptions[function.parent];
        interruptions
            .get(interruptions.partition_point(|&node| node < awake))
            .copied()
            .unwrap_or(end)
    };
    program.functions.iter_enumerated().map(earliest).collect()
}

/// For each function, the nodes after which evaluation may not simply go on to the next: those
/// that can call, loop back or throw. A throw counts, since the host can catch it and call again.
fn interruptions(
    program: &Program,
    scopes: &Scopes,
    timeline: &Timeline,
) -> Groups<FunctionId, NodeId> {
    let is_array_set = program.writes.iter().any(|&write| match program[write].form {
        Form::Set { name, .. } => program.spelling(name.symbol) == "array",
        _ => false,
    });
    let origin = |word| scopes.innermost(word).map(|var| scopes[var].origin);

    let goes_on = |id: NodeId| match program[id].form {
        Form::Literal(_) | Form::Fun(_) => true,
        Form::Do(_) | Form::If { .. } | Form::Define { .. } => true,
        Form::While { .. } | Form::Set { .. } | Form::Malformed { .. } => false,
        Form::Word(_) => scopes.innermost(id).is_some_and(|var| match scopes[var].origin {
            Origin::Defined(owner) => {
                owner == program[id].function && timeline.at(var, id) == Certainty::Surely
            }
            _ => true,
        }),
        // Every other builtin can run code through a coercion or a getter.
        Form::Call { callee, .. } => {
            matches!(program[callee].form, Form::Word(_))
                && origin(callee) == Some(Origin::Builtin(Builtin::Array))
                && !is_array_set
        }
    };
    // An operator that is no function throws before the arguments run.
    let is_interruption =
        |id: NodeId| !goes_on(id) || program.call_of(id).is_some_and(|(call, _)| !goes_on(call));
    let nodes = program.nodes.indices().filter(|&id| is_interruption(id));
    Groups::new(program.functions.len(), nodes.map(|id| (program[id].function, id)).collect())
}

/// Each closure, with each variable of its parent that it may read.
fn mentions(program: &Program, scopes: &Scopes) -> Vec<(FunctionId, VarId)> {
    let mut mentions = Vec::new();
    let mut last_mentioned_by: IndexVec<VarId, _> = index_vec![None; scopes.variables.len()];
    for word in program.nodes.indices().filter(|&id| matches!(program[id].form, Form::Word(_))) {
        for (var, closure) in scopes.outward_from(program, word) {
            let Some(closure) = closure else { continue };
            // An earlier word of this closure has gone the rest of the way.
            if last_mentioned_by[var] == Some(closure) {
                break;
            }
            last_mentioned_by[var] = Some(closure);
            mentions.push((closure, var));
        }
    }
    mentions
}

struct Waking {
    /// The closures that only a read of the variable can get hold of.
    sleepers: Groups<VarId, FunctionId>,
    /// The variables of its parent that each closure may read.
    mentions: Groups<FunctionId, VarId>,
    was_read: IndexVec<VarId, bool>,
    times: IndexVec<FunctionId, Option<NodeId>>,
}

impl Waking {
    /// For each function, the first node of its parent at which it is within reach, if any.
    fn times(program: &Program, scopes: &Scopes) -> IndexVec<FunctionId, Option<NodeId>> {
        let sleeps_in = |fun: NodeId| {
            let parent = program[fun].parent;
            let is_define = matches!(program[parent].form, Form::Define { .. });
            if is_define && program[parent].usage == Usage::Discarded {
                scopes.innermost(parent)
            } else {
                None
            }
        };
        let functions = program.functions.iter_enumerated();
        let sleepers = functions.filter_map(|(id, function)| Some((sleeps_in(function.node)?, id)));
        let mut waking = Self {
            sleepers: Groups::new(scopes.variables.len(), sleepers.collect()),
            mentions: Groups::new(program.functions.len(), mentions(program, scopes)),
            was_read: index_vec![false; scopes.variables.len()],
            times: index_vec![None; program.functions.len()],
        };

        let mut woken = Vec::new();
        for (id, node) in program.nodes.iter_enumerated() {
            match (node.form, scopes.innermost(id)) {
                (Form::Fun(function), _) if sleeps_in(id).is_none() => woken.push(function),
                (Form::Word(_), Some(var))
                    if scopes[var].origin.function() == Some(node.function) =>
                {
                    waking.read(var, &mut woken);
                }
                _ => {}
            }
            while let Some(function) = woken.pop() {
                waking.times[function] = Some(id);
                for index in 0..waking.mentions[function].len() {
                    waking.read(waking.mentions[function][index], &mut woken);
                }
            }
        }
        waking.times
    }

    fn read(&mut self, var: VarId, woken: &mut Vec<FunctionId>) {
        if !self.was_read[var] {
            self.was_read[var] = true;
            woken.extend(&self.sleepers[var]);
        }
    }
}
