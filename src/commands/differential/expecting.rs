//! Holds a run to a `.out` file, in place of the reference interpreter's run.

use super::{Comparer, Comparison, End, Run, Trial, Verdict, has_comment_after_word};
use crate::compiler::Purpose;
use crate::system::launcher::Kind;
use crate::system::terminal::Result;
use crate::tools::runs::Expectation;

/// Which of eggc's own ways to run is tested, unless the options name someone else's Egg.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Compiled,
    Interpreted,
}

impl Comparer<'_> {
    /// A run of the reference interpreter, with Node as it is.
    pub async fn interpret_alone(&mut self, trial: &Trial<'_>) -> Result<Run> {
        self.observer.turn_to(trial.graph);
        self.observer.needs_process = true;
        self.observer.run(Kind::Source, trial.graph.program().shown_text(), true).await
    }

    /// A `.out` file shows our functions, and someone else's may look different.
    async fn what_is_left_open(&mut self, trial: &Trial<'_>) -> Result<Option<&'static str>> {
        let run = self.interpret_alone(trial).await?;
        let is_open = run.showed_function || run.inspected_function;
        Ok(is_open.then_some("it shows a function, whose looks are left open"))
    }

    pub async fn test(
        &mut self,
        expectation: &Expectation,
        side: Side,
        trial: &Trial<'_>,
    ) -> Result<Comparison> {
        // Only the interpreter could tell whether it reaches the host, and that may be far too slow.
        self.observer.turn_to(trial.graph);
        self.observer.needs_process = self.reader.is_none();

        let is_external = self.comparing.is_external();
        let mut found = Comparison::new(Run::silent(End::Value { text: String::new() }));
        if is_external && has_comment_after_word(trial.graph.program().shown_text()) {
            found.excuse = Some(
                "it has a # straight after a word, which the editions of the book read differently",
            );
        } else if is_external {
            self.try_other_egg(trial, &mut found).await?;
        } else if side == Side::Interpreted {
            found.compiled = Some(self.interpret_alone(trial).await?);
        } else {
            self.try_eggc(Purpose::Use, trial, &mut found).await?;
        }
        let Some(actual) = found.compiled.take() else { return Ok(found) };

        let mut comparison = Comparison::with_expectation(expectation, actual);
        comparison.compares_messages &= !is_external;
        // As on the report card, a misspelt name in the reader's code is no proper way to fail.
        comparison.rejects_accidents = true;
        if is_external && comparison.verdict() != Verdict::Agree {
            comparison.excuse = found.excuse.or(self.what_is_left_open(trial).await?);
        }
        Ok(comparison)
    }
}
