//! Finds the functions that are called only for their effects, and so need no `return`.

use index_vec::{IndexVec, index_vec};

use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, Function, FunctionId, NodeId, Program, Usage};
use crate::egg::resolve::Bindings;
use crate::egg::tables::Groups;
use crate::egg::values::Values;

pub fn find(program: &Program, bindings: &Bindings, values: &Values) -> IndexVec<FunctionId, bool> {
    // A function's value is wanted if it escapes or a caller uses it, and then so are the values
    // of the functions that it calls in tail position.
    let mut wanted = Vec::new();
    let mut tail_callees = Vec::new();
    for (id, uses) in values.functions.iter_enumerated() {
        let is_used = uses.callers.iter().any(|&call| program[call].usage == Usage::Used);
        if uses.escapes || is_used {
            wanted.push(id);
        }
        let tail_calls =
            uses.callers.iter().filter(|&&call| program[call].usage == Usage::Returned);
        tail_callees.extend(tail_calls.map(|&call| (program[call].function, id)));
    }
    let tail_callees = Groups::new(program.functions.len(), tail_callees);
    let mut is_wanted = index_vec![false; program.functions.len()];
    while let Some(function) = wanted.pop() {
        if !std::mem::replace(&mut is_wanted[function], true) {
            wanted.extend(&tail_callees[function]);
        }
    }
    // With no caller to judge by, the reader is best served by seeing the value.
    let is_procedure = |(id, function): (FunctionId, &Function)| {
        !is_wanted[id]
            && !values.functions[id].callers.is_empty()
            && ends_in_effect(program, bindings, function.body)
    };
    program.functions.iter_enumerated().map(is_procedure).collect()
}

/// A function that only computes keeps its `return` even if nobody looks, or it would be empty.
fn ends_in_effect(program: &Program, bindings: &Bindings, node: NodeId) -> bool {
    match program[program.last_step(node)].form {
        Form::While { .. } | Form::Set { .. } => true,
        Form::If { then, otherwise, .. } => {
            ends_in_effect(program, bindings, then) || ends_in_effect(program, bindings, otherwise)
        }
        Form::Call { callee, .. } => bindings.builtin(callee).is_none_or(|it| it == Builtin::Print),
        _ => false,
    }
}
