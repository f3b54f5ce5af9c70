//! Keeps the argument-count check out of a recursive function that escapes.
//!
//! The function's calls to itself are known to be right, and there are many of them. So the check
//! moves to a wrapper, and the wrapper is what the rest of the world gets as the function's value.

use rustc_hash::FxHashSet;

use crate::egg::forms::{NodeId, Program, Usage};
use crate::egg::resolve::VarId;
use crate::egg::values::Values;

pub fn find(
    program: &Program,
    values: &Values,
    self_calls: &[(NodeId, VarId)],
) -> FxHashSet<VarId> {
    let recurses = |&&(call, _): &&(NodeId, VarId)| {
        program[call].usage != Usage::Returned
            && values.functions[program[call].function].needs_count_check()
    };
    self_calls.iter().filter(recurses).map(|&(_, var)| var).collect()
}
