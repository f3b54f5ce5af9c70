//! What there is to grade. For a reader's files, `runtime/grading/examiner.js` finds this out.

use serde::{Deserialize, Serialize};

/// The special forms, and the builtins, which some readers make special forms too.
#[rustfmt::skip]
const BOOKS_NAMES: [&str; 19] = [
    "do", "if", "while", "define", "set", "fun", "print", "array", "length", "element",
    "+", "-", "*", "/", "==", "<", ">", "true", "false",
];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Subject {
    pub(super) graded: Graded,
    /// The files that the reader has named, in the order in which they load.
    pub(super) files: Vec<String>,
    /// It has a `parse` that can be called, or a `parseExpression`.
    pub(super) parses: bool,
    /// It has only the latter.
    pub(super) lacks_parse: bool,
    pub runs: bool,
    /// It makes JavaScript of a program, and we can see that.
    pub(super) is_compiler: bool,
    /// The very first program that it was given has not ended.
    pub(super) has_hung: bool,
    /// What one of its definitions threw while it loaded.
    pub(super) mishap: Option<String>,
    /// Its own code makes the scope that a program starts in.
    pub(super) makes_scope: bool,
    pub(super) counting: Counting,
    /// The names of its special forms, and those in its top scope, where they can be found.
    pub(super) forms: Vec<String>,
    pub(super) builtins: Vec<String>,
    /// Those of them that other files than the graded one have made, each with its file.
    pub(super) homes: Vec<(String, String)>,
    pub(super) replacements: Vec<Replacement>,
    /// For the card to pass on.
    pub(super) remarks: Vec<String>,
}

#[derive(Default, Deserialize, Serialize)]
pub struct Graded {
    /// Such as `run(program)`, or a command.
    pub call: String,
    /// A command has none.
    pub file: Option<String>,
}

/// What counts as a program's output. `runtime/grading/printing.js` explains them.
#[derive(Default, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Counting {
    #[default]
    All,
    Shown,
    Values,
}

/// A definition of one file, which a later file has replaced.
#[derive(Deserialize)]
pub struct Replacement {
    pub name: String,
    pub earlier: String,
    pub later: String,
}

impl Subject {
    pub fn command(words: String, is_compiler: bool) -> Self {
        let graded = Graded { call: words, file: None };
        Self { graded, runs: true, is_compiler, ..Self::default() }
    }

    pub(super) fn is_command(&self) -> bool {
        self.graded.file.is_none()
    }

    /// Whether it has a special form or a builtin of this name.
    pub(super) fn defines(&self, word: &str) -> bool {
        self.forms.iter().chain(&self.builtins).any(|name| name == word)
    }

    /// The `homes` of what a program calls.
    pub(super) fn made_elsewhere(&self, program: &str) -> impl Iterator<Item = &(String, String)> {
        self.homes.iter().filter(move |(name, _)| tokens(program).any(|token| token == name))
    }

    /// A program with other names for those that the reader has added to Egg. If they have a builtin
    /// `sum`, then `define(sum, 1)` becomes `define(sum2, 1)`.
    pub(super) fn with_free_names(&self, program: &str) -> String {
        let mut renamed = String::new();
        for token in tokens(program) {
            renamed += token;
            if self.defines(token) && !BOOKS_NAMES.contains(&token) {
                let is_free = |name: String| !self.defines(&name) && !program.contains(&name);
                let number = (2..).find(|number| is_free(format!("{token}{number}")));
                renamed += &number.unwrap_or(2).to_string();
            }
        }
        renamed
    }
}

fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (token, after) = rest.split_at(token_length(rest));
        rest = after;
        (!token.is_empty()).then_some(token)
    })
}

/// Of a string, a comment, a word, or else one character. The program need not parse.
fn token_length(text: &str) -> usize {
    let ends_word = |c: char| c.is_whitespace() || "(),#\"".contains(c);
    let end = match text.chars().next() {
        Some('"') => text[1..].find('"').map(|index| index + 2),
        Some('#') => text.find('\n'),
        Some(first) if ends_word(first) => Some(first.len_utf8()),
        _ => text.find(ends_word),
    };
    end.unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::Subject;

    #[test]
    fn only_the_readers_own_words_are_renamed() {
        let builtins = ["print", "sum", "sum2"].map(String::from).into();
        let subject = Subject { builtins, ..Subject::default() };
        assert_eq!(
            subject.with_free_names("print(sum(\"sum\", summit)) # sum"),
            "print(sum3(\"sum\", summit)) # sum"
        );
    }
}
