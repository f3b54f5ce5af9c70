//! The extras that make dictionaries, and that change those and arrays.
//!
//! ```text
//! define(list, array(1)),
//! element(list, 0),        # a number, a string or undefined
//! push(list, "a")
//! ```
//!
//! The analysis does not know what happens first, or where in an array a value goes. So each read of
//! an array that may change can find anything that is ever put into it, or nothing.

use super::arrays::{Slot, may_inherit, may_name_property};
use super::{Cause, Kinds, Object, Solver, Value};
use crate::compiler::egg::forms::NodeId;

impl Solver<'_> {
    pub(super) fn new_dictionary(&mut self, call: NodeId) -> Value {
        self.add(call, Value::default());
        Value::made_by(call, Kinds::DICTIONARY)
    }

    pub(super) fn new_list_of_keys(&mut self, call: NodeId) -> Value {
        self.add(call, Value::of(Kinds::STRING));
        Value::made_by(call, Kinds::ARRAY)
    }

    pub(super) fn push(&mut self, list: Value, item: Value) -> Value {
        self.call_method_of(list);
        self.add_to_each(list, item);
        list
    }

    pub(super) fn pop(&mut self, call: NodeId, list: Value) -> Value {
        self.call_method_of(list);
        if self.reaches_host {
            return Value::ANYTHING;
        }
        self.add_to_each(list, Value::default());
        let mut result = Value::default();
        for object in self.sets.members(list.objects) {
            if let Object::Array(array) = object {
                let found = self.read(call, array, Slot::Any);
                result = self.join(result, found);
            }
        }
        result
    }

    pub(super) fn put(
        &mut self,
        call: NodeId,
        target: Value,
        key: Value,
        key_node: Option<NodeId>,
        value: Value,
    ) -> Value {
        // A property such as `toString` changes how its owner is converted, and can make that run code.
        let is_ordinary_name = key_node
            .and_then(|key| self.program.literal_text(key))
            .is_some_and(|name| !matches!(name, "toString" | "valueOf"));
        let may_give_method =
            may_name_property(key) && !is_ordinary_name && value.may_be(Kinds::FUNCTION);
        self.has_way_to_host |= may_give_method
            || target.may_be(Kinds::FUNCTION | Kinds::OTHER | Kinds::UNTRACKED)
            || (target.may_be(Kinds::ARRAY) && may_name_property(key));

        // A setter of the host's would get hold of both.
        if self.reaches_host && may_inherit(target) {
            self.escape(target, Cause::Builtin(call));
            self.escape(value, Cause::Builtin(call));
        }
        self.add_to_each(target, value);
        value
    }

    /// `push` and `pop` call a method of that name, which only a tracked array is known to have.
    fn call_method_of(&mut self, owner: Value) {
        self.has_way_to_host |= owner.may_be(Kinds::DICTIONARY | Kinds::OTHER | Kinds::UNTRACKED);
    }

    fn add_to_each(&mut self, target: Value, value: Value) {
        for object in self.sets.members(target.objects) {
            if let Object::Array(array) = object {
                self.add(self.sets.maker(array), value);
            }
        }
    }

    fn add(&mut self, array: NodeId, value: Value) {
        let before = self.arrays.entry(array).or_default().added;
        let after = self.join(before.unwrap_or(Value::of(Kinds::UNDEFINED)), value);
        if before == Some(after) {
            return;
        }
        self.arrays.entry(array).or_default().added = Some(after);
        self.tell_readers(array, |_| true, after);
        if let Some(escape) = self.escaped_arrays.get(&array) {
            self.escape(after, escape.indirectly());
        }
        // It may now be of any length.
        if self.nodes[array].may_be(Kinds::ARRAY) {
            self.grow(array, Value::made_by(array, Kinds::ARRAY));
        }
    }

    pub(super) fn added_to(&self, array: NodeId) -> Value {
        self.arrays.get(&array).and_then(|state| state.added).unwrap_or_default()
    }
}
