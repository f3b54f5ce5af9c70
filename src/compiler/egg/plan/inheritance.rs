//! Turns a "maybe bound" variable into a plain one, by starting it as a copy of the outer one.
//!
//! ```text
//! fun(c, do(if(c, define(x, 1), false), x))
//! ```
//!
//! The last `x` is the local one if the branch ran, and otherwise the outer one. A copy gives the same
//! answer with no test, provided that the outer `x` cannot change between the copy and the use:
//!
//! ```js
//! let x2 = x;
//! if (c) {
//!   x2 = 1;
//! }
//! return x2;
//! ```

use rustc_hash::FxHashMap;

use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::forms::Program;
use crate::compiler::egg::resolve::{Bindings, VarId};

pub fn find(program: &Program, bindings: &Bindings, exposure: Exposure) -> FxHashMap<VarId, VarId> {
    let mut inherited = FxHashMap::default();
    for (var, variable) in bindings.scopes.variables.iter_enumerated() {
        // Importers would see the copy in a variable that is not yet defined.
        if bindings.traits[var].is_maybe_bound
            && !exposure.exports(program, variable)
            && let Some(outer) = stable_outer(program, bindings, var)
        {
            inherited.insert(var, outer);
        }
    }
    inherited
}

/// The variable that every use of `var` falls back to while that is unbound, if it is safe to copy.
fn stable_outer(program: &Program, bindings: &Bindings, var: VarId) -> Option<VarId> {
    let owner = bindings.scopes[var].origin.function();
    let mut outer = None;
    let mut is_used_by_closure = false;
    for &node in bindings.reads[var].iter().chain(&bindings.writes[var]) {
        let lookup = bindings.lookup(node);
        if lookup.sure == Some(var) {
            continue;
        }
        if lookup.maybes.last() != Some(&var) {
            return None;
        }
        let fallback = lookup.sure?;
        if *outer.get_or_insert(fallback) != fallback {
            return None;
        }
        is_used_by_closure |= Some(program[node].function) != owner;
    }
    // With several files, the other variable may be of the top level too, or start in a later file.
    let file_of = |var: VarId| program.file_at(bindings.scopes[var].name.start);
    let outer = outer?;
    if bindings.scopes[outer].origin.function() == owner || file_of(outer) > file_of(var) {
        return None;
    }
    // While this function runs, the outer one is paused, so only a closure can change its variable.
    // But a closure of ours may run after the outer function has moved on.
    let may_change = bindings.traits[outer].is_set_by_closure
        || (is_used_by_closure && !bindings.is_constant(outer));
    if may_change { None } else { Some(outer) }
}
