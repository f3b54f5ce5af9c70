//! Values flow into an array where it is made, and out of it wherever it is read.
//!
//! ```text
//! define(pair, array(1, "a")),
//! element(pair, 0),       # a number
//! element(pair, i)        # a number, a string or undefined
//! ```
//!
//! Plain Egg cannot change an array, so an element is whatever its argument of `array(…)` was. The
//! host can, once the array has escaped, and so can the extras, which [`super::changes`] sees to.

use rustc_hash::FxHashSet;

use super::{Cause, Kinds, Object, Solver, Value};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::values::MOST_TRACKED_ELEMENTS;
use crate::compiler::egg::values::wrappers::argument_index;

/// What a reader wants to be told of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    At(usize),
    /// The reader's index is not known.
    Any,
    /// Only what may take an element's place later.
    Changes,
}

/// What is kept about the arrays of one call, once something reads or changes them.
#[derive(Default)]
pub struct Array {
    /// The calls of `element` on it.
    readers: Vec<(NodeId, Slot)>,
    known_readers: FxHashSet<(NodeId, Slot)>,
    /// Any of its elements. This is kept only for a reader whose index is not known.
    any: Option<Value>,
    /// If it may change, all that may be put into it.
    pub added: Option<Value>,
}

impl<'a> Solver<'a> {
    pub(super) fn new_array(&self, call: NodeId, length: usize) -> Value {
        let may_change = self.arrays.get(&call).is_some_and(|state| state.added.is_some());
        Value::made_by(call, if may_change { Kinds::ARRAY } else { Kinds::array_of(length) })
    }

    /// The elements that a call's arrays start with.
    pub(super) fn items(&self, array: NodeId) -> &'a [NodeId] {
        match self.bindings.builtin_call(self.program, array) {
            Some((Builtin::Dict | Builtin::Keys, _)) => &[],
            _ => self.program.arguments(array),
        }
    }

    /// An argument of `array(…)` has grown.
    pub(super) fn store(&mut self, array: NodeId, index: usize, value: Value) {
        if let Some(escape) = self.escaped_arrays.get(&array) {
            self.escape(value, escape.indirectly());
        }
        if index < MOST_TRACKED_ELEMENTS {
            self.tell_readers(array, |slot| slot == Slot::At(index), value);
        }
        if let Some(any) = self.arrays.get(&array).and_then(|state| state.any) {
            let joined = self.join(any, value);
            if joined != any {
                self.arrays.entry(array).or_default().any = Some(joined);
                self.tell_readers(array, |slot| slot == Slot::Any, joined);
            }
        }
    }

    /// Passes a value to those readers of an array that are concerned.
    pub(super) fn tell_readers(
        &mut self,
        array: NodeId,
        is_concerned: impl Fn(Slot) -> bool,
        value: Value,
    ) {
        let Some(state) = self.arrays.get_mut(&array) else { return };
        // The list is taken out for a moment, since `grow` needs all of `self`.
        let readers = std::mem::take(&mut state.readers);
        for &(reader, slot) in &readers {
            if is_concerned(slot) {
                self.grow(reader, value);
            }
        }
        self.arrays.entry(array).or_default().readers = readers;
    }

    pub(super) fn length(&mut self, call: NodeId, owner: Value) -> Value {
        if !owner.may_be(!(Kinds::STRING | Kinds::ARRAY)) {
            return Value::of(Kinds::FINITE);
        }
        // The host may have given anything a `length`, and with a getter too. So may `put`.
        self.has_way_to_host |= owner.may_be(Kinds::DICTIONARY);
        if self.reaches_host || owner.may_be(Kinds::OTHER) {
            self.escape(owner, Cause::Builtin(call));
            return Value::ANYTHING;
        }
        Value::of(Kinds::FINITE | Kinds::UNDEFINED)
    }

    /// What the call `reader` finds. Its `key_node` is missing in `element(list)`.
    pub(super) fn element(
        &mut self,
        reader: NodeId,
        owner: Value,
        key: Value,
        key_node: Option<NodeId>,
    ) -> Value {
        let mut slot = Slot::Any;
        if let Some(key_node) = key_node {
            if self.program.literal_text(key_node) == Some("length") {
                return self.length(reader, owner);
            }
            self.has_way_to_host |= may_name_property(key) && may_inherit(owner);
            if let Some(index @ 0..MOST_TRACKED_ELEMENTS) = self.program.literal_index(key_node) {
                slot = Slot::At(index);
            }
        }

        let mut result = self.element_of_no_array(owner);
        for object in self.sets.members(owner.objects) {
            // Any other key may lead to a getter of the host's, which would get hold of the object.
            if self.reaches_host && may_inherit(owner) && !self.has_element(object, slot) {
                self.escape_object(object, Cause::Builtin(reader).into());
            }
            if let Object::Array(array) = object {
                let found = self.read(reader, array, slot);
                result = self.join(result, found);
            }
        }
        result
    }

    fn has_element(&self, object: Object, slot: Slot) -> bool {
        match (object, slot) {
            (Object::Array(array), Slot::At(index)) => {
                index < self.items(self.sets.maker(array)).len()
            }
            _ => false,
        }
    }

    /// What a read gives where the owner is something other than a tracked array.
    fn element_of_no_array(&self, owner: Value) -> Value {
        if !owner.may_be(!(Kinds::ARRAY | Kinds::DICTIONARY | Kinds::UNDEFINED)) {
            // That leaves only `undefined`, and reading from that throws.
            Value::default()
        } else if self.reaches_host || owner.may_be(Kinds::OTHER | Kinds::UNTRACKED) {
            Value::ANYTHING
        } else {
            // A string has characters, and all else has nothing.
            let characters = if owner.may_be(Kinds::STRING) {
                Value::of(owner.kinds & Kinds::STRING).text_kind()
            } else {
                Kinds::empty()
            };
            Value::of(characters | Kinds::UNDEFINED)
        }
    }

    /// What a new reader finds. It will be told of whatever comes later.
    pub(super) fn read(&mut self, reader: NodeId, array: NodeId, slot: Slot) -> Value {
        let maker = self.sets.maker(array);
        // Where a constructor only stores an argument, that argument is all that this call can hold.
        if maker != array
            && let Slot::At(index) = slot
            && let Some(&item) = self.items(maker).get(index)
            && let Some(argument @ 0..MOST_TRACKED_ELEMENTS) =
                argument_index(self.program, self.bindings, item)
        {
            let given = self.subscribe(reader, array, Slot::At(argument));
            let changes = self.subscribe(reader, maker, Slot::Changes);
            return self.join(given, changes);
        }
        self.subscribe(reader, maker, slot)
    }

    fn subscribe(&mut self, reader: NodeId, array: NodeId, slot: Slot) -> Value {
        let state = self.arrays.entry(array).or_default();
        if !state.known_readers.insert((reader, slot)) {
            return Value::default();
        }
        state.readers.push((reader, slot));

        if self.reaches_host && self.escaped_arrays.contains_key(&array) {
            return Value::ANYTHING;
        }
        let original = match slot {
            Slot::At(index) => match self.items(array).get(index) {
                Some(&item) => self.nodes[item],
                None => Value::of(Kinds::UNDEFINED),
            },
            Slot::Any => self.any_element(array),
            Slot::Changes => Value::default(),
        };
        self.join(original, self.added_to(array))
    }

    fn any_element(&mut self, array: NodeId) -> Value {
        if let Some(any) = self.arrays[&array].any {
            return any;
        }
        // The index may be past the end.
        let mut any = Value::of(Kinds::UNDEFINED);
        for &item in self.items(array) {
            any = self.join(any, self.nodes[item]);
        }
        self.arrays.entry(array).or_default().any = Some(any);
        any
    }
}

/// Whether a value may have a prototype, whose properties are JavaScript's.
pub fn may_inherit(owner: Value) -> bool {
    owner.may_be(!(Kinds::DICTIONARY | Kinds::UNDEFINED))
}

/// Whether a key's text may be a name such as "constructor", which leads to all of JavaScript.
pub fn may_name_property(key: Value) -> bool {
    let harmless = (Kinds::PRIMITIVE - Kinds::STRING) | Kinds::LONG_ARRAY | Kinds::FUNCTION;
    key.may_be(!harmless)
}
