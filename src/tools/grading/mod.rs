//! The report card for someone's own Egg. It does no I/O: given the answers so far, it names the next
//! programs to try, or else gives the card. So the command and the playground drive the same code.
//!
//! `files` prepares a reader's JavaScript, and the scripts in `runtime/grading` load it, under Node and in a browser alike.

mod card;
pub mod files;
mod finding;
mod gist;
pub mod hangs;
mod marking;
mod rules;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use crate::tools::runs::{Accident, Run};
pub use card::Card;

/// What there is to grade.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Subject {
    /// It has a `parse` that can be called.
    pub parses: bool,
    pub runs: bool,
    /// What one of its definitions threw while it loaded.
    pub mishap: Option<String>,
    /// Its own code makes the scope that a program starts in.
    makes_scope: bool,
    /// Its `print` shows values wrongly, so the output of a run is what that gets, and not what it shows.
    watches_print: bool,
    /// The names of its special forms, and of the functions in its top scope, where those can be found.
    forms: Vec<String>,
    builtins: Vec<String>,
    /// For the card to pass on.
    remarks: Vec<String>,
    #[serde(skip)]
    is_command: bool,
}

impl Subject {
    pub fn command() -> Self {
        Self { runs: true, is_command: true, ..Self::default() }
    }
}

/// An unusual way of running a program.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Twist {
    /// Its output is what `print` really shows, even if that is known to be wrong.
    Shown,
    /// It runs twice without the files being loaded in between, and the second run counts.
    Twice,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Question {
    pub program: &'static str,
    /// Whether it is only to be parsed, with its tree as the output.
    pub is_tree: bool,
    pub twist: Option<Twist>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Answer {
    pub program: String,
    pub is_tree: bool,
    #[serde(default)]
    pub twist: Option<Twist>,
    pub expected: Run,
    pub actual: Run,
}

impl Answer {
    fn is_right(&self) -> bool {
        self.expected.is_matched_by(&self.actual) && !self.fails_by_accident()
    }

    /// It has to fail, and does, but only because the code that is to throw has a slip.
    fn fails_by_accident(&self) -> bool {
        self.expected.is_matched_by(&self.actual)
            && self.actual.accident == Some(Accident::Misspelling)
    }
}

#[derive(Deserialize)]
pub struct Exam {
    pub subject: Subject,
    pub answers: Vec<Answer>,
    /// Pairs from [`programs`] that are not to be asked.
    #[serde(skip)]
    pub left_out: HashSet<(&'static str, &'static str)>,
}

pub enum Step<'a> {
    Ask(Vec<Question>),
    Done(Card<'a>),
}

impl Exam {
    pub fn step(&self) -> Step<'_> {
        let (marked, questions) = marking::mark(self);
        if questions.is_empty() {
            Step::Done(Card::new(self, marked))
        } else {
            Step::Ask(questions)
        }
    }
}

/// Each program that may be asked, after the name of its topic.
pub fn programs() -> impl Iterator<Item = (&'static str, &'static str)> {
    rules::all().flat_map(|rule| rule.programs().map(|program| (rule.topic.name(), program)))
}
