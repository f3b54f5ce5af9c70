//! What is known about one value, and what the operators make of it.

use super::objects::{Set, Thing};
use crate::egg::builtins::Builtin;
use crate::egg::forms::NodeId;

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Kinds: u16 {
        const FINITE = 1 << 0;
        const INFINITE = 1 << 1;
        const NAN = 1 << 2;
        /// A string that has no comma, and one that may.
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

        const NUMBER = Self::FINITE.bits() | Self::INFINITE.bits() | Self::NAN.bits();
        const STRING = Self::PLAIN_STRING.bits() | Self::ANY_STRING.bits();
        const ARRAY = Self::SHORT_ARRAY.bits() | Self::LONG_ARRAY.bits();
        const BOOLEAN = Self::TRUE.bits() | Self::FALSE.bits();
        const PRIMITIVE = Self::NUMBER.bits() | Self::STRING.bits() | Self::BOOLEAN.bits() | Self::UNDEFINED.bits();
        /// These turn into a number that is not NaN.
        const ORDERED = Self::FINITE.bits() | Self::INFINITE.bits() | Self::BOOLEAN.bits();
    }
}

impl Kinds {
    pub fn array_of(length: usize) -> Self {
        if length < 2 { Self::SHORT_ARRAY } else { Self::LONG_ARRAY }
    }
}

/// Everything that a value might be. The default, nothing at all, marks code that never yields.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Value {
    pub(super) kinds: Kinds,
    /// Which arrays and functions, unless they are untracked.
    pub(super) things: Set,
}

impl Value {
    pub(super) const ANYTHING: Self = Self::of(Kinds::all());

    pub(super) const fn of(kinds: Kinds) -> Self {
        Self { kinds, things: Set::EMPTY }
    }

    pub(super) fn function(function: Thing) -> Self {
        Self { kinds: Kinds::FUNCTION, things: Set::of(function) }
    }

    pub(super) fn array(call: NodeId, length: usize) -> Self {
        Self { kinds: Kinds::array_of(length), things: Set::of(Thing::Array(call)) }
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

    pub fn is_callable(self) -> bool {
        !self.may_be(!(Kinds::FUNCTION | Kinds::UNTRACKED))
    }

    /// The one function that the value is sure to be.
    pub fn only_function(self) -> Option<Thing> {
        self.things.only().filter(|_| self.is(Kinds::FUNCTION))
    }

    /// The result of one of the builtins that are JavaScript's operators.
    pub(super) fn from_operator(operator: Builtin, a: Self, b: Self, reaches_host: bool) -> Self {
        let only_if = |condition, kinds| if condition { kinds } else { Kinds::empty() };
        // An object turns into a primitive of its own choosing, and two big integers give a third.
        let is_object = |value: Self| value.may_be(!Kinds::PRIMITIVE);
        let big_integer = only_if(reaches_host && is_object(a) && is_object(b), Kinds::OTHER);
        let is_infinite = |value: Self| value.may_be(Kinds::INFINITE);
        let is_nan = a.may_be(!Kinds::ORDERED)
            || b.may_be(!Kinds::ORDERED)
            || match operator {
                Builtin::Add | Builtin::Subtract => is_infinite(a) && is_infinite(b),
                Builtin::Multiply => is_infinite(a) || is_infinite(b),
                _ => true,
            };
        let number = Kinds::FINITE | Kinds::INFINITE | only_if(is_nan, Kinds::NAN) | big_integer;
        Self::of(match operator {
            Builtin::Equal | Builtin::Less | Builtin::Greater => Kinds::BOOLEAN,
            Builtin::Add => {
                let may_be_text = |value: Self| value.may_be(Kinds::STRING) || is_object(value);
                only_if(may_be_text(a) || may_be_text(b), a.text_kind() | b.text_kind())
                    | only_if(a.may_be(!Kinds::STRING) && b.may_be(!Kinds::STRING), number)
            }
            _ => number,
        })
    }
}
