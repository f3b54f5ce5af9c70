//! Keeps the argument-count check out of a recursive function that escapes.
//!
//! The function's calls to itself are known to be right, and there are many of them. So the check
//! moves to a wrapper, and the wrapper is what the rest of the world gets as the function's value.

use rustc_hash::FxHashSet;

use super::tail_calls::is_self_call;
use crate::egg::forms::{Form, Node, NodeId, Program};
use crate::egg::resolve::{Bindings, VarId};
use crate::egg::values::Values;

pub fn find(
    program: &Program,
    bindings: &Bindings,
    values: &Values,
    tail_calls: &FxHashSet<NodeId>,
) -> FxHashSet<VarId> {
    let recursive_callee = |(id, node): (NodeId, &Node)| match node.form {
        Form::Call { callee, .. }
            if values.functions[node.function].needs_count_check()
                && is_self_call(program, bindings, id)
                && !tail_calls.contains(&id) =>
        {
            bindings.variable_read(program, callee)
        }
        _ => None,
    };
    program.nodes.iter_enumerated().filter_map(recursive_callee).collect()
}
