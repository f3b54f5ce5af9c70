//! Values flow from arguments into parameters, and from a function's body out to its calls.

use super::{Callable, Kinds, Solver, Value};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{FunctionId, NodeId};

impl Solver<'_> {
    /// Ties a call to the functions that have newly reached its operator.
    pub(super) fn connect(&mut self, call: NodeId, callee: Value, args: &[NodeId]) {
        if callee.kinds.contains(Kinds::UNKNOWN_FUNCTION) {
            self.grow(call, Value::ANYTHING);
        }
        let known = std::mem::replace(&mut self.connected[call], callee.functions);
        for member in self.sets.members(callee.functions) {
            match member {
                _ if self.sets.contains(known, member) => {}
                Callable::Builtin(builtin) => self.apply_builtin(call, builtin, args),
                Callable::Function(function) if self.takes(function, args) => {
                    self.functions[function].callers.push(call);
                    self.grow(call, self.nodes[self.program.functions[function].body]);
                }
                Callable::Function(function) => self.functions[function].is_miscalled = true,
            }
        }
        for index in 0..args.len() {
            if self.nodes[args[index]] != Value::default() {
                self.pass_argument(call, callee, args, index);
            }
        }
    }

    pub(super) fn pass_argument(
        &mut self,
        call: NodeId,
        callee: Value,
        args: &[NodeId],
        index: usize,
    ) {
        let value = self.nodes[args[index]];
        if callee.kinds.contains(Kinds::UNKNOWN_FUNCTION) {
            self.escape(value);
        }
        for member in self.sets.members(callee.functions) {
            match member {
                Callable::Builtin(builtin) => {
                    self.hand_to_builtin(builtin, index, value);
                    self.apply_builtin(call, builtin, args);
                }
                Callable::Function(function) if self.takes(function, args) => {
                    self.grow_variable(self.bindings.scopes.parameter(function, index), value);
                }
                Callable::Function(_) => {}
            }
        }
    }

    fn apply_builtin(&mut self, call: NodeId, builtin: Builtin, args: &[NodeId]) {
        let arg = |index| {
            args.get(index).map_or(Value::of(Kinds::UNDEFINED), |&arg: &NodeId| self.nodes[arg])
        };
        self.grow(call, Value::from_builtin(builtin, arg(0), arg(1)));
    }

    fn takes(&self, function: FunctionId, args: &[NodeId]) -> bool {
        self.program.parameters(function).len() == args.len()
    }
}
