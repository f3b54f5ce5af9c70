//! Functions that call each other in tail position form a *circle*, and are its *members*:
//!
//! ```text
//! define(even?, fun(n, if(==(n, 0), true, odd?(-(n, 1))))),
//! define(odd?, fun(n, if(==(n, 0), false, even?(-(n, 1)))))
//! ```
//!
//! Lowering makes a loop only of a function that calls itself. Three passes get a circle there.
//! `looping` rids a member of its own tail calls, `splicing` puts such members into the others, and
//! `dispatching` takes the rare circle of which more than one member is left.

pub mod dispatching;
pub mod looping;
pub mod splicing;

use index_vec::{IndexVec, index_vec};

use super::{Definition, Facts};
use crate::egg::forms::{Form, FunctionId, NodeId, Usage};
use crate::egg::tables::Groups;
use crate::egg::tables::Partition;

/// The groups of functions from one `do` whose tail calls go round in a circle.
fn circles(facts: &Facts) -> Vec<Vec<Definition>> {
    let Facts { program, bindings, .. } = *facts;
    let mut definitions: IndexVec<FunctionId, Option<Definition>> =
        index_vec![None; program.functions.len()];
    for it in facts.definitions() {
        let can_join = matches!(program[program[it.define].parent].form, Form::Do(_))
            && bindings.scopes.variables_of(it.function).all(|var| facts.is_plain[var]);
        definitions[it.function] = can_join.then_some(it);
    }
    let home = |function: FunctionId| definitions[function].map(|it| program[it.define].parent);
    let calls = program
        .nodes
        .indices()
        .filter_map(|call| Some((program[call].function, tail_callee(facts, call)?)));
    let calls: Vec<_> = calls
        .filter(|&(from, to)| from != to && home(from).is_some() && home(from) == home(to))
        .collect();

    // A function that calls none of those that are left is on no circle.
    let mut callees: IndexVec<FunctionId, usize> = index_vec![0; program.functions.len()];
    calls.iter().for_each(|&(from, _)| callees[from] += 1);
    let callers =
        Groups::new(program.functions.len(), calls.iter().map(|&(from, to)| (to, from)).collect());
    let mut dropped: Vec<FunctionId> =
        program.functions.indices().filter(|&it| callees[it] == 0).collect();
    while let Some(function) = dropped.pop() {
        for &caller in &callers[function] {
            callees[caller] -= 1;
            dropped.extend((callees[caller] == 0).then_some(caller));
        }
    }
    // Nor is one that nothing calls in tail position.
    let is_member = |it: FunctionId| callees[it] > 0 && !callers[it].is_empty();

    let mut partition = Partition::new(program.functions.len());
    calls
        .iter()
        .filter(|&&(from, to)| is_member(from) && is_member(to))
        .for_each(|&(from, to)| partition.merge(from, to));
    let leaders = partition.leaders();
    let mut members: Vec<Definition> =
        definitions.into_iter().flatten().filter(|it| is_member(it.function)).collect();
    members.sort_unstable_by_key(|it| (leaders[it.function], it.define));
    members
        .chunk_by(|a, b| leaders[a.function] == leaders[b.function])
        .filter(|it| it.len() > 1)
        .map(Into::into)
        .collect()
}

/// The function that a node in tail position is sure to call properly.
fn tail_callee(facts: &Facts, node: NodeId) -> Option<FunctionId> {
    let Form::Call { callee, .. } = facts.program[node].form else { return None };
    let var = facts.variable(callee).filter(|_| facts.program[node].usage == Usage::Returned)?;
    facts
        .bindings
        .known_function(facts.program, var)
        .filter(|&function| facts.proper_call(callee, function).is_some())
}
