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
                let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
                format!("{stem}{gap}{}", attempt + 1).into()
            }
            Self::Short(prefix) => {
                let next = |rest: &usize| (rest / LETTERS.len()).checked_sub(1);
                let digits = std::iter::successors(Some(attempt), next);
                let letters = digits.map(|digit| char::from(LETTERS[digit % LETTERS.len()]));
                prefix.chars().chain(letters).collect::<String>().into()
            }
        }
    }
}
