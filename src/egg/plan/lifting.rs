//! Moves a closure that captures nothing to the top level, so that it is made only once.
//!
//! Each evaluation of `fun` must yield a function unequal to all others. Nobody can tell that it
//! does not, unless the function is compared or escapes.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::egg::forms::{FunctionId, MAIN, NodeId, Program};
use crate::egg::resolve::Bindings;
use crate::egg::values::Values;

/// One in a top-level loop reads better where it is, so only `puts_speed_first` moves it.
pub fn find(
    program: &Program,
    bindings: &Bindings,
    values: &Values,
    puts_speed_first: bool,
) -> FxHashSet<FunctionId> {
    let reach = LazyCell::new(|| bindings.reach(program, None));
    let in_loops = LazyCell::new(|| program.in_loops());
    let is_in_loop = |node: NodeId| puts_speed_first && in_loops[node];
    let is_worth_lifting = |&id: &FunctionId| {
        let (function, uses) = (&program.functions[id], &values.functions[id]);
        // A named helper reads best where its author put it.
        let is_named =
            program.defined_name(id).is_some_and(|it| !program.symbols.is_made_up(it.symbol));
        !is_named
            && !uses.escapes
            && !uses.is_compared
            && !uses.callers.is_empty()
            && (function.parent != MAIN || is_in_loop(function.node))
            && reach[id] == id
    };
    program.functions.indices().filter(is_worth_lifting).collect()
}
