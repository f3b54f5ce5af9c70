//! Puts the report card's questions to someone's Egg, until there are none left.

use std::collections::HashMap;

use clap::ValueEnum;

use super::external::Input;
use super::{Comparer, Comparing, End, Feature, Run};
use crate::grading::{self, Answer, Exam, Question, Step, Subject};
use crate::host::parallel;
use crate::runner::{Kind, Node};
use crate::terminal::{Progress, Result};
use crate::{Language, Source};

pub async fn sit(node: &Node, comparing: &Comparing, without: &[Feature]) -> Result<Exam> {
    let comparer = || {
        let mut comparer = Comparer::new(node, comparing);
        comparer.observer.are_tidy = true;
        comparer
    };
    let mut main = comparer();
    let subject = match &mut main.reader {
        Some(reader) => reader.load(comparing.timeout).await?,
        None => comparing.check_command(node, Language::Egg).await.map(|()| Subject::COMMAND)?,
    };
    let mut exam = Exam { subject, answers: Vec::new(), left_out: Default::default() };

    let mut references = HashMap::new();
    for (topic, program) in grading::programs() {
        let source = &Source::new("program.egg", program);
        let is_left_out = Feature::from_str(topic, false).is_ok_and(|it| without.contains(&it));
        match main.interpret_without(without, source, program).await? {
            Some(run) if !is_left_out => _ = references.insert(program, run),
            _ => _ = exam.left_out.insert((topic, program)),
        }
    }

    let progress = Progress::new(references.len() as u64);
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
        for (question @ Question { program, is_tree }, actual) in
            questions.into_iter().zip(first_tries)
        {
            let mut actual = actual?;
            // The machine may have been busy.
            if matches!(actual.end, End::Timeout) {
                actual = main.answer(question).await?;
            }
            let expected = match references.get(program) {
                Some(run) if !is_tree => run.clone(),
                _ => main.observer.run(Kind::Tree, program).await?,
            };
            exam.answers.push(Answer { program: program.into(), is_tree, expected, actual });
        }
    }
    Ok(exam)
}

impl Comparer<'_> {
    async fn answer(&mut self, Question { program, is_tree }: Question) -> Result<Run> {
        if let Some(reader) = &mut self.reader {
            return reader.run(program, is_tree, self.command_limit).await;
        }
        let input = Input { text: program, language: Language::Egg, file: None };
        Ok(self.try_external(input).await?.expect("`grade` requires something to grade"))
    }
}
