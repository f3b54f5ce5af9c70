//! Moves a closure that captures nothing to the top level, so that it is made only once.
//!
//! Each evaluation of `fun` must yield a function unequal to all others. Nobody can tell that it
//! does not, unless the function is compared or escapes.

use rustc_hash::FxHashSet;

use crate::egg::forms::{FunctionId, MAIN, Program};
use crate::egg::resolve::Bindings;
use crate::egg::values::Values;

pub fn find(program: &Program, bindings: &Bindings, values: &Values) -> FxHashSet<FunctionId> {
    let reach = bindings.reach(program, None);
    let is_worth_lifting = |&id: &FunctionId| {
        let (function, uses) = (&program.functions[id], &values.functions[id]);
        // A named helper reads best where its author put it.
        let is_named = program.defined_name(id).is_some();
        reach[id] == id
            && function.parent != MAIN
            && !is_named
            && !uses.escapes
            && !uses.is_compared
            && !uses.callers.is_empty()
    };
    program.functions.indices().filter(is_worth_lifting).collect()
}
