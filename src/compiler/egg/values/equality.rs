//! How much of `==` a comparison needs.
//!
//! `list == false` turns the whole list into text, only to find that this is no number. But the text
//! of a *long* array, one of two or more elements, has a comma. So it equals no number, no boolean and
//! no string without a comma, and neither does a function.
//!
//! | `list` is | `==(list, false)` becomes |
//! | --- | --- |
//! | a long array or `false` | `list === false` |
//! | that, or perhaps a number | `typeof list !== "object" && list == false` |
//! | that, or perhaps a short array | `$isEqual(list, false)` |
//! | a number or a string | `list == false` |
//!
//! A host can change how an array is turned into text. So once the program reaches the host, it is
//! never `===`, and the helper first makes sure that the array still converts in the usual way.

use rustc_hash::FxHashSet;

use super::{Kinds, Value, Values};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{NodeId, Program};
use crate::compiler::egg::resolve::{Bindings, VarId};

#[derive(Clone, Copy, PartialEq)]
pub enum Equality {
    /// No conversion could make the operands equal: `===`.
    Strict,
    /// A helper rules out long arrays and functions first.
    Guarded,
    Loose,
}

/// What the program's text suggests about values that could be anything, such as the parameters of an
/// exported function. This only chooses between two translations that are both right.
#[derive(Default)]
pub struct Guesses {
    uses_arrays: bool,
    /// The reads of variables that are also used in arithmetic, as `n` is in `-(n, 1)`.
    likely_numbers: FxHashSet<NodeId>,
}

impl Guesses {
    pub(super) fn new(program: &Program, bindings: &Bindings) -> Self {
        let is_array_builtin = |var: VarId| {
            matches!(program.spelling(bindings.scopes[var].name.symbol), "array" | "element")
        };
        let is_in_arithmetic = |&read: &NodeId| {
            let call = bindings.builtin_call(program, program[read].parent);
            call.is_some_and(|(builtin, _)| {
                builtin.operator().is_some() && !builtin.is_equality() && builtin != Builtin::Add
            })
        };
        let mut likely_numbers = FxHashSet::default();
        for var in bindings.scopes.variables.indices() {
            if bindings.reads[var].iter().any(is_in_arithmetic) {
                likely_numbers.extend(&bindings.reads[var]);
            }
        }
        Self { uses_arrays: bindings.scopes.top_variables().any(is_array_builtin), likely_numbers }
    }
}

impl Values {
    /// For a call of `==` or `!=` with two arguments.
    pub fn equality(&self, program: &Program, call: NodeId) -> Equality {
        let &[a, b] = program.arguments(call) else { return Equality::Loose };
        let is_known = |node: NodeId| self[node] != Value::default();
        if is_known(a) && is_known(b) && !self.converts(a, b) && !self.converts(b, a) {
            Equality::Strict
        } else if self.is_costly(program, a, b) || self.is_costly(program, b, a) {
            Equality::Guarded
        } else {
            Equality::Loose
        }
    }

    /// Which operand of a comparison, if any, is best asked first whether it is an array. That does the
    /// helper's work in place. And V8 compares strings much faster where it never meets anything else.
    pub fn list_to_rule_out(&self, program: &Program, call: NodeId) -> Option<usize> {
        let &[a, b] = program.arguments(call) else { return None };
        let equality = self.equality(program, call);
        let is_list_beside_scalar = |(list, other): (NodeId, NodeId)| {
            let (list, other) = (self[list], self[other]);
            let scalars = match equality {
                Equality::Guarded => Kinds::PRIMITIVE - Kinds::ANY_STRING,
                Equality::Strict if other.is(Kinds::STRING) && list.may_be(Kinds::STRING) => {
                    Kinds::STRING | Kinds::UNDEFINED
                }
                _ => return false,
            };
            other.is(scalars)
                && list.may_be(Kinds::LONG_ARRAY)
                && list.is(Kinds::LONG_ARRAY | Kinds::ANY_STRING | scalars)
        };
        [(a, b), (b, a)].into_iter().position(is_list_beside_scalar).filter(|_| !self.reaches_host)
    }

    /// Whether plain `==` could make a long text of `node`, to compare that with `other`.
    pub fn is_costly(&self, program: &Program, node: NodeId, other: NodeId) -> bool {
        if !self[other].may_be(Kinds::PRIMITIVE - Kinds::UNDEFINED) {
            return false;
        }
        if self.has_only_plain_objects() {
            let holds_array = |array| {
                program.arguments(array).iter().any(|&item| self[item].may_be(Kinds::ARRAY))
            };
            return self[node].may_be(Kinds::LONG_ARRAY | Kinds::FUNCTION)
                || self.arrays(node).any(holds_array);
        }
        let is_unlikely = self[node].may_be(Kinds::OTHER)
            && (!self.guesses.uses_arrays || self.guesses.likely_numbers.contains(&node));
        self[node].may_be(Kinds::LONG_ARRAY) && !is_unlikely
    }

    /// Those kinds of object that a comparison with `other` may have to turn into text.
    pub fn spelt_out_for(&self, other: NodeId) -> Kinds {
        let other = self[other];
        let objects = Kinds::ARRAY | Kinds::DICTIONARY | Kinds::FUNCTION;
        if !other.may_be(!(objects | Kinds::UNDEFINED)) {
            Kinds::empty()
        } else if self.reaches_host || other.may_be(Kinds::ANY_STRING | Kinds::OTHER) {
            objects
        } else {
            Kinds::SHORT_ARRAY | Kinds::DICTIONARY
        }
    }

    /// Whether `node` may equal `other` only by being converted.
    fn converts(&self, node: NodeId, other: NodeId) -> bool {
        let may_meet = |own, others| self[node].may_be(own) && self[other].may_be(others);
        let numeral = Kinds::STRING - Kinds::WORD;
        self[node].may_be(Kinds::OTHER | self.spelt_out_for(other))
            || may_meet(Kinds::BOOLEAN, Kinds::NUMBER | numeral)
            || may_meet(numeral, Kinds::NUMBER)
    }
}
