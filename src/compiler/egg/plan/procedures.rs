//! Finds the functions that are called only for their effects, and so need no `return`. This is
//! called dead return value elimination, and here it is for the reader rather than for speed.
//!
//! ```text
//! do(define(greet, fun(name, print(name))), greet("Ada"), greet("Bo"))
//! ```
//!
//! `greet` yields its `name`, since `print` does. But no caller looks, so it ends in just
//! `console.log(name);`.

use index_vec::{IndexVec, index_vec};

use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{Form, FunctionId, NodeId, Usage};
use crate::compiler::egg::tables::Groups;

pub fn find(analysis: Analysis) -> IndexVec<FunctionId, bool> {
    let Analysis { program, values, .. } = analysis;
    let is_wanted = wanted_values(analysis);
    let is_procedure = |function: FunctionId| {
        // With no caller to judge by, the reader is best served by seeing the value.
        !is_wanted[function]
            && !values.functions[function].callers.is_empty()
            && ends_in_effect(analysis, program.body(function))
    };
    program.functions.indices().map(is_procedure).collect()
}

/// A function's value is wanted if it escapes or a caller uses it. Then so are the values of the
/// functions that it calls in tail position.
fn wanted_values(Analysis { program, values, .. }: Analysis) -> IndexVec<FunctionId, bool> {
    let mut waiting = Vec::new();
    let mut tail_callees = Vec::new();
    for (function, uses) in values.functions.iter_enumerated() {
        if uses.escapes() || uses.is_sent_to {
            waiting.push(function);
        }
        for &call in &uses.callers {
            match program[call].usage {
                Usage::Used => waiting.push(function),
                Usage::Returned => tail_callees.push((program[call].function, function)),
                Usage::Discarded => {}
            }
        }
    }
    let tail_callees = Groups::new(program.functions.len(), tail_callees);
    let mut is_wanted = index_vec![false; program.functions.len()];
    while let Some(function) = waiting.pop() {
        if !is_wanted[function] {
            is_wanted[function] = true;
            waiting.extend(&tail_callees[function]);
        }
    }
    is_wanted
}

/// A function that only computes keeps its `return` even if nobody looks, or it would be empty.
fn ends_in_effect(analysis: Analysis, node: NodeId) -> bool {
    let Analysis { program, bindings, .. } = analysis;
    let last = program.last_step(node);
    match program[last].form {
        // In `do(push(list, 1), list)`, the last step only passes a value on.
        Form::Word(_) | Form::Literal(_) => program.extent(node).first < last,
        Form::While { .. } | Form::Set { .. } => true,
        Form::If { then, otherwise, .. } => {
            ends_in_effect(analysis, then) || ends_in_effect(analysis, otherwise)
        }
        Form::Call { callee, .. } => {
            bindings.builtin(callee).is_none_or(|builtin| builtin.effects().changes)
        }
        _ => false,
    }
}
