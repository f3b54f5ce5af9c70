//! The parts of Egg that someone else's implementation may lack, and how to do without them.

use super::vocabulary::Type;
use super::{Generator, Tree};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Feature {
    /// array, length and element
    Arrays,
    /// From # to the end of the line
    Comments,
    /// The special form set
    Set,
    /// Programs that fail, or do not parse
    Errors,
    /// Coercions, fractions, the host, and printing anything but strings and whole numbers
    Javascript,
}

impl Feature {
    /// Whether the text alone shows that a program needs this. For the last two, its run may show more.
    pub fn is_written_in(self, text: &str) -> bool {
        let (words, has_comment) = scan(text);
        match self {
            Self::Arrays => words.iter().any(|word| ["array", "length", "element"].contains(word)),
            Self::Comments => has_comment,
            Self::Set => words.contains(&"set"),
            Self::Errors => false,
            // What counts as a blank or a letter beyond ASCII is JavaScript's choice.
            Self::Javascript => {
                words.contains(&"/") || text.contains(|c| !matches!(c, ' '..='~' | '\n' | '\t'))
            }
        }
    }
}

/// The words outside strings and comments, and whether there is a comment. The text need not parse.
fn scan(mut text: &str) -> (Vec<&str>, bool) {
    let (mut words, mut has_comment) = (Vec::new(), false);
    loop {
        let (code, rest) = text.split_at(text.find(['"', '#']).unwrap_or(text.len()));
        words.extend(code.split(|c: char| c.is_whitespace() || "(),".contains(c)));
        let closer = match rest.chars().next() {
            None => return (words, has_comment),
            Some('#') => '\n',
            Some(quote) => quote,
        };
        has_comment |= closer == '\n';
        text = rest[1..].split_once(closer).map_or("", |(_, after)| after);
    }
}

impl Generator<'_> {
    /// Generates code again and again until it needs no feature that is left out.
    pub(super) fn allowed(&mut self, mut generate: impl FnMut(&mut Self) -> Tree) -> Tree {
        let bound = self.bound.len();
        loop {
            let code = generate(self);
            if self.without.is_empty() || self.allows(&code.to_string()) {
                return code;
            }
            self.bound.truncate(bound);
        }
    }

    pub(super) fn allows(&self, text: &str) -> bool {
        !self.without.iter().any(|feature| feature.is_written_in(text))
    }

    pub(super) fn has(&self, ty: Type) -> bool {
        match ty {
            Type::List => !self.without.contains(&Feature::Arrays),
            Type::Text | Type::Data | Type::Function(2) => !self.is_portable(),
            _ => true,
        }
    }

    /// Whether only numbers may be printed, compared and added.
    pub(super) fn is_portable(&self) -> bool {
        self.without.contains(&Feature::Javascript)
    }

    pub(super) fn is_printable(&self, ty: Type) -> bool {
        ty == Type::Number || (ty.is_data() && self.has(ty) && !self.is_portable())
    }
}
