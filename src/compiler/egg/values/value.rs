//! What is known about one value, and what the operators make of it.
//!
//! The descriptions form a lattice: at the bottom "no value at all", at the top "anything", and
//! joining two gives the least one that covers both.

use super::keys::anything_inherits;
use super::objects::{Object, ObjectSet};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::NodeId;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Kinds: u16 {
        const FINITE = 1 << 0;
        const INFINITE = 1 << 1;
        const NAN = 1 << 2;
        /// A string that has no comma, and one that may. See also `WORD`.
        const PLAIN_STRING = 1 << 3;
        const ANY_STRING = 1 << 4;
        const TRUE = 1 << 5;
        const FALSE = 1 << 6;
        const UNDEFINED = 1 << 7;
        /// An array of at most one element, and one of more, whose text has a comma.
        const SHORT_ARRAY = 1 << 8;
        const LONG_ARRAY = 1 << 9;
        const FUNCTION = 1 << 10;
        /// Whatever else the host has, such as objects, symbols and big integers.
        const OTHER = 1 << 11;
        /// The arrays and functions may be any at all: the host's, or ones that have escaped.
        const UNTRACKED = 1 << 12;
        /// What `dict()` makes.
        const DICTIONARY = 1 << 13;
        /// A word that none of JavaScript's prototypes has as a key, and one that some do, such as "length".
        const FREE_WORD = 1 << 14;
        const INHERITED_WORD = 1 << 15;

        /// A literal such as "nil", which has no comma and is no number's spelling either.
        const WORD = Self::FREE_WORD.bits() | Self::INHERITED_WORD.bits();
        const NUMBER = Self::FINITE.bits() | Self::INFINITE.bits() | Self::NAN.bits();
        const STRING = Self::WORD.bits() | Self::PLAIN_STRING.bits() | Self::ANY_STRING.bits();
        const ARRAY = Self::SHORT_ARRAY.bits() | Self::LONG_ARRAY.bits();
        const BOOLEAN = Self::TRUE.bits() | Self::FALSE.bits();
        const PRIMITIVE = Self::NUMBER.bits() | Self::STRING.bits() | Self::BOOLEAN.bits() | Self::UNDEFINED.bits();
        /// JavaScript counts all of these as true, as Egg does.
        const TRUTHY = Self::ARRAY.bits() | Self::FUNCTION.bits() | Self::DICTIONARY.bits() | Self::UNTRACKED.bits() | Self::WORD.bits();
        /// These turn into a number that is not NaN.
        const ORDERED = Self::FINITE.bits() | Self::INFINITE.bits() | Self::BOOLEAN.bits();
    }
}

impl Kinds {
    pub(super) fn of_text(text: &str) -> Self {
        // JavaScript also reads a blank string as a number.
        let may_be_number = text.contains("Infinity")
            || text.bytes().any(|byte| byte.is_ascii_digit())
            || !text.bytes().any(|byte| byte.is_ascii_graphic());
        if text.contains(',') {
            Self::ANY_STRING
        } else if may_be_number {
            Self::PLAIN_STRING
        } else if anything_inherits(text) {
            Self::INHERITED_WORD
        } else {
            Self::FREE_WORD
        }
    }

    pub fn array_of(length: usize) -> Self {
        if length < 2 { Self::SHORT_ARRAY } else { Self::LONG_ARRAY }
    }
}

/// Everything that a value might be. The default, nothing at all, marks code that never yields.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Value {
    pub kinds: Kinds,
    /// Which arrays and functions, unless they are untracked.
    pub(super) objects: ObjectSet,
}

impl Value {
    pub(super) const ANYTHING: Self = Self::of(Kinds::all());

    pub(super) const fn of(kinds: Kinds) -> Self {
        Self { kinds, objects: ObjectSet::EMPTY }
    }

    pub(super) fn function(function: Object) -> Self {
        Self { kinds: Kinds::FUNCTION, objects: ObjectSet::of(function) }
    }

    pub(super) fn made_by(call: NodeId, kinds: Kinds) -> Self {
        Self { kinds, objects: ObjectSet::of(Object::Array(call)) }
    }

    /// The strings that can be made of this value's text.
    pub(super) fn text_kind(self) -> Kinds {
        let has_comma = self.may_be(!(Kinds::PRIMITIVE - Kinds::ANY_STRING));
        if has_comma { Kinds::ANY_STRING } else { Kinds::PLAIN_STRING }
    }

    /// Whether the value is sure to be of one of these kinds. Code that never runs gets a no, so
    /// that it is translated as it would be if it did.
    pub fn is(self, kinds: Kinds) -> bool {
        !self.kinds.is_empty() && !self.may_be(!kinds)
    }

    pub fn may_be(self, kinds: Kinds) -> bool {
        self.kinds.intersects(kinds)
    }

    /// Whether its text as a key may be a name such as "constructor", which leads to all of JavaScript.
    pub fn may_name_property(self) -> bool {
        let harmless = (Kinds::PRIMITIVE - Kinds::STRING)
            | Kinds::FREE_WORD
            | Kinds::LONG_ARRAY
            | Kinds::FUNCTION;
        self.may_be(!harmless)
    }

    pub fn is_callable(self) -> bool {
        !self.may_be(!(Kinds::FUNCTION | Kinds::UNTRACKED))
    }

    /// The one function that the value is sure to be.
    pub fn only_function(self) -> Option<Object> {
        if self.is(Kinds::FUNCTION) { self.objects.only() } else { None }
    }

    /// The result of one of the builtins that are JavaScript's operators.
    pub(super) fn from_operator(operator: Builtin, a: Self, b: Self, reaches_host: bool) -> Self {
        Self::of(match operator {
            _ if operator.is_equality() || operator.is_ordering() => Kinds::BOOLEAN,
            Builtin::Add => {
                let mut kinds = Kinds::empty();
                // An object turns into a primitive of its own choosing.
                if [a, b]
                    .iter()
                    .any(|operand| operand.may_be(Kinds::STRING) || operand.may_be_object())
                {
                    kinds |= a.text_kind() | b.text_kind();
                }
                if a.may_be(!Kinds::STRING) && b.may_be(!Kinds::STRING) {
                    kinds |= Self::arithmetic(operator, a, b, reaches_host);
                }
                kinds
            }
            _ => Self::arithmetic(operator, a, b, reaches_host),
        })
    }

    fn arithmetic(operator: Builtin, a: Self, b: Self, reaches_host: bool) -> Kinds {
        let (a_is_infinite, b_is_infinite) = (a.may_be(Kinds::INFINITE), b.may_be(Kinds::INFINITE));
        let numbers_give_nan = match operator {
            // Infinity - Infinity, Infinity * 0, 0 / 0 and 1 % 0.
            Builtin::Add | Builtin::Subtract => a_is_infinite && b_is_infinite,
            Builtin::Multiply => a_is_infinite || b_is_infinite,
            _ => true,
        };
        let mut kinds = Kinds::FINITE | Kinds::INFINITE;
        if numbers_give_nan || a.may_be(!Kinds::ORDERED) || b.may_be(!Kinds::ORDERED) {
            kinds |= Kinds::NAN;
        }
        // Two of the host's values may be big integers, which give a third.
        if reaches_host && a.may_be_object() && b.may_be_object() {
            kinds |= Kinds::OTHER;
        }
        kinds
    }

    /// The result of `floor`.
    pub(super) fn rounded(self) -> Self {
        Self::of(if self.may_be(!Kinds::ORDERED) {
            Kinds::NUMBER
        } else {
            Kinds::FINITE | Kinds::INFINITE
        })
    }

    fn may_be_object(self) -> bool {
        self.may_be(!Kinds::PRIMITIVE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_give_the_kinds_that_javascript_does() {
        let unbounded = Kinds::FINITE | Kinds::INFINITE;
        for (a, operator, b, result) in [
            (Kinds::FINITE, Builtin::Add, Kinds::FINITE, unbounded),
            (Kinds::FINITE, Builtin::Subtract, Kinds::TRUE, unbounded),
            (unbounded, Builtin::Subtract, unbounded, Kinds::NUMBER),
            (Kinds::FINITE, Builtin::Multiply, unbounded, Kinds::NUMBER),
            (Kinds::FINITE, Builtin::Remainder, Kinds::FINITE, Kinds::NUMBER),
            (Kinds::FINITE, Builtin::Divide, Kinds::FINITE, Kinds::NUMBER),
            (Kinds::FINITE, Builtin::Add, Kinds::UNDEFINED, Kinds::NUMBER),
            (Kinds::PLAIN_STRING, Builtin::Add, Kinds::FINITE, Kinds::PLAIN_STRING),
            (Kinds::WORD, Builtin::Add, Kinds::LONG_ARRAY, Kinds::STRING - Kinds::WORD),
            (Kinds::PLAIN_STRING, Builtin::Multiply, Kinds::FINITE, Kinds::NUMBER),
            (Kinds::FUNCTION, Builtin::Less, Kinds::FINITE, Kinds::BOOLEAN),
        ] {
            let value = Value::from_operator(operator, Value::of(a), Value::of(b), false);
            assert_eq!(value.kinds, result, "{a:?} {operator:?} {b:?}");
        }
    }

    #[test]
    fn only_a_text_that_is_no_number_is_a_word() {
        for text in ["nil", "+", "e", "NaN", "true", " a b "] {
            assert_eq!(Kinds::of_text(text), Kinds::FREE_WORD, "{text:?}");
        }
        for text in ["length", "__proto__", "toFixed", "call"] {
            assert_eq!(Kinds::of_text(text), Kinds::INHERITED_WORD, "{text:?}");
        }
        for text in ["", " \n", "\u{a0}", "0", "0xf", "1e3", "-Infinity", " Infinity "] {
            assert_eq!(Kinds::of_text(text), Kinds::PLAIN_STRING, "{text:?}");
        }
        assert_eq!(Kinds::of_text("a,b"), Kinds::ANY_STRING);
    }

    #[test]
    fn code_that_never_runs_is_sure_of_nothing() {
        for (kinds, is_boolean, may_be_boolean) in [
            (Kinds::empty(), false, false),
            (Kinds::FALSE, true, true),
            (Kinds::FALSE | Kinds::FINITE, false, true),
            (Kinds::FINITE, false, false),
        ] {
            assert_eq!(Value::of(kinds).is(Kinds::BOOLEAN), is_boolean, "{kinds:?}");
            assert_eq!(Value::of(kinds).may_be(Kinds::BOOLEAN), may_be_boolean, "{kinds:?}");
        }
    }
}
