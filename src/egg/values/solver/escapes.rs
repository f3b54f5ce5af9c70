//! Functions that go where the analysis cannot follow.

use super::{Callable, FunctionSet, Kinds, Solver, Value};
use crate::egg::builtins::Builtin;

impl Solver<'_> {
    pub(super) fn hand_to_builtin(&mut self, builtin: Builtin, index: usize, value: Value) {
        // A key such as "constructor" leads to all of JavaScript.
        if builtin == Builtin::Element && index == 1 && value.may_be_other_than(Kinds::NUMBER) {
            self.reach_host();
        }
        if value.functions == FunctionSet::EMPTY {
            return;
        }
        if builtin == Builtin::Array || self.reaches_host {
            return self.escape(value);
        }
        self.looked_at.push(value.functions);
        for member in self.sets.members(value.functions) {
            if let Callable::Function(function) = member {
                self.functions[function].is_compared |= builtin == Builtin::Equal;
            }
        }
    }

    fn reach_host(&mut self) {
        self.reaches_host = true;
        for functions in std::mem::take(&mut self.looked_at) {
            self.escape(Value { kinds: Kinds::empty(), functions });
        }
    }

    pub(super) fn escape(&mut self, value: Value) {
        if value.functions == FunctionSet::EMPTY {
            return;
        }
        for member in self.sets.members(value.functions) {
            match member {
                Callable::Builtin(Builtin::Element) => self.reach_host(),
                Callable::Builtin(_) => {}
                Callable::Function(function) => {
                    if !std::mem::replace(&mut self.functions[function].escapes, true) {
                        self.escaped.push(function);
                    }
                }
            }
        }
    }
}
