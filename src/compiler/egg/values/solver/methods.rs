//! `send`, for the common methods of strings, numbers and arrays, and for a function in a dictionary.
//!
//! ```text
//! send("a b", "split", " ")              # an array of strings
//! send(list, "map", fun(x, i, all, 1))   # an array of numbers; `x` is an element of `list`
//! ```
//!
//! Any other `send` counts as reaching the host. A `send` is looked at afresh whenever something grows that it
//! has looked at.

use super::arrays::Slot;
use super::{Kinds, Object, Solver, Value};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::values::{Key, may_inherit};

/// What the methods yield that only compute, given primitive arguments.
const OF_STRINGS: [(&str, Kinds); 6] = [
    (
        "charAt concat normalize padEnd padStart repeat replace replaceAll slice substr substring toLowerCase \
         toString toUpperCase trim trimEnd trimStart",
        Kinds::STRING,
    ),
    ("at", Kinds::STRING.union(Kinds::UNDEFINED)),
    ("charCodeAt", Kinds::FINITE.union(Kinds::NAN)),
    ("codePointAt", Kinds::FINITE.union(Kinds::UNDEFINED)),
    ("indexOf lastIndexOf localeCompare", Kinds::FINITE),
    ("endsWith includes startsWith", Kinds::BOOLEAN),
];

const INDEX: Value = Value::of(Kinds::FINITE);
const UNDEFINED: Value = Value::of(Kinds::UNDEFINED);

impl<'a> Solver<'a> {
    pub(super) fn send(&mut self, call: NodeId, args: &[NodeId]) -> Value {
        if !self.reaches_host
            && let Some(result) = self.known_send(call, args)
        {
            return result;
        }
        self.reach_host(call);
        Value::ANYTHING
    }

    /// Has the `send`s that have looked at an object do so again.
    pub(super) fn wake_sends(&mut self, object: Object) {
        if let Some(sends) = self.sends_by_object.get(&object) {
            self.woken_sends.extend(sends);
        }
    }

    fn watch(&mut self, call: NodeId, object: Object) {
        if self.watching.insert((call, object)) {
            self.sends_by_object.entry(object).or_default().push(call);
        }
    }

    /// There is no result if it may run JavaScript that we know nothing of.
    fn known_send(&mut self, call: NodeId, args: &[NodeId]) -> Option<Value> {
        let (Builtin::Send, _) = self.bindings.builtin_call(self.program, call)? else {
            return None;
        };
        let [target, name, rest @ ..] = args else { return None };
        let Key::Name(name) = self.key_of(Some(*name))? else { return None };
        let (target, args) =
            (self.nodes[*target], rest.iter().map(|&arg| self.nodes[arg]).collect::<Vec<_>>());
        if target.may_be(Kinds::FUNCTION | Kinds::OTHER | Kinds::UNTRACKED) {
            return None;
        }

        // Whatever has no such method throws, and so yields nothing.
        let mut result = Value::default();
        for kind in [Kinds::STRING, Kinds::NUMBER, Kinds::BOOLEAN] {
            if target.may_be(kind) && may_inherit(kind, name) {
                let found = self.method_of_primitive(call, kind, name, &args)?;
                result = self.join(result, found);
            }
        }
        let is_arrays_own = target.may_be(Kinds::ARRAY) && may_inherit(Kinds::ARRAY, name);
        for array in self.arrays_of(target) {
            let array = self.sets.maker(array);
            self.watch(call, Object::Array(array));
            if is_arrays_own {
                let found = self.method_of_array(call, array, name, &args)?;
                result = self.join(result, found);
            }
            if !is_arrays_own || target.may_be(Kinds::DICTIONARY) {
                let method = self.contents(array, Slot::At(Key::Name(name)));
                let found = self.call_back(call, method, &args)?;
                result = self.join(result, found);
            }
        }
        Some(result)
    }

    fn method_of_primitive(
        &mut self,
        call: NodeId,
        kind: Kinds,
        name: &str,
        args: &[Value],
    ) -> Option<Value> {
        are_primitive(args)?;
        match name {
            "split" if kind == Kinds::STRING => Some(self.new_list(call, Value::of(Kinds::STRING))),
            "toFixed" | "toPrecision" | "toString" => Some(Value::of(Kinds::STRING)),
            _ if kind == Kinds::STRING => {
                let (_, kinds) =
                    OF_STRINGS.iter().find(|(names, _)| names.split(' ').any(|it| it == name))?;
                Some(Value::of(*kinds))
            }
            _ => None,
        }
    }

    fn method_of_array(
        &mut self,
        call: NodeId,
        array: NodeId,
        name: &str,
        args: &[Value],
    ) -> Option<Value> {
        let elements = self.contents(array, Slot::Any);
        let itself = Value::made_by(array, Kinds::ARRAY);
        let (first, others) =
            args.split_first().map_or((UNDEFINED, args), |(&first, others)| (first, others));
        let mut each = || self.call_back(call, first, &[elements, INDEX, itself]);
        Some(match name {
            "at" => are_primitive(args).map(|()| elements)?,
            "join" => are_primitive(args).map(|()| Value::of(Kinds::STRING))?,
            "slice" => are_primitive(args).map(|()| self.new_list(call, elements))?,
            "includes" | "indexOf" | "lastIndexOf" => {
                are_primitive(others)?;
                self.note_compared(first);
                self.note_compared(elements);
                Value::of(if name == "includes" { Kinds::BOOLEAN } else { Kinds::FINITE })
            }
            "concat" => {
                let mut result = self.new_list(call, elements);
                for &arg in args {
                    let more = self.spread(call, arg)?;
                    result = self.new_list(call, more);
                }
                result
            }

            "forEach" => each().map(|_| UNDEFINED)?,
            "every" | "some" => each().map(|_| Value::of(Kinds::BOOLEAN))?,
            "find" => each().map(|_| elements)?,
            "findIndex" => each().map(|_| INDEX)?,
            "filter" => each().map(drop).map(|()| self.new_list(call, elements))?,
            "map" => {
                let mapped = each()?;
                self.new_list(call, mapped)
            }
            "reduce" => {
                let start = others.first().copied().unwrap_or(elements);
                // The call's own value has all that the function has yielded so far.
                let so_far = self.join(start, self.nodes[call]);
                let next = self.call_back(call, first, &[so_far, elements, INDEX, itself])?;
                let result = self.join(so_far, next);
                if result != so_far {
                    self.woken_sends.push(call);
                }
                result
            }

            // The rest change the array, and may move any element to any place.
            _ => {
                let (added, result) = match name {
                    "pop" | "shift" => (&[][..], elements),
                    "push" | "unshift" => (args, INDEX),
                    "reverse" => (&[][..], itself),
                    "fill" => {
                        are_primitive(others).map(|()| (std::slice::from_ref(&first), itself))?
                    }
                    "sort" => {
                        let order = self.call_back(call, first, &[elements, elements])?;
                        are_primitive(&[order]).map(|()| (&[][..], itself))?
                    }
                    "splice" => {
                        let (range, added) = args.split_at(args.len().min(2));
                        are_primitive(range).map(|()| (added, self.new_list(call, elements)))?
                    }
                    _ => return None,
                };
                for &value in added.iter().chain([&elements]) {
                    self.add(array, None, value);
                }
                result
            }
        })
    }

    /// What `concat` takes from an argument: the elements of an array, or else the argument itself.
    fn spread(&mut self, call: NodeId, value: Value) -> Option<Value> {
        if value.may_be(Kinds::UNTRACKED | Kinds::OTHER) {
            return None;
        }
        let is_array = !value.may_be(!Kinds::ARRAY);
        let mut result = if is_array { Value::default() } else { value };
        for array in self.arrays_of(value).filter(|_| value.may_be(Kinds::ARRAY)) {
            let array = self.sets.maker(array);
            self.watch(call, Object::Array(array));
            let elements = self.contents(array, Slot::Any);
            result = self.join(result, elements);
        }
        Some(result)
    }

    /// What a `send` gets by calling a value with these arguments. Only the program's own functions are followed.
    fn call_back(&mut self, call: NodeId, callee: Value, args: &[Value]) -> Option<Value> {
        if callee.may_be(Kinds::UNTRACKED) {
            return None;
        }
        let mut result = Value::default();
        for object in self.sets.members(callee.objects) {
            let function = match object {
                Object::Function(function) => function,
                Object::Builtin(_) => return None,
                Object::Array(_) => continue,
            };
            self.functions[function].is_sent_to = true;
            self.functions[self.program[call].function].calls_untracked = true;
            if self.program.parameters(function).len() != args.len() {
                self.functions[function].wrong_call.get_or_insert(call);
                continue;
            }
            self.watch(call, object);
            for (parameter, &arg) in self.bindings.parameters(self.program, function).zip(args) {
                self.grow_variable(parameter, arg);
            }
            result = self.join(result, self.nodes[self.program.body(function)]);
        }
        Some(result)
    }
}

/// A method converts such arguments, and that runs no code and looks into no array.
fn are_primitive(args: &[Value]) -> Option<()> {
    args.iter().all(|arg| !arg.may_be(!Kinds::PRIMITIVE)).then_some(())
}
