use crate::{Language, Options, Source};
use serde_json::{Value, json};

use crate::differential::topics::{Rule, TOPICS, Topic};
use crate::differential::{Comparer, Comparing, Comparison, Run, Trial, Verdict, Without, excerpt};
use crate::host::parallel;
use crate::runner::Node;
use crate::terminal::Progress;
use crate::terminal::{self, Result, Stop};

/// Print a report card for your own Egg interpreter or compiler
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("subject").args(["interpreter", "compiler"]).required(true),
    after_help = "\
Examples:
  eggc grade --interpreter 'node my-egg.js {}'
  eggc grade --interpreter 'python3 egg.py {}' --without javascript
  eggc grade --compiler 'node my-compiler.js {}' --without arrays,comments,set --json"
)]
pub struct Grade {
    /// Print the report card as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    without: Without,
    #[command(flatten)]
    comparing: Comparing,
}

/// A program that was tried.
struct Answer {
    topic: &'static str,
    rule: &'static str,
    program: &'static str,
    comparison: Comparison,
}

struct Row<'a> {
    topic: &'static str,
    passed: usize,
    total: usize,
    smallest_failure: Option<&'a Answer>,
}

impl Grade {
    pub async fn run(self) -> Result {
        let node = Node::new(&self.comparing.node)?;
        self.comparing.check_command(Language::Egg).await?;
        let answers = self.answers(&node).await?;
        let rows: Vec<Row> =
            TOPICS.iter().map(|topic| row(topic, &answers)).filter(|it| it.total > 0).collect();
        let printed = terminal::print(&if self.json { to_json(&rows) } else { to_text(&rows) });
        if rows.iter().all(|row| row.passed == row.total) { printed } else { Err(Stop::Fault) }
    }

    async fn answers(&self, node: &Node) -> Result<Vec<Answer>> {
        let without = &self.without.features;
        let mut questions = Vec::new();
        for topic in TOPICS.iter().filter(|it| it.feature.is_none_or(|it| !without.contains(&it))) {
            for Rule { sentence, programs } in topic.rules {
                questions.extend(programs.iter().map(|&program| (topic.name, *sentence, program)));
            }
        }
        let progress = Progress::new(questions.len() as u64);
        let comparer = || Comparer::new(node, &self.comparing);
        let answers =
            parallel::map(&questions, comparer, async |comparer, &(topic, rule, program)| {
                progress.step();
                let (source, options) = (&Source::new("program.egg", program), &Options::default());
                let text = source.text().expect("the programs are small and in UTF-8");
                let trial = Trial { source, file: None, checks_value: false, options };
                let comparison = comparer.compare_without(without, &trial, text).await?;
                Ok(comparison.map(|comparison| Answer { topic, rule, program, comparison }))
            })
            .await;
        drop(progress);
        answers.into_iter().filter_map(Result::transpose).collect()
    }
}

/// The programs are short and shallow, so a run that is cut short has failed too.
fn row<'a>(topic: &Topic, answers: &'a [Answer]) -> Row<'a> {
    let answers = answers.iter().filter(|answer| answer.topic == topic.name);
    let (passes, failures): (Vec<_>, Vec<_>) =
        answers.partition(|it| it.comparison.verdict() == Verdict::Agree);
    Row {
        topic: topic.name,
        passed: passes.len(),
        total: passes.len() + failures.len(),
        smallest_failure: failures.into_iter().min_by_key(|answer| answer.program.len()),
    }
}

fn totals(rows: &[Row]) -> (usize, usize) {
    rows.iter().fold((0, 0), |(passed, total), row| (passed + row.passed, total + row.total))
}

fn to_text(rows: &[Row]) -> String {
    let mut text = String::new();
    for Row { topic, passed, total, .. } in rows {
        let mark = if passed == total { "ok" } else { "FAILED" };
        text += &format!("{topic:<16}{passed:>3} of {total:<4}{mark}\n");
    }
    for Answer { topic, rule, program, comparison } in
        rows.iter().filter_map(|row| row.smallest_failure)
    {
        let show = |run: &Run| {
            let reason = run.interruption().map(|it| format!("{}({it})", run.output));
            excerpt(&reason.unwrap_or_else(|| comparison.transcript(&run.output, &run.end)))
        };
        let (expected, actual) =
            (show(&comparison.interpreted), comparison.compiled.as_ref().map(show));
        text += &format!(
            "\n== {topic}\n{rule}\n\nProgram:\n{}Expected:\n{expected}Actual:\n{}",
            excerpt(program),
            actual.unwrap_or_default()
        );
    }
    let (passed, total) = totals(rows);
    let has_several = rows.iter().filter(|row| row.passed < row.total).count() > 1;
    let advice = if has_several { ". Mend the first failing row first." } else { "" };
    format!("{text}\n{passed} of {total} programs passed{advice}\n")
}

fn to_json(rows: &[Row]) -> String {
    let topic = |Row { topic, passed, total, smallest_failure }: &Row| {
        let failure = smallest_failure.map(|Answer { rule, program, comparison, .. }| {
            json!({ "rule": rule, "program": program, "expected": comparison.interpreted, "actual": comparison.compiled })
        });
        json!({ "topic": topic, "passed": passed, "total": total, "failure": failure })
    };
    let ((passed, total), topics) = (totals(rows), rows.iter().map(topic).collect::<Value>());
    format!("{:#}\n", json!({ "passed": passed, "total": total, "topics": topics }))
}
