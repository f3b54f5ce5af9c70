//! The report card: a row for each topic, and the findings, as text and as JSON.

use std::fmt;

use serde_json::{Value, json};

use super::finding::Finding;
use super::mark::{Mark, Marked};
use super::remarks::{Outcome, heading, remarks};
use super::rules::Topic;
use super::{Exam, Subject};
use crate::compiler::source::sort_by_number;

/// If fewer than one in so many programs pass, eggc may be calling the reader's code in the wrong way.
const HARDLY_ANY: usize = 5;

pub struct Card<'a> {
    subject: &'a Subject,
    rows: Vec<Row>,
    findings: Vec<Finding<'a>>,
    /// What else the reader should know. None of it fails the card.
    remarks: Vec<String>,
}

struct Row {
    topic: Topic,
    passed: usize,
    not_reached: usize,
    total: usize,
    is_written: bool,
}

impl Row {
    /// `rules` are all those of one topic.
    fn new(rules: &[Marked], subject: &Subject) -> Self {
        let can_be_tried = subject.runs || rules.iter().any(|marked| marked.is_by_trees);
        let topic = rules[0].rule.topic;
        let mut row = Self { topic, passed: 0, not_reached: 0, total: 0, is_written: can_be_tried };
        for mark in rules.iter().flat_map(|marked| &marked.marks) {
            match mark {
                Mark::Passed => row.passed += 1,
                Mark::NotReached => row.not_reached += 1,
                Mark::Unwritten(_) => row.is_written = false,
                Mark::Failed(_) => {}
                Mark::Excused => continue,
            }
            row.total += 1;
        }
        row
    }

    fn status(&self) -> &'static str {
        if !self.is_written {
            "not written yet"
        } else if self.passed == self.total {
            "ok"
        } else if self.passed + self.not_reached == self.total {
            "not reached"
        } else {
            "failed"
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
    pub fn new(exam: &'a Exam, mut marked: Vec<Marked<'a>>, findings: Vec<Finding<'a>>) -> Self {
        let subject = &exam.subject;
        sort_by_number(&mut marked, |marked| marked.rule.topic as usize);
        let topics = marked.chunk_by(|a, b| a.rule.topic == b.rule.topic);
        let rows =
            topics.map(|rules| Row::new(rules, subject)).filter(|row| row.total > 0).collect();
        let mut card = Self { subject, rows, findings, remarks: Vec::new() };
        let (passed, total) = card.totals();
        let outcome = Outcome {
            has_bug: card.findings.iter().any(|finding| finding.is_written),
            has_finding: !card.findings.is_empty(),
            has_hardly_passed: passed * HARDLY_ANY < total
                && card.findings.iter().all(|finding| !finding.answer.question.is_tree),
        };
        card.remarks = remarks(exam, &outcome);
        card
    }

    /// How many programs have passed, and how many there are.
    fn totals(&self) -> (usize, usize) {
        let passed = self.rows.iter().map(|row| row.passed).sum();
        let total = self.rows.iter().map(|row| row.total).sum();
        (passed, total)
    }

    pub fn is_passed(&self) -> bool {
        self.rows.iter().all(|row| row.passed == row.total)
    }

    /// The text in pieces, each finding with its program.
    pub fn parts(&self) -> Vec<(String, Option<&'a str>)> {
        let rows: String = self.rows.iter().map(Row::to_string).collect();
        let mut parts = vec![(format!("{}\n\n{rows}", heading(self.subject)), None)];
        for finding in &self.findings {
            parts.push((finding.to_string(), Some(finding.answer.question.program.as_str())));
        }
        parts.extend(self.remarks.iter().map(|remark| (format!("{remark}\n"), None)));
        let (passed, total) = self.totals();
        let advice = if self.rows.iter().any(|row| row.is_written && row.not_reached > 0) {
            ". Those not reached need what is missing above."
        } else {
            ""
        };
        let start = if self.findings.len() > 1 {
            "Start with the first finding, then grade again.\n"
        } else {
            ""
        };
        parts.push((format!("{start}{passed} of {total} programs passed{advice}\n"), None));
        parts
    }

    pub fn to_text(&self) -> String {
        self.parts().into_iter().map(|(text, _)| text).collect::<Vec<_>>().join("\n")
    }

    pub fn to_json(&self) -> Value {
        let topic = |row: &Row| {
            let failure = self.findings.iter().find(|finding| finding.rule.topic == row.topic);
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
            "graded": self.subject.graded,
            "passed": passed,
            "total": total,
            "topics": self.rows.iter().map(topic).collect::<Value>(),
            "findings": self.findings.iter().map(Finding::to_json).collect::<Value>(),
            "remarks": self.remarks,
        })
    }
}

/// In place of a card, for what cannot be graded at all. It has a card's fields, and does not look passed.
pub fn problem_as_json(problem: &str) -> Value {
    json!({
        "problem": problem,
        "passed": 0,
        "total": super::programs().count(),
        "topics": [],
        "findings": [],
        "remarks": [],
    })
}
