//! The variables of seqalt's root scope.

use swc_ecma_ast::{BinaryOp, op};

#[derive(Clone, Copy, PartialEq)]
pub enum Native {
    /// `@` and `_`, which are values rather than operators.
    Null,
    Then,
    Comment,
    Binary(BinaryOp),
    Not,
    /// `&&` and `||`.
    Logical(BinaryOp),
    Question,
    Colon,
    Comma,
    Dot,
    Var,
    Assign,
    Arrow,
    Map,
    Range,
    Length,
    Print,
}

pub const NATIVES: [(&str, Native); 30] = [
    ("@", Native::Null),
    ("_", Native::Null),
    (";", Native::Then),
    ("rem", Native::Comment),
    ("//", Native::Comment),
    ("+", Native::Binary(op!(bin, "+"))),
    ("-", Native::Binary(op!(bin, "-"))),
    ("*", Native::Binary(op!("*"))),
    ("/", Native::Binary(op!("/"))),
    ("<", Native::Binary(op!("<"))),
    ("<=", Native::Binary(op!("<="))),
    (">", Native::Binary(op!(">"))),
    (">=", Native::Binary(op!(">="))),
    ("==", Native::Binary(op!("==="))),
    ("!=", Native::Binary(op!("!=="))),
    ("!", Native::Not),
    ("&&", Native::Logical(op!("&&"))),
    ("||", Native::Logical(op!("||"))),
    ("?", Native::Question),
    (":", Native::Colon),
    (",", Native::Comma),
    (".", Native::Dot),
    ("var", Native::Var),
    ("=", Native::Assign),
    ("=>", Native::Arrow),
    ("map", Native::Map),
    ("forEach", Native::Map),
    ("range", Native::Range),
    ("length", Native::Length),
    ("print", Native::Print),
];

impl Native {
    pub fn named(name: &str) -> Option<Self> {
        NATIVES.iter().find(|(known, _)| known.bytes().eq(name.bytes())).map(|&(_, native)| native)
    }

    /// Whether it binds a name, or carries its right off to another scope.
    pub fn needs_scope(self) -> bool {
        matches!(self, Self::Var | Self::Assign | Self::Arrow | Self::Question)
    }

    pub fn ignores_left(self) -> bool {
        matches!(self, Self::Then | Self::Not | Self::Var | Self::Range | Self::Print)
    }
}
