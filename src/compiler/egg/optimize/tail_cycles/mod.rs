//! Makes loops of mutual tail recursion.
//!
//! Functions that call each other in tail position form a *cycle*, and are its *members*:
//!
//! ```text
//! define(even?, fun(n, if(==(n, 0), true, odd?(-(n, 1))))),
//! define(odd?, fun(n, if(==(n, 0), false, even?(-(n, 1)))))
//! ```
//!
//! Lowering makes a loop only of a function that calls itself. Three passes get a cycle there.
//! `looping` rids a member of its own tail calls, `splicing` puts such members into the others, and
//! `dispatching` takes the rare cycle of which more than one member is left.

pub mod dispatching;
pub mod looping;
pub mod splicing;

use index_vec::{IndexVec, index_vec};

use super::{Definition, Facts};
use crate::compiler::egg::forms::{Form, FunctionId, NodeId, Usage};
use crate::compiler::egg::tables::{Groups, UnionFind};
use crate::compiler::source::sort_by_number;

#[derive(Clone, Copy)]
struct TailCall {
    caller: FunctionId,
    callee: FunctionId,
}

/// The groups of functions from one `do` whose tail calls go round in a cycle, each in order.
fn cycles(facts: &Facts) -> Vec<Vec<Definition>> {
    let count = facts.program.functions.len();
    let definitions = possible_members(facts);
    let calls = calls_between_neighbours(facts, &definitions);
    let is_member = on_cycles(count, &calls);

    let mut classes = UnionFind::new(count);
    for TailCall { caller, callee } in calls {
        if is_member[caller] && is_member[callee] {
            classes.union(caller, callee);
        }
    }
    let leaders = classes.leaders();

    let mut members: Vec<Definition> = definitions.into_iter().flatten().collect();
    members.retain(|member| is_member[member.function]);
    // The second sort brings each cycle together, and keeps its members in the order of the first.
    sort_by_number(&mut members, |member| member.define.index());
    sort_by_number(&mut members, |member| leaders[member.function].index());
    let cycles = members.chunk_by(|a, b| leaders[a.function] == leaders[b.function]);
    cycles.filter(|cycle| cycle.len() > 1).map(Vec::from).collect()
}

/// The functions that are defined by a step of a `do`, and have only plain variables.
fn possible_members(facts: &Facts) -> IndexVec<FunctionId, Option<Definition>> {
    let Facts { program, bindings, .. } = *facts;
    let mut definitions = index_vec![None; program.functions.len()];
    for definition in facts.definitions() {
        let parent = program[definition.define].parent;
        if matches!(program[parent].form, Form::Do(_))
            && bindings.scopes.variables_of(definition.function).all(|var| facts.is_plain[var])
        {
            definitions[definition.function] = Some(definition);
        }
    }
    definitions
}

/// The tail calls from one of those functions to another of the same `do`.
fn calls_between_neighbours(
    facts: &Facts,
    definitions: &IndexVec<FunctionId, Option<Definition>>,
) -> Vec<TailCall> {
    let program = facts.program;
    let mut calls = Vec::new();
    for (id, node) in program.nodes.iter_enumerated() {
        let caller = node.function;
        if let Some(callee) = tail_callee(facts, id)
            && callee != caller
            && let (Some(from), Some(to)) = (definitions[caller], definitions[callee])
            && program[from.define].parent == program[to.define].parent
        {
            calls.push(TailCall { caller, callee });
        }
    }
    calls
}

/// Strikes out each function that calls none of those that are left, and each that nothing calls.
fn on_cycles(count: usize, calls: &[TailCall]) -> IndexVec<FunctionId, bool> {
    let callers = Groups::new(count, calls.iter().map(|call| (call.callee, call.caller)).collect());
    let mut callees_left: IndexVec<FunctionId, usize> = index_vec![0; count];
    for call in calls {
        callees_left[call.caller] += 1;
    }
    let mut struck_out: Vec<FunctionId> =
        callees_left.indices().filter(|&function| callees_left[function] == 0).collect();
    while let Some(function) = struck_out.pop() {
        for &caller in &callers[function] {
            callees_left[caller] -= 1;
            if callees_left[caller] == 0 {
                struck_out.push(caller);
            }
        }
    }
    let is_left =
        |function: FunctionId| callees_left[function] > 0 && !callers[function].is_empty();
    callees_left.indices().map(is_left).collect()
}

/// The function that a node in tail position is sure to call, with the right number of arguments.
fn tail_callee(facts: &Facts, node: NodeId) -> Option<FunctionId> {
    let program = facts.program;
    let (Form::Call { callee, .. }, Usage::Returned) = (program[node].form, program[node].usage)
    else {
        return None;
    };
    let function = facts.bindings.known_function(program, facts.variable(callee)?)?;
    facts.proper_call(callee, function)?;
    Some(function)
}
