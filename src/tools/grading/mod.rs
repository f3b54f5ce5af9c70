//! The report card for someone's own Egg. It does no I/O: given the answers so far, it names the next
//! programs to try, or else gives the card. So the command and the playground drive the same code.
//!
//! `files` prepares a reader's JavaScript, and the scripts in `runtime/grading` load it, under Node and in a browser alike.

mod asking;
mod card;
mod compiled;
pub mod files;
mod finding;
mod gist;
pub mod hangs;
mod mark;
mod marking;
mod question;
mod remarks;
mod rules;
mod subject;

use std::collections::HashSet;

use serde::Deserialize;

use asking::Asker;
pub use card::{Card, problem_as_json};
pub use question::{Answer, Question, Twist};
pub use subject::Subject;

#[derive(Deserialize)]
pub struct Exam {
    pub subject: Subject,
    pub answers: Vec<Answer>,
    /// Pairs from [`programs`] that are not to be asked.
    #[serde(skip)]
    pub left_out: HashSet<(&'static str, &'static str)>,
}

pub enum Step<'a> {
    /// If one of these hangs, the rest should wait for the next step, which may not need them.
    Ask(Vec<Question>),
    Done(Card<'a>),
}

impl Exam {
    pub fn step(&self) -> Step<'_> {
        let mut asker = Asker::new(self);
        let marked = marking::mark(self, &mut asker);
        let mut findings = Vec::new();
        if !asker.is_waiting() {
            findings = finding::to_tell(&marked, &self.subject, &mut asker);
        }
        if asker.is_waiting() {
            Step::Ask(asker.into_questions())
        } else {
            Step::Done(Card::new(self, marked, findings))
        }
    }
}

/// Each program that may be asked, after the name of its topic.
pub fn programs() -> impl Iterator<Item = (&'static str, &'static str)> {
    rules::all().flat_map(|rule| rule.programs().map(|program| (rule.topic.name(), program)))
}
