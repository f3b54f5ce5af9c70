//! What is known about one value, and what the builtins make of it.

use super::function_sets::FunctionSet;
use crate::egg::builtins::Builtin;

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Kinds: u8 {
        const NUMBER = 1 << 0;
        const STRING = 1 << 1;
        const BOOLEAN = 1 << 2;
        const UNDEFINED = 1 << 3;
        const ARRAY = 1 << 4;
        /// Any function at all: the host's, or one that has escaped.
        const UNKNOWN_FUNCTION = 1 << 5;
        /// Whatever else the host has, such as objects, symbols and big integers.
        const OTHER = 1 << 6;

        const PRIMITIVE = Self::NUMBER.bits() | Self::STRING.bits() | Self::BOOLEAN.bits() | Self::UNDEFINED.bits();
    }
}

/// Everything that a value might be. The default, nothing at all, marks code that never yields.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Value {
    pub(super) kinds: Kinds,
    pub(super) functions: FunctionSet,
}

impl Value {
    pub(super) const ANYTHING: Self = Self::of(Kinds::all());

    pub(super) const fn of(kinds: Kinds) -> Self {
        Self { kinds, functions: FunctionSet::EMPTY }
    }

    /// Whether the value is sure to be of one of these kinds. Code that never runs gets a no, so
    /// that it is translated as it would be if it did.
    pub fn is(self, kinds: Kinds) -> bool {
        !self.kinds.is_empty() && !self.may_be_other_than(kinds)
    }

    pub fn is_callable(self) -> bool {
        Kinds::UNKNOWN_FUNCTION.contains(self.kinds)
    }

    pub(super) fn may_be_other_than(self, kinds: Kinds) -> bool {
        !kinds.contains(self.kinds) || self.functions != FunctionSet::EMPTY
    }

    /// The result of calling a builtin whose first two arguments are `a` and `b`.
    pub(super) fn from_builtin(builtin: Builtin, a: Self, b: Self) -> Self {
        // An object turns into a primitive of its own choosing, and two big integers give a third.
        let is_object = |value: Self| value.may_be_other_than(Kinds::PRIMITIVE);
        let only_if = |condition, kinds| if condition { kinds } else { Kinds::empty() };
        let big_integer = only_if(is_object(a) && is_object(b), Kinds::OTHER);
        Self::of(match builtin {
            Builtin::True | Builtin::False => Kinds::empty(),
            Builtin::Add => {
                let may_be_text =
                    |value: Self| value.kinds.contains(Kinds::STRING) || is_object(value);
                let may_be_number = |value: Self| value.may_be_other_than(Kinds::STRING);
                only_if(may_be_text(a) || may_be_text(b), Kinds::STRING)
                    | only_if(may_be_number(a) && may_be_number(b), Kinds::NUMBER)
                    | big_integer
            }
            Builtin::Subtract | Builtin::Multiply | Builtin::Divide => Kinds::NUMBER | big_integer,
            Builtin::Equal | Builtin::Less | Builtin::Greater => Kinds::BOOLEAN,
            Builtin::Print => return a,
            Builtin::Array => Kinds::ARRAY,
            Builtin::Length if !a.may_be_other_than(Kinds::STRING | Kinds::ARRAY) => Kinds::NUMBER,
            Builtin::Length | Builtin::Element => Kinds::all(),
        })
    }
}
