//! The types, names and strings that generated programs are made of.

use super::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    Text,
    Boolean,
    List,
    /// Any of the above, or `undefined`.
    Data,
    /// A function with the signature of this rank.
    Function(usize),
}

/// Parameters and result, by rank. Each mentions only lower ranks.
pub const SIGNATURES: [(&[Type], Type); 7] = [
    (&[], Type::Number),
    (&[Type::Number], Type::Number),
    (&[Type::Data], Type::Data),
    (&[Type::Number, Type::Number], Type::Number),
    (&[Type::Number], Type::Function(0)),
    (&[Type::Function(1), Type::Number], Type::Number),
    (&[], Type::Number),
];

impl Type {
    pub fn is_data(self) -> bool {
        !matches!(self, Self::Function(_))
    }
}

#[derive(Clone, PartialEq)]
pub struct Name {
    pub word: &'static str,
    pub ty: Type,
}

/// Builtins that wild programs rebind. `-` and `<` are left for counting down.
const BUILTINS: [(&str, Type); 6] = [
    ("+", Type::Function(3)),
    ("*", Type::Function(3)),
    ("/", Type::Function(3)),
    ("print", Type::Function(2)),
    ("true", Type::Boolean),
    ("false", Type::Boolean),
];

/// The same among the extras.
const REMAINDER: Name = Name { word: "%", ty: Type::Function(3) };

impl Name {
    pub fn is_builtin(&self) -> bool {
        *self == REMAINDER || BUILTINS.iter().any(|&(word, _)| word == self.word)
    }
}

const PLAIN: [(&str, Type); 14] = [
    ("a", Type::Number),
    ("b", Type::Number),
    ("c", Type::Number),
    ("s", Type::Text),
    ("p", Type::Boolean),
    ("xs", Type::List),
    ("x", Type::Data),
    ("f", Type::Function(0)),
    ("g", Type::Function(1)),
    ("id", Type::Function(2)),
    ("op", Type::Function(3)),
    ("make", Type::Function(4)),
    ("with", Type::Function(5)),
    ("h", Type::Function(6)),
];

/// Words that JavaScript reserves, that mangle alike, or that the compiler makes up itself.
#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "class", "this", "arguments", "eval", "await", "console", "undefined", "Infinity", "TypeError",
    "ReferenceError", "__proto__", "constructor", "if", "do", "fun", "default", "then", "class_",
    "a-b", "aB", "a_b", "a?", "isA", "a2", "b2", "a!", "2nd", "-5", "<=", "plus", "é", "🥚", "</script>",
    "value", "value2", "result", "done", "oldA", "nextA", "aDefined", "innerFun", "fFun",
    "$callable", "$throw", "$add", "$checkedAgain1",
];

#[rustfmt::skip]
pub const STRINGS: &[&str] = &[
    "\\", "\\n", "two\nlines", "'", "`${x}`", "</script>", "<!--", "*/", "use strict", "%s", "# no",
    "😀", "é", "\u{2028}", "\0", "\u{0}1", "\t", " 12 ", "length", "NaN",
];

/// The names of one program. A small pool makes for many collisions.
pub fn pool(rng: &mut Rng, is_wild: bool, has_extras: bool) -> Vec<Name> {
    let kept = rng.u32(25..=100);
    let names = PLAIN.iter().enumerate().filter(|&(index, _)| index < 2 || rng.u32(..100) < kept);
    let mut pool: Vec<Name> = names.map(|(_, &(word, ty))| Name { word, ty }).collect();
    if rng.u8(..3) == 0 {
        for word in rng.choose_multiple(AWKWARD, pool.len() / 2) {
            let index = rng.usize(1..pool.len());
            pool[index].word = word;
        }
    }
    if is_wild && rng.u8(..3) == 0 {
        pool.extend(
            rng.choose_multiple(BUILTINS, 2).into_iter().map(|(word, ty)| Name { word, ty }),
        );
        pool.extend(has_extras.then_some(REMAINDER));
    }
    pool
}
