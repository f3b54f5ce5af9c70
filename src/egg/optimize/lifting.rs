//! Moves a closure that captures nothing to the top level, so that it is made only once.
//!
//! Each evaluation of `fun` must yield a function unequal to all others. Nobody can tell that it
//! does not, unless the function is compared or escapes.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::egg::forms::{Form, FunctionId, MAIN, Program};
use crate::egg::resolve::Bindings;
use crate::egg::values::Values;

pub fn find(program: &Program, bindings: &Bindings, values: &Values) -> FxHashSet<FunctionId> {
    // The outermost function whose variables each function uses. Outer ones have lower numbers.
    let mut reach: IndexVec<FunctionId, FunctionId> = program.functions.indices().collect();
    for var in bindings.scopes.variables.indices() {
        if let Some(owner) = bindings.scopes[var].origin.function() {
            for &node in bindings.reads[var].iter().chain(&bindings.writes[var]) {
                let user = program[node].function;
                reach[user] = reach[user].min(owner);
            }
        }
    }
    for (id, function) in program.functions.iter_enumerated().rev() {
        reach[function.parent] = reach[function.parent].min(reach[id]);
    }

    let is_worth_lifting = |&id: &FunctionId| {
        let (function, uses) = (&program.functions[id], &values.functions[id]);
        // A named helper reads best where its author put it.
        let is_named = matches!(program[program[function.node].parent].form, Form::Define { .. });
        reach[id] == id
            && function.parent != MAIN
            && !is_named
            && !uses.escapes
            && !uses.is_compared
            && !uses.callers.is_empty()
    };
    program.functions.indices().filter(is_worth_lifting).collect()
}
