//! The report card: a row for each topic, and the findings, as text and as JSON.

use std::fmt;

use serde_json::{Value, json};

use super::Subject;
use super::finding::Finding;
use super::marking::{Mark, Marked};
use super::rules::Topic;
use crate::runs::excerpt;

pub struct Card<'a> {
    rows: Vec<Row>,
    findings: Vec<Finding<'a>>,
    mishap: Option<&'a str>,
}

struct Row {
    topic: Topic,
    passed: usize,
    not_reached: usize,
    total: usize,
    is_written: bool,
}

impl Row {
    fn new(marked: &[Marked], subject: &Subject) -> Self {
        let marks = marked.iter().flat_map(|it| &it.marks);
        let count = |is: fn(&Mark) -> bool| marks.clone().filter(|mark| is(mark)).count();
        let can_be_tried = subject.runs || marked.iter().any(|it| it.is_by_trees);
        Self {
            topic: marked[0].rule.topic,
            passed: count(|mark| matches!(mark, Mark::Passed)),
            not_reached: count(|mark| matches!(mark, Mark::NotReached)),
            total: count(|mark| !matches!(mark, Mark::Excused)),
            is_written: can_be_tried && count(|mark| matches!(mark, Mark::Unwritten(_))) == 0,
        }
    }

    fn status(&self) -> &'static str {
        match self.total - self.passed {
            _ if !self.is_written => "not written yet",
            0 => "ok",
            rest if rest == self.not_reached => "not reached",
            _ => "failed",
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { topic, passed, not_reached, total, .. } = self;
        let score = if self.is_written { format!("{passed:>3} of {total}") } else { String::new() };
        let status = match self.status() {
            "failed" => "FAILED".into(),
            "not reached" if *passed > 0 => format!("{not_reached} not reached"),
            status => status.to_owned(),
        };
        writeln!(formatter, "{:<16}{score:<11}{status}", topic.name())
    }
}

impl<'a> Card<'a> {
    pub fn new(subject: &'a Subject, mut marked: Vec<Marked<'a>>) -> Self {
        marked.sort_by_key(|it| it.rule.topic);
        let topics = marked.chunk_by(|a, b| a.rule.topic == b.rule.topic);
        let rows = topics.map(|it| Row::new(it, subject)).filter(|row| row.total > 0).collect();

        let mut findings: Vec<_> = marked.iter().filter_map(Finding::of).collect();
        // Of what is not written, only the next thing is told. An exercise waits until all else is right.
        let mut is_next = true;
        let has_bug = findings.iter().any(|it| it.is_written);
        findings.retain(|it| {
            it.is_written
                || std::mem::take(&mut is_next) && !(has_bug && it.rule.topic.is_exercise())
        });
        let mishap = subject.mishap.as_deref().filter(|_| !findings.is_empty());
        Self { rows, findings, mishap }
    }

    fn totals(&self) -> (usize, usize) {
        self.rows
            .iter()
            .fold((0, 0), |(passed, total), row| (passed + row.passed, total + row.total))
    }

    pub fn is_passed(&self) -> bool {
        self.rows.iter().all(|row| row.passed == row.total)
    }

    /// The text in pieces, each finding with its program.
    pub fn parts(&self) -> Vec<(String, Option<&'a str>)> {
        let mut parts = vec![(self.rows.iter().map(Row::to_string).collect(), None)];
        parts.extend(self.findings.iter().map(|it| (it.to_string(), Some(&*it.answer.program))));
        parts.extend(self.mishap.map(|it| (format!("While loading:\n{}", excerpt(it)), None)));
        let (passed, total) = self.totals();
        let advice = match self.rows.iter().any(|row| row.is_written && row.not_reached > 0) {
            true => ". Those not reached need what is missing above.",
            false => "",
        };
        parts.push((format!("{passed} of {total} programs passed{advice}\n"), None));
        parts
    }

    pub fn to_text(&self) -> String {
        self.parts().into_iter().map(|(text, _)| text).collect::<Vec<_>>().join("\n")
    }

    pub fn to_json(&self) -> Value {
        let topic = |row: &Row| {
            let failure = self.findings.iter().find(|it| it.rule.topic == row.topic);
            json!({
                "topic": row.topic.name(),
                "status": row.status(),
                "passed": row.passed,
                "notReached": row.not_reached,
                "total": row.total,
                "failure": failure.map(Finding::to_json),
            })
        };
        let (passed, total) = self.totals();
        json!({
            "passed": passed,
            "total": total,
            "topics": self.rows.iter().map(topic).collect::<Value>(),
            "findings": self.findings.iter().map(Finding::to_json).collect::<Value>(),
        })
    }
}
