//! A broken rule, told with the first program that shows it.

use std::fmt;

use serde_json::{Value, json};

use super::gist::gist;
use super::marking::{Mark, Marked};
use super::rules::Rule;
use super::{Answer, Twist};
use crate::tools::runs::{End, Run, excerpt, transcript};

const LINES_OF_ENDLESS_RUN: usize = 5;

pub struct Finding<'a> {
    pub rule: &'static Rule,
    pub answer: &'a Answer,
    pub is_written: bool,
}

impl<'a> Finding<'a> {
    pub fn of(Marked { rule, marks, .. }: &Marked<'a>) -> Option<Self> {
        marks.iter().find_map(|mark| match mark {
            Mark::Failed(answer) => Some(Self { rule, answer, is_written: true }),
            Mark::Unwritten(answer) => Some(Self { rule, answer, is_written: false }),
            _ => None,
        })
    }

    pub fn to_json(&self) -> Value {
        let Answer { program, is_tree, expected, actual, .. } = self.answer;
        json!({
            "topic": self.rule.topic.name(),
            "rule": self.rule.sentence,
            "program": program,
            "isTree": is_tree,
            "expected": expected,
            "actual": actual,
            "note": self.note(),
        })
    }

    fn note(&self) -> Option<String> {
        if self.answer.fails_by_accident() {
            Some("It has to fail, but it does so only by accident: your code has a name that is not declared.".into())
        } else if matches!(self.answer.actual.end, End::Timeout) {
            Some("Is there an endless loop? If it is only slow, `eggc grade --timeout SECONDS` allows more.".into())
        } else if self.answer.twist == Some(Twist::Twice) {
            Some("This is the second time that your `run` was given the program.".into())
        } else {
            invisible_difference(&self.answer.expected.output, &self.answer.actual.output)
        }
    }

    fn shown(&self, run: &Run) -> String {
        let text = if let Some(reason) = run.interruption() {
            let start: String =
                run.output.split_inclusive('\n').take(LINES_OF_ENDLESS_RUN).collect();
            format!("{start}({reason})")
        } else {
            match &run.end {
                End::Value { .. } if self.answer.is_tree => run.output.clone(),
                End::Failed { message } => {
                    transcript(&run.output, &End::Failed { message: gist(message) }, false)
                }
                end => transcript(&run.output, end, false),
            }
        };
        excerpt(&text)
    }
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Answer { program, is_tree, expected, actual, .. } = self.answer;
        let lead = if self.is_written { "" } else { "Write this next. " };
        let source =
            if program.is_empty() { "  (an empty text)\n".into() } else { excerpt(program) };
        let tree = if *is_tree { " tree" } else { "" };
        writeln!(formatter, "== {}\n{lead}{}\n", self.rule.topic.name(), self.rule.sentence)?;
        write!(formatter, "Program:\n{source}")?;
        write!(formatter, "Expected{tree}:\n{}", self.shown(expected))?;
        write!(formatter, "Actual{tree}:\n{}", self.shown(actual))?;
        if program.trim() != program
            || program.contains(|c: char| c.is_whitespace() && !c.is_ascii())
        {
            writeln!(formatter, "With its blanks shown, the program is {program:?}.")?;
        }
        if let Some(note) = self.note() {
            writeln!(formatter, "{note}")?;
        }
        Ok(())
    }
}

/// Says how two outputs differ, if they look alike.
fn invisible_difference(expected: &str, actual: &str) -> Option<String> {
    let is_invisible =
        |c: char| c.is_control() || matches!(c, '\u{200B}'..='\u{200F}' | '\u{FEFF}');
    // A blank between two words can be seen, though not which blank it is.
    let words = |text: &str| -> Vec<String> {
        let words = text.split_whitespace().map(|word| word.replace(is_invisible, ""));
        words.filter(|word| !word.is_empty()).collect()
    };
    if words(expected) != words(actual) {
        return None;
    }
    // An empty line more lets a text be compared with a longer one.
    let lines = |text| str::split_inclusive(text, '\n').chain([""]);
    let mut pairs = lines(expected).zip(lines(actual)).enumerate();
    let (index, (ours, theirs)) = pairs.find(|(_, (ours, theirs))| ours != theirs)?;
    let number = index + 1;
    let what = match theirs.strip_suffix('\n') {
        Some(line) if line.ends_with(' ') && !ours.ends_with(" \n") => "has a trailing space",
        _ => "differs in what is invisible",
    };
    let theirs = &theirs[..theirs.floor_char_boundary(80)];
    Some(format!("Line {number} {what}: it is {theirs:?}, not {ours:?}."))
}
