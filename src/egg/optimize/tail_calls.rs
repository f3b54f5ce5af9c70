//! Finds the calls that a function makes to itself in tail position, which can be a loop.

use rustc_hash::FxHashSet;

use crate::egg::forms::{Form, NodeId, Program, Usage};
use crate::egg::resolve::{Bindings, VarId};

pub fn find(program: &Program, bindings: &Bindings) -> FxHashSet<NodeId> {
    let is_tail_call =
        |&id: &NodeId| program[id].usage == Usage::Returned && is_self_call(program, bindings, id);
    program.nodes.indices().filter(is_tail_call).collect()
}

/// The parameters of which each round needs its own copy, because they change and closures keep
/// them.
pub fn fresh_parameters(
    program: &Program,
    bindings: &Bindings,
    tail_calls: &FxHashSet<NodeId>,
) -> FxHashSet<VarId> {
    let mut fresh = FxHashSet::default();
    for &call in tail_calls {
        let Form::Call { args, .. } = program[call].form else { continue };
        for (parameter, &arg) in
            bindings.scopes.variables_of(program[call].function).zip(program.list(args))
        {
            if bindings.traits[parameter].is_captured
                && !passes_on(program, bindings, parameter, arg)
            {
                fresh.insert(parameter);
            }
        }
    }
    fresh
}

/// Whether a tail call's argument is just the value that the parameter came in with.
pub fn passes_on(program: &Program, bindings: &Bindings, parameter: VarId, arg: NodeId) -> bool {
    bindings.variable_read(program, arg) == Some(parameter) && bindings.writes[parameter].is_empty()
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
