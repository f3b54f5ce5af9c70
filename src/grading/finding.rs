//! A broken rule, told with the first program that shows it.

use std::fmt;

use serde_json::{Value, json};

use super::Answer;
use super::marking::{Mark, Marked};
use super::rules::Rule;
use crate::runs::{End, Run, excerpt, transcript};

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
        let Answer { program, is_tree, expected, actual } = self.answer;
        json!({
            "topic": self.rule.topic.name(),
            "rule": self.rule.sentence,
            "program": program,
            "isTree": is_tree,
            "expected": expected,
            "actual": actual,
            "note": invisible_difference(&expected.output, &actual.output),
        })
    }

    fn shown(&self, run: &Run) -> String {
        let output = match run.interruption() {
            Some(_) => run.output.split_inclusive('\n').take(5).collect(),
            None => run.output.clone(),
        };
        excerpt(&match (&run.end, run.interruption()) {
            (_, Some(reason)) => format!("{output}({reason})"),
            (End::Value { .. }, _) if self.answer.is_tree => output,
            (End::Failed { message }, _) => {
                transcript(&output, &End::Failed { message: gist(message) }, false)
            }
            (end, _) => transcript(&output, end, false),
        })
    }
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Answer { program, is_tree, expected, actual } = self.answer;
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
        let note = invisible_difference(&expected.output, &actual.output);
        note.map_or(Ok(()), |note| writeln!(formatter, "{note}"))
    }
}

/// Says how two outputs differ, if they look alike.
fn invisible_difference(expected: &str, actual: &str) -> Option<String> {
    let is_visible = |c: &char| {
        !(c.is_whitespace() || c.is_control() || matches!(c, '\u{200B}'..='\u{200F}' | '\u{FEFF}'))
    };
    if !expected.chars().filter(is_visible).eq(actual.chars().filter(is_visible)) {
        return None;
    }
    let lines = |text| str::split_inclusive(text, '\n').chain([""]);
    let (number, (ours, theirs)) =
        (1..).zip(lines(expected).zip(lines(actual))).find(|(_, (ours, theirs))| ours != theirs)?;
    let what = match theirs.strip_suffix('\n') {
        Some(line) if line.ends_with(' ') && !ours.ends_with(" \n") => "has a trailing space",
        _ => "differs in what is invisible",
    };
    let theirs = &theirs[..theirs.floor_char_boundary(80)];
    Some(format!("Line {number} {what}: it is {theirs:?}, not {ours:?}."))
}

/// The error and its place, from all that a command said as it failed.
pub fn gist(message: &str) -> String {
    let lines: Vec<&str> = message.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
    let is_error = |line: &&&str| {
        let class = line.split([':', ' ']).next().unwrap_or_default();
        class.ends_with("Error") || class.ends_with("Exception")
    };
    let is_said = |line: &&&str| {
        !["at ", "Node.js ", "(Use `", "note: "].iter().any(|it| line.starts_with(it))
    };
    // Node names the innermost place first, and Python last.
    let place = lines.iter().find(|line| line.starts_with("at "));
    let place = place.or(lines.iter().rfind(|line| line.starts_with("File \"")));
    let error = lines.iter().rfind(is_error).or(lines.iter().rfind(is_said)).unwrap_or(&"");
    place.map_or((*error).into(), |place| format!("{error}\n  {place}"))
}
