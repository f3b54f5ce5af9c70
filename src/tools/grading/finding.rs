//! A broken rule, told with the first program that shows it.

use std::fmt;

use serde_json::{Value, json};

use super::asking::Asker;
use super::gist::gist;
use super::mark::{Mark, Marked, stray_output};
use super::rules::{Rule, Topic};
use super::{Answer, Question, Subject, Twist, compiled};
use crate::compiler::source::diagnostic::harmless;
use crate::compiler::source::sort_by_number;
use crate::tools::runs::{End, Run, Writing, excerpt, invisible_difference, transcript};

const LINES_OF_ENDLESS_RUN: usize = 5;

/// What a compiler makes of this is what it makes for every program.
const SMALLEST_PROGRAM: &str = "42";

const SEE_OUR_CODE: &str =
    "To see what eggc makes of this program, save it as try.egg and run `eggc build try.egg`.";

pub struct Finding<'a> {
    pub rule: &'static Rule,
    pub answer: &'a Answer,
    pub is_written: bool,
    subject: &'a Subject,
    /// Part of the JavaScript that the reader's compiler has made of the program.
    code: Option<String>,
    /// The program passes with the files before this one.
    broken_by: Option<&'a str>,
}

/// Every bug. Only when there is none, the one thing to write next.
pub fn to_tell<'a>(
    marked: &[Marked<'a>],
    subject: &'a Subject,
    asker: &mut Asker<'a>,
) -> Vec<Finding<'a>> {
    let mut in_order: Vec<&Marked> = marked.iter().collect();
    sort_by_number(&mut in_order, |marked| marked.rule.topic as usize);
    let all = in_order.into_iter().filter_map(|marked| Finding::of(marked, subject));
    let (mut told, unwritten): (Vec<_>, Vec<_>) = all.partition(|finding| finding.is_written);
    // A remark says that `parse` is next.
    if told.is_empty() && !subject.lacks_parse {
        told.extend(unwritten.into_iter().take(1));
    }
    for finding in &mut told {
        finding.code = finding.ask_for_code(asker);
        finding.broken_by = finding.ask_without_later_files(asker);
    }
    told
}

impl<'a> Finding<'a> {
    fn of(Marked { rule, marks, .. }: &Marked<'a>, subject: &'a Subject) -> Option<Self> {
        let (answer, is_written) = marks.iter().find_map(|mark| match mark {
            Mark::Failed(answer) => Some((*answer, true)),
            Mark::Unwritten(answer) => Some((*answer, false)),
            _ => None,
        })?;
        Some(Self { rule, answer, is_written, subject, code: None, broken_by: None })
    }

    fn ask_for_code(&self, asker: &mut Asker<'a>) -> Option<String> {
        let Answer { question, actual, .. } = self.answer;
        if !self.subject.is_compiler || question.is_tree {
            return None;
        }
        let mut code_of = |program| {
            let answer = asker.answer(Question::new(program, false, Some(Twist::Code)))?;
            Some(answer.actual.output.as_str())
        };
        let (code, other_code) = (code_of(&question.program), code_of(SMALLEST_PROGRAM));
        let code = code.filter(|code| !code.trim().is_empty())?;
        Some(compiled::excerpt(code, other_code.unwrap_or_default(), &actual.spots))
    }

    /// Leaves out one file after another from the end, until the program passes.
    fn ask_without_later_files(&self, asker: &mut Asker<'a>) -> Option<&'a str> {
        let Question { program, is_tree, twist: None, .. } = &self.answer.question else {
            return None;
        };
        // Without the file that has `set`, a wrong `set` fails too, but not for the right reason.
        if matches!(self.answer.expected.end, End::Error { .. }) {
            return None;
        }
        let files = &self.subject.files;
        for count in (1..files.len()).rev() {
            let question = Question::new(program, *is_tree, Some(Twist::FirstFiles(count)));
            let answer = asker.answer(question)?;
            // With too few files every program fails, so that alone is no merit.
            if answer.is_right() {
                let proves_it = matches!(answer.expected.end, End::Value { .. })
                    || asker
                        .answer(Question::new(SMALLEST_PROGRAM, *is_tree, answer.question.twist))?
                        .is_right();
                return proves_it.then_some(&files[count]);
            }
        }
        None
    }

    pub fn to_json(&self) -> Value {
        let Answer { question, expected, actual } = self.answer;
        let notes = self.notes();
        json!({
            "topic": self.rule.topic.name(),
            "rule": self.rule.sentence,
            "program": question.program,
            "isTree": question.is_tree,
            "expected": expected,
            "actual": actual,
            "code": self.code,
            "note": (!notes.is_empty()).then(|| notes.join("\n")),
        })
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.note_on_run());
        if let Some(file) = self.broken_by {
            notes.push(format!("This program passes until {} is loaded.", harmless(file)));
        }
        if !self.answer.question.is_tree && self.broken_by.is_none() {
            let homes = self.subject.made_elsewhere(&self.answer.question.program);
            notes.extend(
                homes.map(|(name, file)| harmless(&format!("This `{name}` is from {file}."))),
            );
        }
        if !self.is_written {
            notes.extend(self.what_was_looked_for());
        }
        let has_advice = self.subject.is_compiler && !self.rule.for_compilers.is_empty();
        if has_advice
            && !self.answer.question.is_tree
            && stray_output(self.answer, self.subject).is_none()
        {
            notes.extend(self.rule.for_compilers.iter().map(|&line| line.into()));
            notes.push(SEE_OUR_CODE.into());
        }
        notes
    }

    fn note_on_run(&self) -> Option<String> {
        if self.answer.fails_by_accident() {
            Some("It has to fail, but it does so only by accident: your code has a name that is not declared.".into())
        } else if matches!(self.answer.actual.end, End::Timeout) {
            Some("Is there an endless loop? If it is only slow, `eggc grade --timeout SECONDS` allows more.".into())
        } else if let Some(Writing { place, .. }) = stray_output(self.answer, self.subject) {
            Some(format!(
                "{} writes something besides what the program prints. Take that out, or use `console.error`.\n\
                 All that your code writes counts, since it does not print through a `topScope` that eggc can see.",
                harmless(place)
            ))
        } else if self.answer.question.twist == Some(Twist::Twice) {
            Some("This is the second time that your `run` was given the program.".into())
        } else {
            invisible_difference(&self.answer.expected.output, &self.answer.actual.output)
        }
    }

    /// For a reader who thinks that they have written this.
    fn what_was_looked_for(&self) -> Vec<String> {
        let Subject { runs, forms, builtins, .. } = self.subject;
        if !runs && !self.answer.question.is_tree {
            return vec![
                "eggc has looked for a function `run`, `evaluate` or `compile`, and found none."
                    .into(),
            ];
        }
        let programs: Vec<String> = self
            .rule
            .programs()
            .map(|program| format!("  {}", program.replace('\n', "⏎")))
            .collect();
        let mut lines = vec![format!(
            "eggc has looked for it with these programs, and none works:\n{}",
            programs.join("\n")
        )];
        let (kind, names) = match self.rule.topic {
            Topic::Forms | Topic::Functions | Topic::Set => ("special forms are", forms),
            Topic::Environment | Topic::Arrays => ("top scope has", builtins),
            _ => return lines,
        };
        if !names.is_empty() && !self.subject.is_compiler {
            lines.push(format!("Your {kind}: {}", harmless(&names.join(" "))));
        }
        lines
    }

    fn shown(&self, run: &Run) -> String {
        let text = if let Some(reason) = run.interruption() {
            let start: String =
                run.output.split_inclusive('\n').take(LINES_OF_ENDLESS_RUN).collect();
            format!("{start}({reason})")
        } else {
            match &run.end {
                End::Value { .. } if self.answer.question.is_tree => run.output.clone(),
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
        let Answer { question: Question { program, is_tree, .. }, expected, actual } = self.answer;
        let lead = if self.is_written { "" } else { "Write this next. " };
        let source =
            if program.is_empty() { "  (an empty text)\n".into() } else { excerpt(program) };
        let tree = if *is_tree { " tree" } else { "" };
        writeln!(formatter, "== {}\n{lead}{}\n", self.rule.topic.name(), self.rule.sentence)?;
        write!(formatter, "Program:\n{source}")?;
        write!(formatter, "Expected{tree}:\n{}", self.shown(expected))?;
        write!(formatter, "Actual{tree}:\n{}", self.shown(actual))?;
        if let Some(code) = &self.code {
            write!(formatter, "Your compiler made:\n{code}")?;
        }
        if program.trim() != program
            || program.contains(|c: char| c.is_whitespace() && !c.is_ascii())
        {
            writeln!(formatter, "With its blanks shown, the program is {program:?}.")?;
        }
        for note in self.notes() {
            writeln!(formatter, "{note}")?;
        }
        Ok(())
    }
}
