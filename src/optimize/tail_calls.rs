//! Finds the calls that a function makes to itself in tail position, which can be a loop.

use rustc_hash::FxHashSet;

use crate::forms::{Form, NodeId, Program, Usage};
use crate::resolve::Bindings;

pub fn find(program: &Program, bindings: &Bindings) -> FxHashSet<NodeId> {
    let is_tail_call =
        |&id: &NodeId| program[id].usage == Usage::Returned && is_self_call(program, bindings, id);
    program.nodes.indices().filter(is_tail_call).collect()
}

/// Whether a node calls the function that it stands in, with the right number of arguments.
///
/// The callee's variable belongs to the scope that the running closure was made in. So even if a
/// loop has since put a newer closure there, the two behave alike.
pub(super) fn is_self_call(program: &Program, bindings: &Bindings, node: NodeId) -> bool {
    let Form::Call { callee, args } = program[node].form else { return false };
    let function = program[node].function;
    let callee = bindings.variable_read(program, callee);
    callee.and_then(|var| bindings.known_function(program, var)) == Some(function)
        && program.list(args).len() == program.parameters(function).len()
}
