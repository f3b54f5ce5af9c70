//! The report card for someone's own Egg. It does no I/O: given the answers so far, it names the next
//! programs to try, or else gives the card. So the command and the playground drive the same code.
//!
//! The scripts in `runtime/grading` load a reader's JavaScript, under Node and in a browser alike.

mod card;
mod finding;
mod marking;
mod rules;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use crate::runs::Run;
pub use card::Card;

/// What there is to grade.
#[derive(Deserialize)]
pub struct Subject {
    /// It has a `parse` that can be called.
    pub parses: bool,
    pub runs: bool,
    /// What one of its definitions threw while it loaded.
    pub mishap: Option<String>,
}

impl Subject {
    pub const COMMAND: Self = Self { parses: false, runs: true, mishap: None };
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Question {
    pub program: &'static str,
    /// Whether it is only to be parsed, with its tree as the output.
    pub is_tree: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Answer {
    pub program: String,
    pub is_tree: bool,
    pub expected: Run,
    pub actual: Run,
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
            Step::Done(Card::new(&self.subject, marked))
        } else {
            Step::Ask(questions)
        }
    }
}

/// Each program that may be asked, after the name of its topic.
pub fn programs() -> impl Iterator<Item = (&'static str, &'static str)> {
    rules::all().flat_map(|rule| rule.programs().map(|program| (rule.topic.name(), program)))
}
