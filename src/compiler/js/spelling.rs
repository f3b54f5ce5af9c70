//! The spellings to try for a name, one after another.

use swc_atoms::Atom;

const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Series {
    /// `sum`, `sum2`, `sum3`.
    Numbered(Atom),
    /// `a`, `b`, and after `Z` `aa`, behind a prefix.
    Short(&'static str),
}

impl Series {
    pub const SHORT_LOCALS: Self = Self::Short("");
    /// Without a prefix of their own, every function would have to step over them.
    pub const SHORT_GLOBALS: Self = Self::Short("_");

    pub fn spelling(&self, attempt: usize) -> Atom {
        match self {
            Self::Numbered(stem) if attempt == 0 => stem.clone(),
            Self::Numbered(stem) => {
                // The second `a1` is `a1_2`, since `a12` would mislead.
                let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
                format!("{stem}{gap}{}", attempt + 1).into()
            }
            Self::Short(prefix) => {
                // The letters are the digits of a number in base 52, with the lowest first.
                let mut name = String::from(*prefix);
                let mut rest = attempt;
                loop {
                    name.push(LETTERS[rest % LETTERS.len()].into());
                    if rest < LETTERS.len() {
                        return name.into();
                    }
                    rest = rest / LETTERS.len() - 1;
                }
            }
        }
    }
}
