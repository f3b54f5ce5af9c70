//! What became of one program, and of one rule.

use super::gist::gist;
use super::rules::Rule;
use super::subject::Counting;
use super::{Answer, Subject};
use crate::tools::runs::{Accident, End, Writing};

#[derive(Clone, Copy)]
pub enum Mark<'a> {
    Passed,
    Failed(&'a Answer),
    /// It failed in the way of a topic that is not written yet.
    Unwritten(&'a Answer),
    NotReached,
    /// It does not count, since it needs an exercise of another row that is not written yet.
    Excused,
}

/// What shows that two programs fail for one reason, whatever their rules.
#[derive(PartialEq)]
pub enum Cause {
    Hang,
    StrayOutput,
    Crash(String),
}

impl Mark<'_> {
    pub fn is_passed(&self) -> bool {
        matches!(self, Self::Passed)
    }

    pub fn is_failed(&self) -> bool {
        matches!(self, Self::Failed(_))
    }

    pub fn has_hung(&self) -> bool {
        matches!(self, Self::Failed(answer) if answer.has_hung())
    }

    /// An error that is thrown on purpose may have many causes, and shows none. Of a command's errors we
    /// cannot know that.
    pub fn cause(&self, subject: &Subject) -> Option<Cause> {
        let Self::Failed(answer) = self else { return None };
        if answer.has_hung() {
            return Some(Cause::Hang);
        }
        if stray_output(answer, subject).is_some() {
            return Some(Cause::StrayOutput);
        }
        let End::Failed { message } = &answer.actual.end else { return None };
        let error = gist(message);
        let crash = match answer.actual.accident {
            Some(Accident::Misspelling) => error.lines().next().map(String::from),
            Some(Accident::Crash) => Some(error),
            None => (subject.is_command() && error.contains('\n')).then_some(error),
        };
        crash.map(Cause::Crash)
    }
}

/// What a line other than that of `print` has written, if that has spoilt the program's output.
pub fn stray_output<'a>(answer: &'a Answer, subject: &Subject) -> Option<&'a Writing> {
    let Answer { expected, actual, .. } = answer;
    let is_spoilt =
        subject.counting == Counting::All && actual.output.len() > expected.output.len();
    actual.other_output.as_ref().filter(|_| is_spoilt)
}

/// A rule, with a mark for each of its programs that counts.
pub struct Marked<'a> {
    pub rule: &'static Rule,
    pub is_by_trees: bool,
    pub marks: Vec<Mark<'a>>,
}

impl Marked<'_> {
    pub fn holds(&self) -> bool {
        self.marks.iter().all(|mark| matches!(mark, Mark::Passed | Mark::Excused))
    }

    pub fn is_unwritten_exercise(&self) -> bool {
        self.rule.topic.is_exercise() && matches!(self.marks[..], [Mark::Unwritten(_)])
    }
}
