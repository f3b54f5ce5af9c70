//! Marks the rules in order. A program is asked only once all that it needs has passed, so that one
//! bug is one finding.

use super::finding::gist;
use super::rules::{self, Kind, Rule, Topic};
use super::{Answer, Exam, Question};
use crate::runs::{End, Run};

/// If this runs right although its tree is not the book's, the reader has trees of their own.
const SAMPLE: &str = "print(42)";

#[derive(Clone, Copy)]
pub enum Mark<'a> {
    Passed,
    Failed(&'a Answer),
    /// It failed in the way of a topic that is not written yet.
    Unwritten(&'a Answer),
    NotReached,
    /// It needs an exercise that is not written yet, and so does not count in another's row.
    Excused,
}

impl Mark<'_> {
    fn is_failed(&self) -> bool {
        matches!(self, Self::Failed(_))
    }

    /// The error of a failed program, if its place is known.
    fn crash(&self) -> Option<String> {
        match self {
            Self::Failed(Answer { actual: Run { end: End::Failed { message }, .. }, .. }) => {
                Some(gist(message)).filter(|it| it.contains('\n'))
            }
            _ => None,
        }
    }
}

pub struct Marked<'a> {
    pub rule: &'static Rule,
    pub is_by_trees: bool,
    pub marks: Vec<Mark<'a>>,
}

impl Marked<'_> {
    fn holds(&self) -> bool {
        self.marks.iter().all(|mark| matches!(mark, Mark::Passed | Mark::Excused))
    }

    fn is_unwritten_exercise(&self) -> bool {
        self.rule.topic.is_exercise() && matches!(self.marks[..], [Mark::Unwritten(_)])
    }
}

struct Marker<'a> {
    exam: &'a Exam,
    marked: Vec<Marked<'a>>,
    unanswered: Vec<Question>,
}

/// The marks, which are final if there is no question left to ask.
pub fn mark(exam: &Exam) -> (Vec<Marked<'_>>, Vec<Question>) {
    let mut marker = Marker { exam, marked: Vec::new(), unanswered: Vec::new() };
    let trusts_trees = marker.trusts_trees();
    if marker.unanswered.is_empty() {
        rules::all().for_each(|rule| marker.mark_rule(rule, trusts_trees));
        marker.mark_harder_programs();
    }
    (marker.marked, marker.unanswered)
}

impl<'a> Marker<'a> {
    fn trusts_trees(&mut self) -> bool {
        let subject = &self.exam.subject;
        let mut passes = |is_tree| matches!(self.ask(SAMPLE, is_tree), Mark::Passed);
        subject.parses && (!subject.runs || passes(true) || !passes(false))
    }

    fn mark_rule(&mut self, rule: &'static Rule, trusts_trees: bool) {
        let runs = self.exam.subject.runs;
        let (programs, is_by_trees) = match (rule.trees, rule.texts) {
            ([_, ..], _) if trusts_trees => (rule.trees, true),
            (_, [_, ..]) => (rule.texts, !runs),
            _ => (rule.runs, false),
        };
        let mut marks = self.marks(rule, programs, is_by_trees);
        // `run` may do some of the parser's work itself.
        if is_by_trees && runs && marks.iter().any(Mark::is_failed) {
            let mut runs = self.counted(rule, rule.runs).peekable();
            if runs.peek().is_some() && runs.all(|it| matches!(self.ask(it, false), Mark::Passed)) {
                marks.fill(Mark::Passed);
            }
        }
        // One crash is one bug, whatever rules it gets in the way of.
        for mark in &mut marks {
            let mut earlier = self.marked.iter().flat_map(|it| &it.marks).filter_map(Mark::crash);
            if mark.crash().is_some_and(|crash| earlier.any(|it| it == crash)) {
                *mark = Mark::NotReached;
            }
        }
        if let [Mark::Failed(answer)] = marks[..]
            && (rule.kind == Kind::Start || !(runs || is_by_trees))
        {
            marks[0] = Mark::Unwritten(answer);
        }
        self.marked.push(Marked { rule, is_by_trees, marks });
    }

    fn marks(&mut self, rule: &Rule, programs: &'static [&str], is_tree: bool) -> Vec<Mark<'a>> {
        let mut programs = self.counted(rule, programs);
        if rule.kind == Kind::Each {
            return programs.map(|it| self.ask_if_reached(rule, it, is_tree)).collect();
        }
        let Some(first) = programs.next() else { return Vec::new() };
        let mark = self.ask_if_reached(rule, first, is_tree);
        let mut others = programs.map(|it| self.ask(it, is_tree));
        vec![if mark.is_failed() {
            others.find(|it| !it.is_failed()).unwrap_or(mark)
        } else {
            mark
        }]
    }

    /// Any bug may fail these, so a failure counts only if nothing else explains it.
    fn mark_harder_programs(&mut self) {
        let mut is_explained = self.marked.iter().flat_map(|it| &it.marks).any(Mark::is_failed);
        let mut harder = Vec::new();
        for index in 0..self.marked.len() {
            let Marked { rule, is_by_trees, .. } = self.marked[index];
            for program in self.counted(rule, rule.harder) {
                let mark =
                    self.ask_if_reached(rule, program, is_by_trees && !self.exam.subject.runs);
                let is_hushed = mark.is_failed() && std::mem::replace(&mut is_explained, true);
                harder.push((index, if is_hushed { Mark::NotReached } else { mark }));
            }
        }
        harder.into_iter().for_each(|(index, mark)| self.marked[index].marks.push(mark));
    }

    fn counted(
        &self,
        rule: &Rule,
        programs: &'static [&str],
    ) -> impl Iterator<Item = &'static str> + use<'a> {
        let (left_out, topic) = (&self.exam.left_out, rule.topic.name());
        programs.iter().copied().filter(move |&program| !left_out.contains(&(topic, program)))
    }

    fn ask_if_reached(&mut self, rule: &Rule, program: &'static str, is_tree: bool) -> Mark<'a> {
        let first_of = |topic: Topic| self.marked.iter().find(|it| it.rule.topic == topic);
        let is_needed = |Marked { rule: other, .. }: &&Marked| {
            other.name == rule.name
                || rule.needs.contains(&other.name)
                || other.covers.iter().any(|text| program.contains(text))
        };
        let lacking = self.marked.iter().filter(|it| !it.holds()).filter(is_needed);
        let lacking: Vec<_> = lacking
            .chain(first_of(rule.topic).filter(|it| !it.holds()))
            .filter(|it| it.is_by_trees || !is_tree)
            .collect();
        if lacking.iter().any(|it| it.is_unwritten_exercise() && it.rule.topic != rule.topic) {
            Mark::Excused
        } else if lacking.is_empty() {
            self.ask(program, is_tree)
        } else {
            Mark::NotReached
        }
    }

    /// The programs are short and shallow, so a run that is cut short has failed too.
    fn ask(&mut self, program: &'static str, is_tree: bool) -> Mark<'a> {
        match self.exam.answers.iter().find(|it| it.program == program && it.is_tree == is_tree) {
            Some(answer) if answer.expected.is_matched_by(&answer.actual) => Mark::Passed,
            Some(answer) => Mark::Failed(answer),
            None => {
                let question = Question { program, is_tree };
                if !self.unanswered.contains(&question) {
                    self.unanswered.push(question);
                }
                Mark::NotReached
            }
        }
    }
}
