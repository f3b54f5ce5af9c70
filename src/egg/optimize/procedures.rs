//! Finds the functions that are called only for their effects, and so need no `return`.

use index_vec::{IndexVec, index_vec};

use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, FunctionId, Program, Usage};
use crate::egg::groups::Groups;
use crate::egg::resolve::Bindings;
use crate::egg::values::Values;

pub fn find(program: &Program, bindings: &Bindings, values: &Values) -> IndexVec<FunctionId, bool> {
    let mut is_procedure = ends_in_effect(program, bindings);

    // A function's value is wanted if it escapes or a caller uses it, and then so are the values
    // of the functions that it calls in tail position.
    let mut wanted = Vec::new();
    let mut tail_callees = Vec::new();
    for (id, uses) in values.functions.iter_enumerated() {
        let is_used = uses.callers.iter().any(|&call| program[call].usage == Usage::Used);
        if uses.escapes || is_used {
            wanted.push(id);
        }
        // With no caller to judge by, the reader is best served by seeing the value.
        is_procedure[id] &= !uses.callers.is_empty();
        let tail_calls =
            uses.callers.iter().filter(|&&call| program[call].usage == Usage::Returned);
        tail_callees.extend(tail_calls.map(|&call| (program[call].function, id)));
    }
    let tail_callees = Groups::new(program.functions.len(), tail_callees);
    let mut is_wanted = index_vec![false; program.functions.len()];
    while let Some(function) = wanted.pop() {
        if !std::mem::replace(&mut is_wanted[function], true) {
            is_procedure[function] = false;
            wanted.extend(&tail_callees[function]);
        }
    }
    is_procedure
}

/// A function that only computes keeps its `return` even if nobody looks, or it would be empty.
fn ends_in_effect(program: &Program, bindings: &Bindings) -> IndexVec<FunctionId, bool> {
    let mut ends_in_effect = index_vec![false; program.functions.len()];
    for node in program.nodes.iter().filter(|node| node.usage == Usage::Returned) {
        ends_in_effect[node.function] |= match node.form {
            Form::While { .. } | Form::Set { .. } => true,
            Form::Call { callee, .. } => {
                bindings.builtin(program, callee).is_none_or(|builtin| builtin == Builtin::Print)
            }
            _ => false,
        };
    }
    ends_in_effect
}
