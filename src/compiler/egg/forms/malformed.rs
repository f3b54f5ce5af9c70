//! The ways in which a special form can have the wrong shape.

#[derive(Clone, Copy, PartialEq)]
pub enum Malformed {
    If,
    While,
    Define,
    Set,
    FunWithoutBody,
    FunParameter,
}

impl Malformed {
    /// The message of the `SyntaxError` that the form throws, which the language fixes.
    pub fn message(self) -> &'static str {
        match self {
            Self::If => "Wrong number of args to if",
            Self::While => "Wrong number of args to while",
            Self::Define => "Incorrect use of define",
            Self::Set => "Bad use of set",
            Self::FunWithoutBody => "Functions need a body",
            Self::FunParameter => "Parameter names must be words",
        }
    }
}
