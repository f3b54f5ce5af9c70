//! Values flow into an array where it is made or changed, and out of it wherever it is read.
//!
//! ```text
//! define(pair, array(1, "a")),
//! element(pair, 0),       # a number
//! element(pair, i)        # a number, a string or undefined
//! ```
//!
//! Each fixed key has a value of its own, in a dictionary as in an array. [`super::changes`] has the extras
//! that put values there. The host can too, once the array has escaped.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cause, Kinds, Object, Solver, Value};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::values::wrappers::argument_index;
use crate::compiler::egg::values::{Changes, Key, MOST_TRACKED_ELEMENTS, fixed_key, may_inherit};

/// What a reader wants to be told of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot<'t> {
    At(Key<'t>),
    /// The reader's key is not known.
    Any,
    /// Only what may take this element's place later.
    ChangesAt(usize),
}

/// What is kept about the arrays of one call, once something reads or changes them.
#[derive(Default)]
pub struct Array<'t> {
    /// The calls of `element` on it: all of them, and by what they read.
    readers: Vec<NodeId>,
    readers_by_slot: FxHashMap<Slot<'t>, Vec<NodeId>>,
    known_readers: FxHashSet<(NodeId, Slot<'t>)>,
    /// Any of its elements. This is kept only if someone has asked for it.
    any: Option<Value>,
    pub changes: Option<Changes>,
    /// Where `changes` has what is put at each key. `None` stands for any key.
    pub places: FxHashMap<Option<Key<'t>>, usize>,
}

impl<'a> Solver<'a> {
    pub(super) fn new_array(&self, call: NodeId, length: usize) -> Value {
        let changes = self.arrays.get(&call).and_then(|state| state.changes.as_ref());
        let may_resize = changes.is_some_and(|changes| changes.may_resize);
        Value::made_by(call, if may_resize { Kinds::ARRAY } else { Kinds::array_of(length) })
    }

    /// The elements that a call's arrays start with.
    pub(super) fn items(&self, array: NodeId) -> &'a [NodeId] {
        match self.bindings.builtin_call(self.program, array) {
            Some((Builtin::Dict | Builtin::Keys | Builtin::Send, _)) => &[],
            _ => self.program.arguments(array),
        }
    }

    pub(super) fn key_of(&self, node: Option<NodeId>) -> Option<Key<'a>> {
        fixed_key(self.program, self.bindings, node?)
    }

    /// An argument of `array(…)` has grown.
    pub(super) fn store(&mut self, array: NodeId, index: usize, value: Value) {
        if index < MOST_TRACKED_ELEMENTS {
            self.tell_readers(array, Some(Slot::At(Key::Index(index))), value);
        }
        self.note_element(array, value);
    }

    /// What follows from a new element, wherever in the array it is.
    pub(super) fn note_element(&mut self, array: NodeId, value: Value) {
        if let Some(escape) = self.escaped_arrays.get(&array) {
            self.escape(value, escape.indirectly());
        }
        if let Some(any) = self.arrays.get(&array).and_then(|state| state.any) {
            let joined = self.join(any, value);
            if joined != any {
                self.arrays.entry(array).or_default().any = Some(joined);
                self.tell_readers(array, Some(Slot::Any), joined);
                self.wake_sends(Object::Array(array));
            }
        }
    }

    /// Passes a value to the readers of one slot, or else to all.
    pub(super) fn tell_readers(&mut self, array: NodeId, slot: Option<Slot<'a>>, value: Value) {
        let Some(state) = self.arrays.get(&array) else { return };
        let readers = match slot {
            Some(slot) => state.readers_by_slot.get(&slot),
            None => Some(&state.readers),
        };
        // The list is copied, since `grow` needs all of `self`.
        for reader in readers.cloned().unwrap_or_default() {
            self.grow(reader, value);
        }
    }

    pub(super) fn length(&mut self, call: NodeId, owner: Value) -> Value {
        let mut kinds = Kinds::empty();
        kinds.set(Kinds::FINITE, owner.may_be(Kinds::STRING | Kinds::ARRAY | Kinds::FUNCTION));
        kinds.set(Kinds::UNDEFINED, owner.may_be(Kinds::NUMBER | Kinds::BOOLEAN));
        if !owner.may_be(!(Kinds::STRING | Kinds::ARRAY | Kinds::UNDEFINED)) {
            return Value::of(Kinds::FINITE);
        }
        // The host may have given anything a `length`, and with a getter too.
        let may_be_untracked_dictionary =
            owner.kinds.contains(Kinds::UNTRACKED | Kinds::DICTIONARY);
        if self.reaches_host || owner.may_be(Kinds::OTHER) || may_be_untracked_dictionary {
            self.escape(owner, Cause::Builtin(call));
            return Value::ANYTHING;
        }
        let mut result = Value::of(kinds);
        if owner.may_be(Kinds::DICTIONARY) {
            for array in self.arrays_of(owner) {
                let found = self.read(call, array, Slot::At(Key::Name("length")));
                result = self.join(result, found);
            }
        }
        result
    }

    /// The tracked arrays and dictionaries that a value may be.
    pub(super) fn arrays_of(&self, value: Value) -> impl Iterator<Item = NodeId> + use<> {
        self.sets.members(value.objects).filter_map(|object| match object {
            Object::Array(array) => Some(array),
            _ => None,
        })
    }

    /// What the call `reader` finds. Its `key_node` is missing in `element(list)`.
    pub(super) fn element(
        &mut self,
        reader: NodeId,
        owner: Value,
        key: Value,
        key_node: Option<NodeId>,
    ) -> Value {
        let fixed = self.key_of(key_node);
        let may_be_javascripts = match fixed {
            Some(Key::Name("length")) => return self.length(reader, owner),
            Some(Key::Name(name)) => may_inherit(owner.kinds, name),
            Some(Key::Index(_)) => false,
            None => key.may_name_property() && has_prototype(owner),
        };
        if may_be_javascripts {
            self.reach_host(reader);
        }

        let mut result = self.element_of_no_array(owner, fixed);
        for object in self.sets.members(owner.objects) {
            // Any other key may lead to a getter of the host's, which would get hold of the object.
            if self.reaches_host && has_prototype(owner) && !self.has_from_start(object, fixed) {
                self.escape_object(object, Cause::Builtin(reader).into());
            }
            if let Object::Array(array) = object {
                let found = self.read(reader, array, fixed.map_or(Slot::Any, Slot::At));
                result = self.join(result, found);
            }
        }
        result
    }

    /// Whether an object has a key by the time that anything can read it.
    pub(super) fn has_from_start(&self, object: Object, key: Option<Key>) -> bool {
        let Object::Array(array) = object else { return false };
        match key {
            Some(Key::Index(index)) => index < self.items(self.sets.maker(array)).len(),
            Some(Key::Name(_)) => {
                let mut initializers = self.initializers.get(&array).into_iter().flatten();
                initializers.any(|initializer| self.key_of(Some(initializer.key)) == key)
            }
            None => false,
        }
    }

    /// What a read gives where the owner is something other than a tracked array.
    fn element_of_no_array(&self, owner: Value, key: Option<Key>) -> Value {
        if !owner.may_be(!(Kinds::ARRAY | Kinds::DICTIONARY | Kinds::UNDEFINED)) {
            // That leaves only `undefined`, and reading from that throws.
            Value::default()
        } else if self.reaches_host || owner.may_be(Kinds::OTHER | Kinds::UNTRACKED) {
            Value::ANYTHING
        } else if owner.may_be(Kinds::STRING) && !matches!(key, Some(Key::Name(_))) {
            // A string has characters, and all else has nothing.
            Value::of(Value::of(owner.kinds & Kinds::STRING).text_kind() | Kinds::UNDEFINED)
        } else {
            Value::of(Kinds::UNDEFINED)
        }
    }

    /// What a new reader finds. It will be told of whatever comes later.
    pub(super) fn read(&mut self, reader: NodeId, array: NodeId, slot: Slot<'a>) -> Value {
        let maker = self.sets.maker(array);
        // Where a constructor only stores an argument, that argument is all that this call can hold.
        if maker != array
            && let Slot::At(Key::Index(index)) = slot
            && let Some(&item) = self.items(maker).get(index)
            && let Some(argument @ 0..MOST_TRACKED_ELEMENTS) =
                argument_index(self.program, self.bindings, item)
        {
            let given = self.subscribe(reader, array, Slot::At(Key::Index(argument)));
            let changes = self.subscribe(reader, maker, Slot::ChangesAt(index));
            return self.join(given, changes);
        }
        self.subscribe(reader, maker, slot)
    }

    fn subscribe(&mut self, reader: NodeId, array: NodeId, slot: Slot<'a>) -> Value {
        let state = self.arrays.entry(array).or_default();
        if !state.known_readers.insert((reader, slot)) {
            return Value::default();
        }
        state.readers.push(reader);
        state.readers_by_slot.entry(slot).or_default().push(reader);
        self.contents(array, slot)
    }

    /// What is known so far to be in a slot.
    pub(super) fn contents(&mut self, array: NodeId, slot: Slot<'a>) -> Value {
        if self.reaches_host && self.escaped_arrays.contains_key(&array) {
            return Value::ANYTHING;
        }
        let (key, original) = match slot {
            Slot::Any => return self.any_element(array),
            Slot::ChangesAt(index) => (Key::Index(index), Value::default()),
            Slot::At(key @ Key::Index(index)) if let Some(&item) = self.items(array).get(index) => {
                (key, self.nodes[item])
            }
            Slot::At(key) if self.has_from_start(Object::Array(array), Some(key)) => {
                (key, Value::default())
            }
            Slot::At(key) => (key, Value::of(Kinds::UNDEFINED)),
        };
        let added = self.join(self.added_at(array, Some(key)), self.added_at(array, None));
        self.join(original, added)
    }

    fn any_element(&mut self, array: NodeId) -> Value {
        if let Some(any) = self.arrays.entry(array).or_default().any {
            return any;
        }
        // The key may be missing.
        let mut any = Value::of(Kinds::UNDEFINED);
        for value in self.all_elements(array) {
            any = self.join(any, value);
        }
        self.arrays.entry(array).or_default().any = Some(any);
        any
    }

    /// What it starts with, and what is put into it.
    pub(super) fn all_elements(&self, array: NodeId) -> Vec<Value> {
        let changes = self.arrays.get(&array).and_then(|state| state.changes.as_ref());
        let added = changes.into_iter().flat_map(|changes| changes.added.iter().copied());
        self.items(array).iter().map(|&item| self.nodes[item]).chain(added).collect()
    }
}

/// Whether a value may have a prototype, whose properties are JavaScript's.
pub fn has_prototype(owner: Value) -> bool {
    owner.may_be(!(Kinds::DICTIONARY | Kinds::UNDEFINED))
}
