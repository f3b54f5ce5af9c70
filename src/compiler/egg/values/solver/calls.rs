//! Values flow from arguments into parameters, and from a function's body out to its calls.

use super::{Cause, Kinds, Object, Solver, Value, Wrapper};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{FunctionId, NodeId};

impl Solver<'_> {
    /// Ties a call to the functions that have newly reached its operator.
    pub(super) fn connect(&mut self, call: NodeId, callee: Value, args: &[NodeId]) {
        if callee.kinds.contains(Kinds::FUNCTION | Kinds::UNTRACKED) {
            self.functions[self.program[call].function].calls_untracked = true;
            self.grow(call, Value::ANYTHING);
        }
        let known = self.connected.insert(call, callee.objects).unwrap_or_default();
        for member in self.sets.members(callee.objects) {
            match member {
                _ if self.sets.contains(known, member) => {}
                Object::Builtin(builtin) => {
                    let result = self.apply_builtin(call, builtin, args);
                    self.grow(call, result);
                }
                Object::Function(function) if self.takes(function, args) => {
                    self.functions[function].callers.push(call);
                    self.return_to(call, self.nodes[self.program.body(function)]);
                }
                Object::Function(function) => {
                    self.functions[function].wrong_call.get_or_insert(call);
                }
                Object::Array(_) => {}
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
        if callee.kinds.contains(Kinds::FUNCTION | Kinds::UNTRACKED) {
            self.escape(value, Cause::Argument(call));
        }
        for member in self.sets.members(callee.objects) {
            match member {
                Object::Builtin(builtin) => {
                    self.hand_to_builtin(call, builtin, index, value);
                    let result = self.apply_builtin(call, builtin, args);
                    self.grow(call, result);
                }
                Object::Function(function) if self.takes(function, args) => {
                    self.grow_variable(self.bindings.scopes.parameter(function, index), value);
                    self.pass_to_wrapper(call, index, value);
                }
                Object::Function(_) | Object::Array(_) => {}
            }
        }
    }

    /// What a function's body yields for all callers together is too much for a wrapper's.
    pub(super) fn return_to(&mut self, call: NodeId, result: Value) {
        match self.wrappers.get(&call) {
            None => self.grow(call, result),
            Some(Wrapper::Constructor { .. }) if result != Value::default() => {
                self.grow(call, Value::made_by(call, result.kinds));
            }
            Some(_) => {}
        }
    }

    fn pass_to_wrapper(&mut self, call: NodeId, index: usize, value: Value) {
        match self.wrappers.get(&call) {
            Some(Wrapper::Constructor { .. }) => self.store(call, index, value),
            Some(&Wrapper::Accessor { key }) if index == 0 => {
                let found = self.element(call, value, self.nodes[key], Some(key));
                self.grow(call, found);
            }
            _ => {}
        }
    }

    /// Hands a builtin all of its arguments so far.
    pub(super) fn apply_anew(&mut self, call: NodeId, builtin: Builtin, args: &[NodeId]) -> Value {
        for (index, &arg) in args.iter().enumerate() {
            self.hand_to_builtin(call, builtin, index, self.nodes[arg]);
        }
        self.apply_builtin(call, builtin, args)
    }

    fn apply_builtin(&mut self, call: NodeId, builtin: Builtin, args: &[NodeId]) -> Value {
        let [a, b, c] = [0, 1, 2].map(|index| match args.get(index) {
            Some(&arg) => self.nodes[arg],
            None => Value::of(Kinds::UNDEFINED),
        });
        match builtin {
            Builtin::True | Builtin::False | Builtin::Document | Builtin::GlobalThis => {
                Value::default()
            }
            Builtin::Print => a,
            Builtin::Array => self.new_array(call, args.len()),
            Builtin::Length => self.length(call, a),
            Builtin::Element => self.element(call, a, b, args.get(1).copied()),
            Builtin::Floor => a.rounded(),
            Builtin::Sqrt => Value::of(Kinds::NUMBER),
            // People replace `Math.random`, to get the same numbers each time.
            Builtin::Random if self.reaches_host => Value::ANYTHING,
            Builtin::Random => Value::of(Kinds::FINITE),
            Builtin::Has => Value::of(Kinds::BOOLEAN),
            Builtin::Dict => self.new_dictionary(call),
            Builtin::Keys => self.new_list(call, Value::of(Kinds::STRING)),
            Builtin::Push => self.push(call, a, b),
            Builtin::Pop => self.pop(call, a),
            Builtin::Put => self.put(call, a, b, args.get(1).copied(), c),
            Builtin::Send => self.send(call, args),
            _ => Value::from_operator(builtin, a, b, self.reaches_host),
        }
    }

    fn takes(&self, function: FunctionId, args: &[NodeId]) -> bool {
        self.program.parameters(function).len() == args.len()
    }
}
