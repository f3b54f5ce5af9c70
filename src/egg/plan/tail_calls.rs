//! Finds the calls that a function makes to itself in tail position, which can be a loop.

use rustc_hash::FxHashSet;

use crate::egg::forms::{Form, NodeId, Program, Usage};
use crate::egg::resolve::{Bindings, VarId};

/// The calls that are sure to be of the function that they stand in, with the right number of
/// arguments, each with the variable that it calls.
///
/// That variable belongs to the scope that the running closure was made in. So even if a loop has
/// since put a newer closure there, the two behave alike.
pub fn self_calls(program: &Program, bindings: &Bindings) -> Vec<(NodeId, VarId)> {
    let mut calls = Vec::new();
    for var in bindings.scopes.variables.indices() {
        let Some(function) = bindings.known_function(program, var) else { continue };
        let own_call = |&read: &NodeId| {
            let (call, args) =
                program.call_of(read).filter(|_| program[read].function == function)?;
            let is_proper = args.len() == program.parameters(function).len();
            (is_proper && bindings.lookup(read).certain().is_some()).then_some((call, var))
        };
        let inside = program.extent(program.functions[function].node).select(&bindings.reads[var]);
        calls.extend(inside.iter().filter_map(own_call));
    }
    calls
}

pub fn find(program: &Program, self_calls: &[(NodeId, VarId)]) -> FxHashSet<NodeId> {
    let calls = self_calls.iter().map(|&(call, _)| call);
    calls.filter(|&call| program[call].usage == Usage::Returned).collect()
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
