//! What is known about one value, and what the operators make of it.

use super::things::{Set, Thing};
use crate::egg::builtins::Builtin;

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Kinds: u16 {
        const FINITE = 1 << 0;
        const INFINITE = 1 << 1;
        const NAN = 1 << 2;
        const STRING = 1 << 3;
        const TRUE = 1 << 4;
        const FALSE = 1 << 5;
        const UNDEFINED = 1 << 6;
        const ARRAY = 1 << 7;
        const FUNCTION = 1 << 8;
        /// Whatever else the host has, such as objects, symbols and big integers.
        const OTHER = 1 << 9;
        /// The arrays and functions may be any at all: the host's, or ones that have escaped.
        const UNTRACKED = 1 << 10;

        const NUMBER = Self::FINITE.bits() | Self::INFINITE.bits() | Self::NAN.bits();
        const BOOLEAN = Self::TRUE.bits() | Self::FALSE.bits();
        const PRIMITIVE = Self::NUMBER.bits() | Self::STRING.bits() | Self::BOOLEAN.bits() | Self::UNDEFINED.bits();
        /// These turn into a number that is not NaN.
        const ORDERED = Self::FINITE.bits() | Self::INFINITE.bits() | Self::BOOLEAN.bits();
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

    pub(super) fn thing(thing: Thing) -> Self {
        let kinds = if matches!(thing, Thing::Array(_)) { Kinds::ARRAY } else { Kinds::FUNCTION };
        Self { kinds, things: Set::of(thing) }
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
    pub(super) fn from_operator(operator: Builtin, a: Self, b: Self) -> Self {
        let only_if = |condition, kinds| if condition { kinds } else { Kinds::empty() };
        // An object turns into a primitive of its own choosing, and two big integers give a third.
        let is_object = |value: Self| value.may_be(!Kinds::PRIMITIVE);
        let big_integer = only_if(is_object(a) && is_object(b), Kinds::OTHER);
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
                only_if(may_be_text(a) || may_be_text(b), Kinds::STRING)
                    | only_if(a.may_be(!Kinds::STRING) && b.may_be(!Kinds::STRING), number)
            }
            _ => number,
        })
    }
}
