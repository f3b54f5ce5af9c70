//! A program to try, and how it went.

use serde::{Deserialize, Serialize};

use crate::tools::runs::{Accident, End, Run};

/// An unusual way of running a program.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Twist {
    /// Its output is what `print` really shows, even if that is known to be wrong.
    Shown,
    /// It runs twice without the files being loaded in between, and the second run counts.
    Twice,
    /// It is only compiled, and its output is the JavaScript.
    Code,
    /// Only this many of the files are loaded.
    FirstFiles(usize),
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Question {
    pub program: String,
    /// Whether it is only to be parsed, with its tree as the output.
    pub is_tree: bool,
    pub twist: Option<Twist>,
    /// It gets only this many milliseconds, and not the whole time limit.
    pub hurry: Option<u64>,
}

impl Question {
    pub fn new(program: &str, is_tree: bool, twist: Option<Twist>) -> Self {
        Self { program: program.into(), is_tree, twist, hurry: None }
    }

    /// Whether they differ at most in their time.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.program == other.program && self.is_tree == other.is_tree && self.twist == other.twist
    }
}

#[derive(Deserialize)]
pub struct Answer {
    pub question: Question,
    pub expected: Run,
    pub actual: Run,
}

impl Answer {
    pub(super) fn is_right(&self) -> bool {
        self.expected.is_matched_by(&self.actual) && !self.fails_by_accident()
    }

    /// It has to fail, and does, but only because the code that is to throw has a slip.
    pub(super) fn fails_by_accident(&self) -> bool {
        self.expected.is_matched_by(&self.actual)
            && self.actual.accident == Some(Accident::Misspelling)
    }

    /// An endless loop may also use up the memory before the time.
    pub(super) fn has_hung(&self) -> bool {
        matches!(self.actual.end, End::Timeout | End::Crash)
    }
}
