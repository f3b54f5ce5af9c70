//! How much of `==` a comparison needs.
//!
//! `list == false` turns the whole list into text, only to find that this is no number. But the text
//! of a *long* array, one of two or more elements, has a comma. So it equals no number, no boolean and
//! no string without a comma, and neither does a function. For such values we write `list === false`.
//!
//! Once the program reaches the host, nothing is known about the text of either. But often it only
//! *may* reach the host:
//!
//! ```text
//! element(table, key)        table[$key(key)]
//! ==(list, false)            $isEqualByKeys(list, false)
//! ```
//!
//! If `key` might be a string, it might be "constructor". So `$key` watches it, and the comparison
//! stays quick as long as every key has been a number.

use rustc_hash::FxHashSet;

use super::{Kinds, Value, Values};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{NodeId, Program};
use crate::egg::resolve::Bindings;

#[derive(Clone, Copy, PartialEq)]
pub enum Equality {
    /// No conversion could make the operands equal: `===`.
    Strict,
    /// A helper rules out long arrays and functions first.
    Guarded,
    /// The same, for as long as the watched keys have all been numbers.
    GuardedByKeys,
    Loose,
}

/// The keys that may lead to the host, and the comparisons that are quick until one does.
#[derive(Default)]
pub struct Watch {
    pub keys: FxHashSet<NodeId>,
    comparisons: FxHashSet<NodeId>,
}

impl Watch {
    /// `hopeful` was found on the assumption that none of the `keys` leads to the host.
    pub(super) fn new(
        program: &Program,
        bindings: &Bindings,
        hopeful: &Values,
        keys: FxHashSet<NodeId>,
    ) -> Self {
        let is_costly = |&node: &NodeId| match bindings.builtin_call(program, node) {
            Some((Builtin::Equal, &[a, b])) => hopeful.is_costly(program, a, b),
            _ => false,
        };
        let comparisons: FxHashSet<_> = program.nodes.indices().filter(is_costly).collect();
        // An author who writes a string as a key means to reach the host.
        let is_meant = keys.iter().any(|&key| program.literal_text(key).is_some());
        if is_meant || comparisons.is_empty() {
            Self::default()
        } else {
            Self { keys, comparisons }
        }
    }
}

impl Values {
    /// For a call of `==` with two arguments.
    pub fn equality(&self, program: &Program, call: NodeId) -> Equality {
        let &[a, b] = program.arguments(call) else { return Equality::Loose };
        let is_known = |node: NodeId| self[node] != Value::default();
        if is_known(a) && is_known(b) && !self.converts(a, b) && !self.converts(b, a) {
            Equality::Strict
        } else if self.watch.comparisons.contains(&call) {
            Equality::GuardedByKeys
        } else if !self.reaches_host && self.is_costly(program, a, b) {
            Equality::Guarded
        } else {
            Equality::Loose
        }
    }

    /// Whether plain `==` could make a long text.
    fn is_costly(&self, program: &Program, a: NodeId, b: NodeId) -> bool {
        let holds_array =
            |array| program.arguments(array).iter().any(|&item| self[item].may_be(Kinds::ARRAY));
        [(a, b), (b, a)].into_iter().any(|(node, other)| {
            self[other].may_be(Kinds::PRIMITIVE - Kinds::UNDEFINED)
                && (self[node].may_be(Kinds::LONG_ARRAY | Kinds::FUNCTION)
                    || self.arrays(node).any(holds_array))
        })
    }

    /// Those kinds of object that a comparison with `other` may have to turn into text.
    pub fn spelt_out_for(&self, other: NodeId) -> Kinds {
        let other = self[other];
        if !other.may_be(!(Kinds::ARRAY | Kinds::FUNCTION | Kinds::UNDEFINED)) {
            Kinds::empty()
        } else if self.reaches_host || other.may_be(Kinds::ANY_STRING | Kinds::OTHER) {
            Kinds::ARRAY | Kinds::FUNCTION
        } else {
            Kinds::SHORT_ARRAY
        }
    }

    /// Whether `node` may equal `other` only by being converted.
    fn converts(&self, node: NodeId, other: NodeId) -> bool {
        let may_meet = |own, others| self[node].may_be(own) && self[other].may_be(others);
        self[node].may_be(Kinds::OTHER | self.spelt_out_for(other))
            || may_meet(Kinds::BOOLEAN, Kinds::NUMBER | Kinds::STRING)
            || may_meet(Kinds::STRING, Kinds::NUMBER)
    }
}
