//! Inlines a member wherever the others call it in tail position, which takes it off the circle.

use index_vec::{IndexVec, index_vec};

use super::{circles, tail_callee};
use crate::egg::forms::{FunctionId, NodeId, Program};
use crate::egg::optimize::{Facts, inlining};
use crate::egg::tables::Groups;

/// How many nodes a circle may have once a member is copied to several places. In a larger one that
/// would use up the budget, and still leave a circle.
const LARGEST: usize = 200;

pub fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let program = facts.program;
    let circles = circles(facts);
    let members: Vec<FunctionId> = circles.iter().flatten().map(|it| it.function).collect();
    if members.is_empty() {
        return None;
    }
    let mut is_member: IndexVec<FunctionId, bool> = index_vec![false; program.functions.len()];
    members.iter().for_each(|&member| is_member[member] = true);
    let calls = program.nodes.indices().filter(|&call| is_member[program[call].function]);
    let calls = calls.filter_map(|call| Some((tail_callee(facts, call)?, call)));
    let calls = Groups::new(program.functions.len(), calls.collect());

    // A member either moves or takes others in. The first is mostly the way in, so it stays.
    let mut can_move = inlining::movable(facts);
    let (mut has_moved, mut chosen) = (index_vec![false; program.functions.len()], Vec::new());
    for circle in &circles {
        let mut size: usize = circle.iter().map(|it| facts.size(it.function)).sum();
        for member in circle.iter().rev().map(|it| it.function) {
            let callers = || calls[member].iter().map(|&call| program[call].function);
            let growth = calls[member].len().saturating_sub(1) * facts.size(member);
            let fits = growth == 0 || size + growth <= LARGEST;
            if can_move[member] && fits && callers().all(|it| !has_moved[it]) {
                (has_moved[member], size) = (true, size + growth);
                callers().for_each(|caller| can_move[caller] = false);
                chosen.extend(calls[member].iter().map(|&call: &NodeId| (call, member)));
            }
        }
    }
    (!chosen.is_empty()).then(|| inlining::inline_calls(facts, chosen))?
}
