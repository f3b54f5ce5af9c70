//! The variables of Egg's top scope, and those that `--import eggc/extras` adds to it.

use swc_ecma_ast::BinaryOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    True,
    False,
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    Less,
    Greater,
    Print,
    Array,
    Length,
    Element,

    Remainder,
    AtMost,
    AtLeast,
    Unequal,
    Floor,
    Sqrt,
    Random,
    Push,
    Pop,
    Dict,
    Put,
    Has,
    Keys,
    Send,
    Document,
    GlobalThis,
}

impl Builtin {
    /// Egg's own builtins with their names, in the order of the variants.
    pub const STANDARD: [(Self, &str); 13] = [
        (Self::True, "true"),
        (Self::False, "false"),
        (Self::Add, "+"),
        (Self::Subtract, "-"),
        (Self::Multiply, "*"),
        (Self::Divide, "/"),
        (Self::Equal, "=="),
        (Self::Less, "<"),
        (Self::Greater, ">"),
        (Self::Print, "print"),
        (Self::Array, "array"),
        (Self::Length, "length"),
        (Self::Element, "element"),
    ];

    /// The same for the extras. `runtime/reference/extras.js` says what each does.
    pub const EXTRAS: [(Self, &str); 16] = [
        (Self::Remainder, "%"),
        (Self::AtMost, "<="),
        (Self::AtLeast, ">="),
        (Self::Unequal, "!="),
        (Self::Floor, "floor"),
        (Self::Sqrt, "sqrt"),
        (Self::Random, "random"),
        (Self::Push, "push"),
        (Self::Pop, "pop"),
        (Self::Dict, "dict"),
        (Self::Put, "put"),
        (Self::Has, "has"),
        (Self::Keys, "keys"),
        (Self::Send, "send"),
        (Self::Document, "document"),
        (Self::GlobalThis, "globalThis"),
    ];

    /// The opposite of `builtin as usize`.
    pub fn from_number(number: usize) -> Self {
        match number.checked_sub(Self::STANDARD.len()) {
            Some(index) => Self::EXTRAS[index].0,
            None => Self::STANDARD[number].0,
        }
    }

    pub fn is_function(self) -> bool {
        !matches!(self, Self::True | Self::False | Self::Document | Self::GlobalThis)
    }

    /// Whether it is a value that the host provides, and no function of ours.
    pub fn is_from_host(self) -> bool {
        matches!(self, Self::Document | Self::GlobalThis)
    }

    /// How many arguments the builtin looks at, if it is a function with a fixed number.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::True
            | Self::False
            | Self::Document
            | Self::GlobalThis
            | Self::Array
            | Self::Send => None,
            Self::Random | Self::Dict => Some(0),
            Self::Print | Self::Length | Self::Floor | Self::Sqrt | Self::Pop | Self::Keys => {
                Some(1)
            }
            Self::Put => Some(3),
            _ => Some(2),
        }
    }

    /// The JavaScript operator of the same spelling.
    pub fn operator(self) -> Option<BinaryOp> {
        Some(match self {
            Self::Add => BinaryOp::Add,
            Self::Subtract => BinaryOp::Sub,
            Self::Multiply => BinaryOp::Mul,
            Self::Divide => BinaryOp::Div,
            Self::Remainder => BinaryOp::Mod,
            Self::Equal => BinaryOp::EqEq,
            Self::Unequal => BinaryOp::NotEq,
            Self::Less => BinaryOp::Lt,
            Self::Greater => BinaryOp::Gt,
            Self::AtMost => BinaryOp::LtEq,
            Self::AtLeast => BinaryOp::GtEq,
            _ => return None,
        })
    }

    /// `==` and `!=`.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }

    /// `<`, `>`, `<=` and `>=`.
    pub fn is_ordering(self) -> bool {
        matches!(self, Self::Less | Self::Greater | Self::AtMost | Self::AtLeast)
    }

    /// What a call does besides giving a value. Every stage that moves or drops a call goes by this table.
    pub fn effects(self) -> Effects {
        use RunsCode::{Always, Never, OnObjects};
        let (reads, changes, runs_code, may_throw) = match self {
            Self::Array | Self::Dict => (false, false, Never, false),
            Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder => {
                (false, false, OnObjects, false)
            }
            Self::Equal | Self::Unequal | Self::Less | Self::Greater => {
                (false, false, OnObjects, false)
            }
            Self::AtMost | Self::AtLeast | Self::Floor | Self::Sqrt => {
                (false, false, OnObjects, false)
            }
            // Two strings can make one that is too long.
            Self::Add => (false, false, OnObjects, true),
            Self::Length => (true, false, OnObjects, true),
            Self::Element | Self::Has | Self::Keys | Self::Random => (true, false, Always, true),
            Self::Print | Self::Push | Self::Pop | Self::Put | Self::Send => {
                (true, true, Always, true)
            }
            // These are no functions.
            Self::True | Self::False | Self::Document | Self::GlobalThis => {
                (false, false, Never, true)
            }
        };
        Effects { reads, changes, runs_code, may_throw }
    }
}

#[derive(Clone, Copy)]
pub struct Effects {
    /// Its result depends on something that can change, such as the contents of an array.
    pub reads: bool,
    /// It changes something, and programs call it for that more than for its value.
    pub changes: bool,
    pub runs_code: RunsCode,
    /// Even if its arguments are primitive values.
    pub may_throw: bool,
}

/// When a builtin may run a function that the call does not name, such as a getter or a `valueOf`.
#[derive(Clone, Copy, PartialEq)]
pub enum RunsCode {
    Never,
    /// If an argument is no primitive value.
    OnObjects,
    Always,
}
