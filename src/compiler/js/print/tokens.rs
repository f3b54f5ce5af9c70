//! The tokens that swc hands to our writer, as the layout needs to know them.

use swc_ecma_ast::BinaryOp;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    /// The bytes that it takes in the text of its top-level item.
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name, a string, a whole template, or a keyword such as `true` or `new`.
    Word,
    Number,
    /// One of the words that a statement starts with.
    Keyword(Keyword),
    /// The word `function`, where it starts an expression.
    Function,
    /// A sign that stands before its operand: `!`, `-`, `typeof` or `...`.
    Prefix,
    /// `.` or `?.`.
    Dot,
    Binary(BinaryOp),
    /// `=`, `+=` and so on.
    Assign,
    Arrow,
    Question,
    Colon,
    Comma,
    Semicolon,
    Open(Bracket),
    Close(Bracket),
    Comment,
    LineEnd,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    /// `if`, `while` and `for`, which have a head in parentheses.
    WithHead,
    /// `return` and `throw`, whose value has to start on their own line.
    Exit,
    Function,
    Import,
    Else,
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bracket {
    Round,
    Square,
    /// The braces of an object, or of the names in an `import` or `export`.
    Curly,
    /// The braces around statements.
    Block,
}

impl Kind {
    pub fn of_keyword(keyword: &str, starts_line: bool) -> Self {
        match keyword {
            "if" | "while" | "for" => Self::Keyword(Keyword::WithHead),
            "return" | "throw" => Self::Keyword(Keyword::Exit),
            "function" if starts_line => Self::Keyword(Keyword::Function),
            "function" => Self::Function,
            "import" => Self::Keyword(Keyword::Import),
            "else" => Self::Keyword(Keyword::Else),
            "const" | "let" | "var" | "export" | "default" => Self::Keyword(Keyword::Other),
            "typeof" => Self::Prefix,
            _ => Self::Word,
        }
    }

    pub fn of_operator(operator: &str) -> Self {
        if matches!(operator, "++" | "--") {
            return Self::Word;
        }
        operator.parse().map_or(Self::Assign, Self::Binary)
    }

    /// Braces and the marks of a template are not here, since their kind depends on where they stand.
    pub fn of_punctuation(punctuation: &str) -> Self {
        match punctuation {
            "(" => Self::Open(Bracket::Round),
            ")" => Self::Close(Bracket::Round),
            "[" => Self::Open(Bracket::Square),
            "]" => Self::Close(Bracket::Square),
            "," => Self::Comma,
            ";" => Self::Semicolon,
            "." | "?." => Self::Dot,
            "=" => Self::Assign,
            "=>" => Self::Arrow,
            "?" => Self::Question,
            ":" => Self::Colon,
            "!" | "-" | "..." => Self::Prefix,
            _ => Self::Word,
        }
    }

    /// Whether a statement with this token may need more lines, however short it is. One with a
    /// function may, and so may a table, which starts with `[[` or `[{`.
    pub fn may_force_break(self, previous: Self) -> bool {
        match self {
            Self::Arrow | Self::Function => true,
            Self::Open(Bracket::Square | Bracket::Curly) => previous == Self::Open(Bracket::Square),
            _ => false,
        }
    }
}
