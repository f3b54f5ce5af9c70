//! The extras that make dictionaries, and that change those and arrays.
//!
//! ```text
//! define(d, dict()), put(d, "a", 1), put(d, "b", "text"),
//! element(d, "a"),        # a number
//! element(d, "c")         # undefined
//! ```
//!
//! The analysis does not know what happens first. So a read can find anything that is ever put at its key,
//! or at a key that is not known.

use super::arrays::{Slot, has_prototype};
use super::{Cause, Kinds, Object, Solver, Value};
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::values::{Key, may_inherit};

impl<'a> Solver<'a> {
    pub(super) fn new_dictionary(&mut self, call: NodeId) -> Value {
        self.start_empty(call);
        Value::made_by(call, Kinds::DICTIONARY)
    }

    /// An array of any length, which holds such elements.
    pub(super) fn new_list(&mut self, call: NodeId, elements: Value) -> Value {
        self.start_empty(call);
        self.add(call, None, elements);
        Value::made_by(call, Kinds::ARRAY)
    }

    fn start_empty(&mut self, call: NodeId) {
        // Unless the builtin is called by its name, its arguments pass for elements, which may be missing.
        let has_items = !self.items(call).is_empty();
        self.add(call, None, Value::of(if has_items { Kinds::UNDEFINED } else { Kinds::empty() }));
    }

    pub(super) fn push(&mut self, call: NodeId, list: Value, item: Value) -> Value {
        self.call_method_of(call, list);
        for array in self.arrays_of(list) {
            self.add(array, None, item);
        }
        list
    }

    pub(super) fn pop(&mut self, call: NodeId, list: Value) -> Value {
        self.call_method_of(call, list);
        if self.reaches_host {
            return Value::ANYTHING;
        }
        let mut result = Value::default();
        for array in self.arrays_of(list) {
            self.add(array, None, Value::of(Kinds::UNDEFINED));
            let found = self.read(call, array, Slot::Any);
            result = self.join(result, found);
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
        let fixed = self.key_of(key_node);
        let (may_give_method, may_change_array) = match fixed {
            Some(Key::Name(name)) => {
                (matches!(name, "toString" | "valueOf"), may_inherit(Kinds::ARRAY, name))
            }
            Some(Key::Index(_)) => (false, false),
            None => (key.may_name_property(), key.may_name_property()),
        };
        if (may_give_method && value.may_be(Kinds::FUNCTION))
            || (may_change_array && target.may_be(Kinds::ARRAY))
            || target.may_be(Kinds::FUNCTION | Kinds::OTHER | Kinds::UNTRACKED)
        {
            self.reach_host(call);
        }

        // A setter of the host's would get hold of both.
        let is_own = !target.may_be(!(Kinds::ARRAY | Kinds::DICTIONARY | Kinds::UNDEFINED))
            && self.sets.members(target.objects).all(|object| self.has_from_start(object, fixed));
        if self.reaches_host && has_prototype(target) && !is_own {
            self.escape(target, Cause::Builtin(call));
            self.escape(value, Cause::Builtin(call));
        }
        for array in self.arrays_of(target) {
            self.add(array, fixed, value);
        }
        value
    }

    /// `push` and `pop` call a method of that name, which only a tracked array is known to have.
    fn call_method_of(&mut self, call: NodeId, owner: Value) {
        if owner.may_be(Kinds::DICTIONARY | Kinds::OTHER | Kinds::UNTRACKED) {
            self.reach_host(call);
        }
    }

    /// Notes that a value may be put at a key, or at any.
    pub(super) fn add(&mut self, array: NodeId, key: Option<Key<'a>>, value: Value) {
        let array = self.sets.maker(array);
        let keeps_length =
            matches!(key, Some(Key::Name(_))) || self.has_from_start(Object::Array(array), key);
        let before = self.added_at(array, key);
        let after = self.join(before, value);

        let state = self.arrays.entry(array).or_default();
        let changes = state.changes.get_or_insert_default();
        let place = *state.places.entry(key).or_insert_with(|| {
            changes.added.push(Value::default());
            changes.added.len() - 1
        });
        changes.added[place] = after;
        changes.may_resize |= !keeps_length;
        if !keeps_length && self.nodes[array].may_be(Kinds::ARRAY) {
            self.grow(array, Value::made_by(array, Kinds::ARRAY));
        }
        if after == before {
            return;
        }

        self.tell_readers(array, key.map(Slot::At), after);
        if let Some(Key::Index(index)) = key {
            self.tell_readers(array, Some(Slot::ChangesAt(index)), after);
        }
        self.note_element(array, after);
        self.wake_sends(Object::Array(array));
    }

    pub(super) fn added_at(&self, array: NodeId, key: Option<Key<'a>>) -> Value {
        let found = || {
            let state = self.arrays.get(&array)?;
            Some(state.changes.as_ref()?.added[*state.places.get(&key)?])
        };
        found().unwrap_or_default()
    }
}
