//! Turns a "maybe bound" variable into a plain one, by starting it as a copy of the outer one.
//!
//! In `fun(do(if(c, define(x, 1), 0), x))` the last `x` is the local one if the branch ran, and
//! otherwise the outer one. `let x2 = x` on entry gives the same answer with no test, provided that
//! the outer `x` cannot change between the copy and the use.

use rustc_hash::FxHashMap;

use crate::egg::exposure::Exposure;
use crate::egg::forms::Program;
use crate::egg::resolve::{Bindings, VarId};

pub fn find(program: &Program, bindings: &Bindings, exposure: Exposure) -> FxHashMap<VarId, VarId> {
    // Importers would see the copy in a variable that is not yet defined.
    let is_exported = |var: VarId| exposure.exports(&bindings.scopes[var]);
    (bindings.scopes.variables.indices())
        .filter(|&var| bindings.traits[var].is_doubted && !is_exported(var))
        .filter_map(|var| Some((var, stable_outer(program, bindings, var)?)))
        .collect()
}

/// The variable that every doubtful use of `var` falls back to, if it is safe to copy.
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
        outer = Some(lookup.sure?);
        is_used_by_closure |= Some(program[node].function) != owner;
    }
    // While this function runs, the outer one is paused, so only a closure can change its variable.
    // But a closure of ours may run after the outer function has moved on.
    outer.filter(|&outer| {
        !bindings.traits[outer].is_set_by_closure
            && (!is_used_by_closure || bindings.is_constant(outer))
    })
}
