//! Finds the calls of functions that only make an array, or only read one.
//!
//! ```text
//! define(cons, fun(h, t, array(h, t))),
//! define(head, fun(list, element(list, 0))),
//! head(cons(1, false)),          # a number
//! head(cons("a", false))         # a string
//! ```
//!
//! With one description of `cons` for all its callers, each `head` could be a number or a string. So
//! a call of such a wrapper function is analysed as if it were that call's own `array` or `element`. This is
//! called call-site sensitivity. The function's body is still analysed once, for all callers together.

use rustc_hash::FxHashMap;

use super::fixed_key;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{FunctionId, NodeId, Program};
use crate::compiler::egg::resolve::Bindings;

#[derive(Clone, Copy)]
pub enum Wrapper {
    /// The function ends in this `array(…)`.
    Constructor { array: NodeId },
    /// The function is `fun(list, element(list, key))`, and the key is fixed.
    Accessor { key: NodeId },
}

/// By the call.
pub fn find(program: &Program, bindings: &Bindings) -> FxHashMap<NodeId, Wrapper> {
    let mut calls = FxHashMap::default();
    for var in bindings.scopes.variables.indices() {
        let Some(function) = bindings.known_function(program, var) else { continue };
        let Some(wrapper) = wrapper(program, bindings, function) else { continue };
        for &read in &bindings.reads[var] {
            if let Some((call, args)) = program.call_of(read)
                && bindings.variable_read(program, read) == Some(var)
                && args.len() == program.parameters(function).len()
            {
                calls.insert(call, wrapper);
            }
        }
    }
    calls
}

fn wrapper(program: &Program, bindings: &Bindings, function: FunctionId) -> Option<Wrapper> {
    let result = program.last_step(program.body(function));
    match bindings.builtin_call(program, result)? {
        (Builtin::Array, _) => Some(Wrapper::Constructor { array: result }),
        (Builtin::Element, &[owner, key]) => {
            let is_accessor = fixed_key(program, bindings, key).is_some()
                && argument_index(program, bindings, owner) == Some(0);
            is_accessor.then_some(Wrapper::Accessor { key })
        }
        _ => None,
    }
}

/// If a node reads a parameter of its own function that never changes, which argument that is.
pub fn argument_index(program: &Program, bindings: &Bindings, node: NodeId) -> Option<usize> {
    let var = bindings.variable_read(program, node)?;
    if !bindings.writes[var].is_empty() {
        return None;
    }
    let function = program[node].function;
    let first = bindings.parameters(program, function).next()?;
    let index = var.index().checked_sub(first.index())?;
    (index < program.parameters(function).len()).then_some(index)
}
