//! Puts the report card's questions to someone's Egg, until there are none left.

use std::collections::HashSet;
use std::time::Duration;

use clap::ValueEnum;

use super::external::Input;
use super::observer::Observer;
use super::{Comparer, Comparing, End, Feature, Run};
use crate::Language;
use crate::system::launcher::Node;
use crate::system::parallel;
use crate::system::terminal::{Progress, Result};
use crate::tools::grading::{self, Answer, Exam, Question, Step, Subject};

/// `--timeout` is not for the reference, which would be taken at its word if a busy machine held it up.
const REFERENCE_LIMIT: Duration = Duration::from_secs(60);

pub async fn sit(node: &Node, comparing: &Comparing, without: &[Feature]) -> Result<Exam> {
    let comparer = || Comparer::new(node, comparing);
    let mut main = comparer();
    let subject = match &mut main.reader {
        Some(reader) => reader.open(comparing.timeout).await?,
        None => comparing.check_command(node, Language::Egg).await.map(|()| Subject::command())?,
    };
    let mut reference = Observer::new(node, REFERENCE_LIMIT);
    let left_out = left_out(without, &mut reference).await?;
    let progress = Progress::new((grading::programs().count() - left_out.len()) as u64);
    let mut exam = Exam { subject, answers: Vec::new(), left_out };

    let ask = async |comparer: &mut Comparer<'_>, question: &Question| {
        progress.step();
        comparer.answer(*question).await
    };
    while let Step::Ask(questions) = exam.step() {
        // A command needs a process for each program, and files need only one in all.
        let mut first_tries = Vec::new();
        if main.reader.is_some() {
            for question in &questions {
                first_tries.push(Ok(ask(&mut main, question).await?));
            }
        } else {
            first_tries = parallel::map(&questions, comparer, ask).await;
        }
        let expected = reference.expect(&questions).await?;
        for ((question, expected), actual) in questions.into_iter().zip(expected).zip(first_tries) {
            let mut actual = actual?;
            // The machine may have been busy.
            if matches!(actual.end, End::Timeout) {
                actual = main.answer(question).await?;
            }
            let Question { program, is_tree, twist } = question;
            exam.answers.push(Answer { program: program.into(), is_tree, twist, expected, actual });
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
    let question = |(_, program)| Question { program, is_tree: false, twist: None };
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

impl Comparer<'_> {
    async fn answer(&mut self, Question { program, is_tree, twist }: Question) -> Result<Run> {
        if let Some(reader) = &mut self.reader {
            return reader.run(program, is_tree, twist, self.command_limit).await;
        }
        let input = Input { text: program, language: Language::Egg, file: None, stdin: None };
        Ok(self.try_external(input).await?.expect("`grade` requires something to grade"))
    }
}
