//! What a card says besides its rows and findings. None of it fails the card.

use super::subject::{Counting, Graded, Replacement};
use super::{Exam, Subject};
use crate::compiler::source::diagnostic::harmless;
use crate::tools::runs::{Writing, excerpt};

const LINES_OF_OTHER_OUTPUT: usize = 3;
const NAMES_IN_A_LINE: usize = 8;

const WRITE_PARSE: &str = "There is no `parse` yet. Write `parse` next: it calls `parseExpression`, throws a \
                           SyntaxError if\nanything but blanks is left, and returns the tree.";

const ASKED_OF_FILES: &str = "Most programs have not passed. Is the function at the top the one that you meant? eggc takes\n\
     `run`, or else `evaluate` with `parse` and `topScope`, or else `compile`. It expects output from\n\
     `console.log`, and an exception if the program fails.";

const ASKED_OF_COMPILING_FILES: &str = "Most programs have not passed. eggc expects JavaScript that can be the body of a function, that\n\
     prints with `console.log`, and that throws if the program fails.";

const ASKED_OF_INTERPRETER: &str = "Most programs have not passed. eggc expects the command to run the file that `{}` stands for, to\n\
     write nothing but what the program prints, and to exit with a status other than 0 if that fails.";

const ASKED_OF_COMPILER: &str = "Most programs have not passed. eggc expects the command to write nothing but JavaScript, which\n\
     needs no other file and prints with `console.log`.";

/// How the exam went.
pub struct Outcome {
    pub has_bug: bool,
    pub has_finding: bool,
    /// Few programs have passed, and no finding about the parser explains that.
    pub has_hardly_passed: bool,
}

/// The card's first line.
pub fn heading(subject: &Subject) -> String {
    match &subject.graded {
        Graded { call, file: Some(file) } => {
            harmless(&format!("Graded: {call}, from {file}")).to_string()
        }
        Graded { call, file: None } => harmless(&format!("Graded: the command {call}")).to_string(),
    }
}

pub fn remarks(exam: &Exam, outcome: &Outcome) -> Vec<String> {
    let subject = &exam.subject;
    let mut remarks = subject.remarks.clone();
    remarks.extend(replacements(&subject.replacements));
    remarks.extend(other_output(exam));
    if let Some(mishap) = subject.mishap.as_ref().filter(|_| outcome.has_finding) {
        remarks.push(format!("While loading:\n{}", excerpt(mishap).trim_end()));
    }
    if subject.lacks_parse && !outcome.has_bug {
        remarks.push(WRITE_PARSE.into());
    }
    if subject.runs && outcome.has_bug && outcome.has_hardly_passed {
        remarks.push(what_is_asked(subject).into());
    }
    remarks.iter().map(|remark| harmless_lines(remark)).collect()
}

fn what_is_asked(subject: &Subject) -> &'static str {
    match (subject.is_command(), subject.is_compiler) {
        (false, false) => ASKED_OF_FILES,
        (false, true) => ASKED_OF_COMPILING_FILES,
        (true, false) => ASKED_OF_INTERPRETER,
        (true, true) => ASKED_OF_COMPILER,
    }
}

fn harmless_lines(text: &str) -> String {
    text.lines().map(harmless).collect::<Vec<_>>().join("\n")
}

/// One for each pair of files.
fn replacements(all: &[Replacement]) -> Vec<String> {
    let mut sorted: Vec<&Replacement> = all.iter().collect();
    sorted.sort_by_key(|it| (&it.later, &it.earlier));
    let tell = |group: &[&Replacement]| {
        let Replacement { earlier, later, .. } = group[0];
        let names: Vec<String> = group.iter().map(|it| format!("`{}`", it.name)).collect();
        if let [name] = &names[..] {
            return format!("{later} replaces the {name} of {earlier}.");
        }
        let lines: Vec<String> =
            names.chunks(NAMES_IN_A_LINE).map(|line| line.join(", ")).collect();
        format!(
            "{later} replaces these definitions of {earlier}, so they were not graded:\n  {}",
            lines.join(",\n  ")
        )
    };
    sorted.chunk_by(|a, b| a.later == b.later && a.earlier == b.earlier).map(tell).collect()
}

/// Tells of the first thing that was written, and not by `print`.
fn other_output(exam: &Exam) -> Option<String> {
    if exam.subject.counting == Counting::All {
        return None;
    }
    let mut plain = exam.answers.iter().filter(|answer| answer.question.twist.is_none());
    let Writing { place, text } = plain.find_map(|answer| answer.actual.other_output.as_ref())?;
    let writer = if place.is_empty() { "Your code" } else { place };
    let start: String = text.split_inclusive('\n').take(LINES_OF_OTHER_OUTPUT).collect();
    Some(format!(
        "{writer} writes something besides what the program prints. That was not counted:\n{}",
        excerpt(&start).trim_end()
    ))
}
