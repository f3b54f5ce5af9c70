//! Finds the calls that a function makes to itself in tail position, which can be a loop. This is
//! called tail recursion elimination.
//!
//! ```text
//! define(sum, fun(n, total, if(==(n, 0), total, sum(-(n, 1), +(total, n)))))
//! ```
//!
//! ```js
//! function sum(n, total) {
//!   while (n !== 0) {
//!     const nextN = n - 1;
//!     total += n;
//!     n = nextN;
//!   }
//!   return total;
//! }
//! ```

use rustc_hash::FxHashSet;

use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{NodeId, Program, Usage};
use crate::compiler::egg::resolve::{Bindings, VarId};

/// A call that is sure to be of the function that it stands in, with the right number of arguments.
///
/// The variable belongs to the scope that the running closure was made in. So even if a loop has
/// since put a newer closure there, the two behave alike.
pub struct SelfCall {
    pub call: NodeId,
    /// The variable that it calls.
    pub var: VarId,
}

pub fn self_calls(Analysis { program, bindings, .. }: Analysis) -> Vec<SelfCall> {
    let mut calls = Vec::new();
    for var in bindings.scopes.variables.indices() {
        let Some(function) = bindings.known_function(program, var) else { continue };
        for &read in program.function_extent(function).select(&bindings.reads[var]) {
            if program[read].function == function
                && bindings.lookup(read).certain().is_some()
                && let Some((call, args)) = program.call_of(read)
                && args.len() == program.parameters(function).len()
            {
                calls.push(SelfCall { call, var });
            }
        }
    }
    calls
}

pub fn find(Analysis { program, .. }: Analysis, self_calls: &[SelfCall]) -> FxHashSet<NodeId> {
    let calls = self_calls.iter().map(|self_call| self_call.call);
    calls.filter(|&call| program[call].usage == Usage::Returned).collect()
}

/// The parameters of which each round needs its own copy, because they change and closures keep
/// them.
pub fn fresh_parameters(
    Analysis { program, bindings, .. }: Analysis,
    tail_calls: &FxHashSet<NodeId>,
) -> FxHashSet<VarId> {
    let mut fresh = FxHashSet::default();
    for &call in tail_calls {
        let parameters = bindings.parameters(program, program[call].function);
        for (parameter, &arg) in parameters.zip(program.arguments(call)) {
            if bindings.traits[parameter].is_captured
                && !passes_on(program, bindings, parameter, arg)
            {
                fresh.insert(parameter);
            }
        }
    }
    fresh
}

/// Whether a tail call's argument is just the value that the parameter came in with.
pub fn passes_on(program: &Program, bindings: &Bindings, parameter: VarId, arg: NodeId) -> bool {
    bindings.variable_read(program, arg) == Some(parameter) && bindings.writes[parameter].is_empty()
}
