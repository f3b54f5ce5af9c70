//! Inlines a member wherever the others call it in tail position, which takes it off the cycle.
//!
//! With `odd?` inlined, `even?` calls only itself:
//!
//! ```text
//! define(even?, fun(n,
//!   if(==(n, 0), true,
//!      do(define(m, -(n, 1)), if(==(m, 0), false, even?(-(m, 1)))))))
//! ```

use index_vec::{IndexVec, index_vec};

use super::{cycles, tail_callee};
use crate::compiler::egg::forms::{FunctionId, NodeId, Program};
use crate::compiler::egg::optimize::inlining::{self, Site};
use crate::compiler::egg::optimize::{Definition, Facts};
use crate::compiler::egg::tables::Groups;

/// How many nodes a cycle may have once a member is copied to several places. In a larger one that
/// would use up the budget, and still leave a cycle.
const LARGEST_SPLICED_CYCLE: usize = 200;

pub fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let program = facts.program;
    let cycles = cycles(facts);
    if cycles.is_empty() {
        return None;
    }
    let calls = calls_from_members(facts, &cycles);

    // In one round, a member either moves or takes others in.
    let mut can_move = inlining::movable(facts);
    let mut has_moved: IndexVec<FunctionId, bool> = index_vec![false; program.functions.len()];
    let mut sites = Vec::new();
    for cycle in &cycles {
        let mut size: usize = cycle.iter().map(|member| facts.size(member.function)).sum();
        // The first member is mostly the way in, so it is the last to be moved.
        for &Definition { function, .. } in cycle.iter().rev() {
            let calls = &calls[function];
            let growth = calls.len().saturating_sub(1) * facts.size(function);
            let fits = growth == 0 || size + growth <= LARGEST_SPLICED_CYCLE;
            let has_moving_caller = calls.iter().any(|&call| has_moved[program[call].function]);
            if !can_move[function] || !fits || has_moving_caller {
                continue;
            }
            has_moved[function] = true;
            size += growth;
            for &call in calls {
                can_move[program[call].function] = false;
                sites.push(Site { call, function });
            }
        }
    }
    if sites.is_empty() {
        return None;
    }
    inlining::inline_calls(facts, sites)
}

/// For each function, the tail calls that members of cycles make to it.
fn calls_from_members(facts: &Facts, cycles: &[Vec<Definition>]) -> Groups<FunctionId, NodeId> {
    let program = facts.program;
    let mut is_member: IndexVec<FunctionId, bool> = index_vec![false; program.functions.len()];
    for member in cycles.iter().flatten() {
        is_member[member.function] = true;
    }
    let mut calls = Vec::new();
    for (call, node) in program.nodes.iter_enumerated() {
        if is_member[node.function]
            && let Some(callee) = tail_callee(facts, call)
        {
            calls.push((callee, call));
        }
    }
    Groups::new(program.functions.len(), calls)
}
