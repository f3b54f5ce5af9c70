//! Values flow into an array where it is made, and out of it wherever it is read.
//!
//! Egg cannot change an array, so an element is whatever its argument of `array(…)` was. Only the
//! host can, and only once the array has escaped.

use rustc_hash::FxHashSet;

use super::{Kinds, Solver, Thing, Value};
use crate::egg::forms::{Form, NodeId};
use crate::egg::values::MOST_SLOTS;

#[derive(Default)]
pub struct Array {
    /// The calls of `element` on it, each with its index if that is a known slot.
    readers: Vec<(NodeId, Option<usize>)>,
    known_readers: FxHashSet<NodeId>,
    /// Any of its elements. This is kept only for a reader whose index is not known.
    any: Option<Value>,
}

impl Solver<'_> {
    /// An argument of `array(…)` has grown.
    pub(super) fn store(&mut self, array: NodeId, index: usize, value: Value) {
        if self.escaped_arrays.contains(&array) {
            self.escape(value);
        }
        if index < MOST_SLOTS {
            self.tell_readers(array, |slot| slot == Some(index), value);
        }
        if let Some(any) = self.arrays.get(&array).and_then(|it| it.any) {
            let joined = self.join(any, value);
            if joined != any {
                self.arrays.entry(array).or_default().any = Some(joined);
                self.tell_readers(array, |slot| slot.is_none(), joined);
            }
        }
    }

    pub(super) fn tell_readers(
        &mut self,
        array: NodeId,
        reads: impl Fn(Option<usize>) -> bool,
        value: Value,
    ) {
        let Some(readers) = self.arrays.get_mut(&array).map(|it| std::mem::take(&mut it.readers))
        else {
            return;
        };
        readers
            .iter()
            .filter(|reader| reads(reader.1))
            .for_each(|&(reader, _)| self.grow(reader, value));
        self.arrays.entry(array).or_default().readers = readers;
    }

    pub(super) fn length(&mut self, owner: Value) -> Value {
        if !owner.may_be(!(Kinds::STRING | Kinds::ARRAY)) {
            return Value::of(Kinds::FINITE);
        }
        if self.reaches_host || owner.may_be(Kinds::OTHER) {
            self.escape(owner);
            return Value::ANYTHING;
        }
        Value::of(Kinds::FINITE | Kinds::UNDEFINED)
    }

    pub(super) fn element(
        &mut self,
        reader: NodeId,
        owner: Value,
        key: Value,
        key_node: Option<NodeId>,
    ) -> Value {
        if key_node.is_some_and(|key| {
            matches!(self.program[key].form, Form::String)
                && self.program.source_of(key) == "\"length\""
        }) {
            return self.length(owner);
        }
        // A key such as "constructor" leads to all of JavaScript.
        let harmless = (Kinds::PRIMITIVE - Kinds::STRING) | Kinds::LONG_ARRAY | Kinds::FUNCTION;
        self.ways_out.keys.extend(key_node.filter(|_| key.may_be(!harmless)));
        let slot = key_node
            .and_then(|key| self.program.literal_index(key))
            .filter(|&slot| slot < MOST_SLOTS);

        let is_plain = !owner.may_be(Kinds::OTHER | Kinds::UNTRACKED);
        let mut result = match self.reaches_host {
            _ if !owner.may_be(!(Kinds::ARRAY | Kinds::UNDEFINED)) => Value::default(),
            false if is_plain && owner.may_be(Kinds::STRING) => {
                Value::of((owner.kinds & Kinds::STRING) | Kinds::UNDEFINED)
            }
            false if is_plain => Value::of(Kinds::UNDEFINED),
            _ => Value::ANYTHING,
        };
        for thing in self.sets.members(owner.things) {
            let is_own = matches!((thing, slot), (Thing::Array(array), Some(slot)) if slot < self.program.arguments(array).len());
            // A getter of the host's would get hold of it.
            if self.reaches_host && !is_own {
                self.escape_thing(thing);
            }
            if let Thing::Array(array) = thing {
                let found = self.read(reader, array, slot);
                result = self.join(result, found);
            }
        }
        result
    }

    /// What a new reader finds. It will be told of whatever comes later.
    fn read(&mut self, reader: NodeId, array: NodeId, slot: Option<usize>) -> Value {
        let state = self.arrays.entry(array).or_default();
        if !state.known_readers.insert(reader) {
            return Value::default();
        }
        state.readers.push((reader, slot));
        let (items, missing) = (self.program.arguments(array), Value::of(Kinds::UNDEFINED));
        match (slot, state.any) {
            _ if self.reaches_host && self.escaped_arrays.contains(&array) => Value::ANYTHING,
            (Some(slot), _) => items.get(slot).map_or(missing, |&item| self.nodes[item]),
            (None, Some(any)) => any,
            (None, None) => {
                let any = items.iter().fold(missing, |any, &item| self.join(any, self.nodes[item]));
                *self.arrays.entry(array).or_default().any.insert(any)
            }
        }
    }
}
