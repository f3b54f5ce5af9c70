//! Puts the report card's questions to someone's Egg, until there are none left.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::ValueEnum;

use super::external::{Implementation, Input};
use super::observer::Observer;
use super::{Comparer, Comparing, End, Feature, Run};
use crate::Language;
use crate::system::launcher::Node;
use crate::system::parallel;
use crate::system::terminal::{Progress, Result};
use crate::tools::grading::{self, Answer, Exam, Question, Step, Subject, Twist};

/// `--timeout` is not for the reference, which would be taken at its word if a busy machine held it up.
const REFERENCE_LIMIT: Duration = Duration::from_secs(60);

pub async fn sit(node: &Node, comparing: &Comparing, without: &[Feature]) -> Result<Exam> {
    let comparer = || Comparer::new(node, comparing);
    let mut main = comparer();
    let subject = match &mut main.reader {
        Some(reader) => reader.open(comparing.timeout).await?,
        None => comparing
            .check_command(node, Language::Egg)
            .await
            .map(|()| comparing.command_as_subject())?,
    };
    let mut reference = Observer::new(node, REFERENCE_LIMIT);
    let left_out = left_out(without, &mut reference).await?;
    let progress = Progress::new((grading::programs().count() - left_out.len()) as u64);
    let mut exam = Exam { subject, answers: Vec::new(), left_out };

    while let Step::Ask(questions) = exam.step() {
        let has_hung = AtomicBool::new(false);
        let ask = async |comparer: &mut Comparer<'_>, question: &Question| {
            if has_hung.load(Ordering::Relaxed) {
                return Ok(None);
            }
            progress.step();
            let run = comparer.answer(question).await?;
            has_hung.fetch_or(matches!(run.end, End::Timeout | End::Crash), Ordering::Relaxed);
            Ok(Some(run))
        };
        // A command needs a process for each program, and files need only one in all.
        let mut runs: Vec<Result<Option<Run>>> = Vec::new();
        if main.reader.is_some() {
            for question in &questions {
                runs.push(Ok(ask(&mut main, question).await?));
            }
        } else {
            runs = parallel::map(&questions, comparer, ask).await;
        }
        let expected = reference.expect(&questions).await?;
        for ((question, expected), actual) in questions.into_iter().zip(expected).zip(runs) {
            exam.answers.extend(actual?.map(|actual| Answer { question, expected, actual }));
        }
    }
    Ok(exam)
}

/// The topics and programs that need one of the features.
async fn left_out(
    features: &[Feature],
    reference: &mut Observer<'_>,
) -> Result<HashSet<(&'static str, &'static str)>> {
    if features.is_empty() {
        return Ok(HashSet::new());
    }
    reference.watches_javascript = features.contains(&Feature::Javascript);
    let question = |(_, program)| Question::new(program, false, None);
    let questions: Vec<_> = grading::programs().map(question).collect();
    let runs = reference.expect(&questions).await?;
    let needy = grading::programs().zip(runs).filter(|((topic, program), run)| {
        features.iter().any(|&it| {
            Feature::from_str(topic, false) == Ok(it)
                || it.is_written_in(program)
                || it.is_used_in(run)
        })
    });
    Ok(needy.map(|(pair, _)| pair).collect())
}

impl Comparing {
    fn command_as_subject(&self) -> Subject {
        let words = match self.interpreter.as_ref().or(self.compiler.as_ref()) {
            Some(Implementation::Command(command)) => command.to_string(),
            _ => String::new(),
        };
        Subject::command(words, self.compiler.is_some())
    }
}

impl Comparer<'_> {
    async fn answer(&mut self, question: &Question) -> Result<Run> {
        let Question { program, is_tree, twist, hurry } = question;
        let timeout = self.comparing.timeout;
        let limit = hurry.map_or(timeout, |time| timeout.min(Duration::from_millis(time)));
        if let Some(reader) = &mut self.reader {
            return reader.run(program, *is_tree, *twist, limit).await;
        }
        let input = Input { text: program, language: Language::Egg, file: None, stdin: None };
        if let (Some(Twist::Code), Some(Implementation::Command(compiler))) =
            (twist, &self.comparing.compiler)
        {
            let output = compiler.compile(input, limit).await?.unwrap_or_default();
            return Ok(Run { output, ..Run::silent(End::Value { text: String::new() }) });
        }
        (self.command_limit, self.observer.limit) = (limit, limit);
        Ok(self.try_external(input).await?.expect("`grade` requires something to grade"))
    }
}
