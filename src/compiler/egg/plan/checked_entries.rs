//! Keeps the argument-count check out of a recursive function that escapes. Haskell's compiler calls
//! this a worker and a wrapper.
//!
//! The function's calls to itself are known to be right, and there are many of them. So the check
//! moves to a wrapper, and the wrapper is what the rest of the world gets as the function's value. In
//! a module, `define(fib, fun(n, …))` becomes:
//!
//! ```js
//! function fib(n) {
//!   return n < 2 ? n : fib(n - 1) + fib(n - 2);
//! }
//!
//! function $checkedFib(n) {
//!   if (arguments.length !== 1) throw new TypeError("Wrong number of arguments");
//!   return fib(n);
//! }
//! ```

use rustc_hash::FxHashSet;

use super::tail_calls::SelfCall;
use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::Usage;
use crate::compiler::egg::resolve::VarId;

pub fn find(
    Analysis { program, values, .. }: Analysis,
    self_calls: &[SelfCall],
) -> FxHashSet<VarId> {
    let mut wrapped = FxHashSet::default();
    for &SelfCall { call, var } in self_calls {
        // A tail call becomes a jump, which passes no check anyway.
        let recurses = program[call].usage != Usage::Returned;
        if recurses && values.functions[program[call].function].needs_count_check() {
            wrapped.insert(var);
        }
    }
    wrapped
}
