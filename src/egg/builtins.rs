//! The variables of Egg's top scope.

use swc_ecma_ast::BinaryOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

impl Builtin {
    /// Every builtin with its Egg name, in the order of the variants.
    pub const ALL: [(Self, &str); 13] = [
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

    /// How many arguments the builtin looks at, if it is a function with a fixed number.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::True | Self::False | Self::Array => None,
            Self::Print | Self::Length => Some(1),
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
            Self::Equal => BinaryOp::EqEq,
            Self::Less => BinaryOp::Lt,
            Self::Greater => BinaryOp::Gt,
            _ => return None,
        })
    }
}
