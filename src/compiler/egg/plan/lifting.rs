//! Moves a closure that captures nothing to the top level, so that it is made only once. This is the
//! simplest case of lambda lifting.
//!
//! ```text
//! define(total, fun(list, fold(list, fun(a, b, +(a, b)))))
//! ```
//!
//! ```js
//! function total(list) {
//!   return fold(list, totalFun);
//! }
//!
//! function totalFun(a, b) {
//!   return a + b;
//! }
//! ```
//!
//! Each evaluation of `fun` must yield a function unequal to all others. Nobody can tell that it
//! does not, unless the function is compared or escapes.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{FunctionId, MAIN};

/// One in a top-level loop reads better where it is, so only `puts_speed_first` moves it.
pub fn find(
    Analysis { program, bindings, values, .. }: Analysis,
    puts_speed_first: bool,
) -> FxHashSet<FunctionId> {
    let reach = LazyCell::new(|| bindings.reach(program, None));
    let is_in_loop = LazyCell::new(|| program.in_loops());

    let mut lifted = FxHashSet::default();
    for (id, function) in program.functions.iter_enumerated() {
        let uses = &values.functions[id];
        // A helper that its author has named reads best where the author put it.
        let is_named =
            program.defined_name(id).is_some_and(|name| !program.symbols.is_synthetic(name.symbol));
        if is_named || uses.escapes() || uses.is_compared || uses.callers.is_empty() {
            continue;
        }
        let is_made_often =
            function.parent != MAIN || (puts_speed_first && is_in_loop[function.node]);
        if is_made_often && reach[id] == id {
            lifted.insert(id);
        }
    }
    lifted
}
