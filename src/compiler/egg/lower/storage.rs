//! Decides where each variable is declared.

use index_vec::IndexVec;

use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{Form, MAIN};
use crate::compiler::egg::plan::Plan;
use crate::compiler::egg::resolve::{Origin, Stretch, VarId};

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// A parameter, or a variable of the top scope.
    Given,
    /// By each `define` that finds it unbound: `const x = 1`.
    AtDefine,
    /// At the top of its function: `let x`.
    Hoisted,
    /// There too, as a copy of an outer variable: `let x2 = x`.
    Inherited(VarId),
    /// There too, beside a flag that says whether it is bound yet: `let xDefined = false`.
    Flagged,
}

pub fn choose(analysis: Analysis, plan: &Plan) -> IndexVec<VarId, Storage> {
    let bindings = analysis.bindings;
    let storage = |var: VarId| match bindings.scopes[var].origin {
        origin if !matches!(origin, Origin::Defined(_)) => Storage::Given,
        _ if let Some(&outer) = plan.inherited.get(&var) => Storage::Inherited(outer),
        _ if bindings.traits[var].is_maybe_bound => Storage::Flagged,
        _ if fits_block_scope(analysis, var) => Storage::AtDefine,
        _ => Storage::Hoisted,
    };
    bindings.scopes.variables.indices().map(storage).collect()
}

/// Egg has one variable for a whole function, where JavaScript makes a new one each time a block
/// runs. This says whether the difference is sure to go unnoticed.
fn fits_block_scope(analysis: Analysis, var: VarId) -> bool {
    let Analysis { program, bindings, .. } = analysis;
    let stretches = &bindings.timeline.stretches[var];

    let is_declarable = |stretch: &Stretch| match program[stretch.opening].form {
        // A loop's test may end up inside its body's braces.
        Form::Define { .. } => !stretch.is_in_loop_test,
        // Each branch can have its own variable if nothing after the `if` cares.
        _ => !bindings.is_mentioned(var, stretch.rest()),
    };
    let is_exported = analysis.is_exported(var);
    let is_shared = bindings.traits[var].is_captured || is_exported;

    // A closure or an importer would notice a second variable, and `export` needs one at the top level.
    let is_made_once = matches!(stretches, [only] if !only.repeats);
    let is_at_top_level = || stretches[0].region.last == program.body(MAIN);
    stretches.iter().all(is_declarable)
        && (!is_shared || is_made_once)
        && (!is_exported || is_at_top_level())
}
