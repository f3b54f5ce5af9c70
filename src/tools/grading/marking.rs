//! Marks the rules in order. A program is asked only once all that it needs has passed, so that one
//! bug is one finding.
//!
//! If `if` is broken, every program about functions that has an `if` in it would fail too. Those are
//! marked "not reached" instead, and the card shows only the rule about `if`.

use super::gist::gist;
use super::rules::{self, Kind, Rule};
use super::{Answer, Exam, Question, Subject, Twist};
use crate::tools::runs::{Accident, End};

/// If this runs right although its tree is not the book's, the reader has trees of their own.
const SAMPLE: &str = "print(42)";

/// The special forms, and the builtins, which some readers make special forms too.
#[rustfmt::skip]
const BOOKS_NAMES: [&str; 17] = [
    "do", "if", "while", "define", "set", "fun", "print", "array", "length", "element",
    "+", "-", "*", "/", "==", "<", ">",
];

#[derive(Clone, Copy)]
pub enum Mark<'a> {
    Passed,
    Failed(&'a Answer),
    /// It failed in the way of a topic that is not written yet.
    Unwritten(&'a Answer),
    NotReached,
    /// It does not count: it needs an exercise of another row that is not written yet, or has a name
    /// that the reader has taken.
    Excused,
}

impl Mark<'_> {
    fn is_passed(&self) -> bool {
        matches!(self, Self::Passed)
    }

    fn is_failed(&self) -> bool {
        matches!(self, Self::Failed(_))
    }

    /// What tells this crash from others. An error that is thrown on purpose may have many causes, and
    /// is none. Of a command's errors we cannot know that.
    fn crash(&self, is_of_command: bool) -> Option<String> {
        let Self::Failed(answer) = self else { return None };
        let End::Failed { message } = &answer.actual.end else { return None };
        let error = gist(message);
        match answer.actual.accident {
            Some(Accident::Misspelling) => error.lines().next().map(String::from),
            Some(Accident::Crash) => Some(error),
            None => (is_of_command && error.contains('\n')).then_some(error),
        }
    }
}

/// A rule, with a mark for each of its programs that counts.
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
        for rule in rules::all() {
            marker.mark_rule(rule, trusts_trees);
        }
        marker.mark_harder_programs();
    }
    (marker.marked, marker.unanswered)
}

impl<'a> Marker<'a> {
    /// Whether the reader's parser can be judged by the trees that it makes.
    fn trusts_trees(&mut self) -> bool {
        let subject = &self.exam.subject;
        if !subject.parses || !subject.runs {
            return subject.parses;
        }
        let has_books_tree = self.ask(SAMPLE, true).is_passed();
        has_books_tree || !self.ask(SAMPLE, false).is_passed()
    }

    fn mark_rule(&mut self, rule: &'static Rule, trusts_trees: bool) {
        let can_run = self.exam.subject.runs;
        let (programs, is_by_trees) = if trusts_trees && !rule.trees.is_empty() {
            (rule.trees, true)
        } else if !rule.texts.is_empty() {
            (rule.texts, !can_run)
        } else {
            (rule.runs, false)
        };
        let mut marks = match rule.kind {
            Kind::Twice if !self.exam.subject.makes_scope => return,
            Kind::Each | Kind::Shown | Kind::Twice => self.mark_each(rule, programs, is_by_trees),
            Kind::Any | Kind::Start => self.mark_any(rule, programs, is_by_trees),
        };

        // `run` may do some of the parser's work itself, such as dropping comments.
        if is_by_trees && can_run && marks.iter().any(Mark::is_failed) && self.runs_pass(rule) {
            marks.fill(Mark::Passed);
        }
        let cannot_be_tried = !can_run && !is_by_trees;
        if let [Mark::Failed(answer)] = marks[..]
            && (cannot_be_tried || (rule.kind == Kind::Start && !self.is_begun(answer)))
        {
            marks[0] = Mark::Unwritten(answer);
        }
        // One crash is one bug, whatever rules it gets in the way of.
        for mark in &mut marks {
            if self.is_known_crash(mark) {
                *mark = Mark::NotReached;
            }
        }
        self.marked.push(Marked { rule, is_by_trees, marks });
    }

    fn mark_each(
        &mut self,
        rule: &Rule,
        programs: &'static [&str],
        is_tree: bool,
    ) -> Vec<Mark<'a>> {
        let programs = self.counted(rule, programs);
        programs.into_iter().map(|program| self.ask_if_reached(rule, program, is_tree)).collect()
    }

    /// One mark for all the programs. It is the first one's failure only if all the others fail too.
    fn mark_any(&mut self, rule: &Rule, programs: &'static [&str], is_tree: bool) -> Vec<Mark<'a>> {
        let programs = self.counted(rule, programs);
        let Some((first, others)) = programs.split_first() else { return Vec::new() };
        let first_mark = self.ask_if_reached(rule, first, is_tree);
        if first_mark.is_failed() {
            for other in others {
                let mark = self.ask(other, is_tree);
                if !mark.is_failed() {
                    return vec![mark];
                }
            }
        }
        vec![first_mark]
    }

    fn runs_pass(&mut self, rule: &Rule) -> bool {
        let programs = self.counted(rule, rule.runs);
        !programs.is_empty() && programs.iter().all(|program| self.ask(program, false).is_passed())
    }

    /// Whether a topic's first program has failed in code that is written for it, but has a slip.
    fn is_begun(&self, answer: &Answer) -> bool {
        let Subject { forms, builtins, .. } = &self.exam.subject;
        match answer.actual.accident {
            Some(Accident::Misspelling) => true,
            Some(Accident::Crash) => {
                // The program for `set` cannot do without `do` and `define`.
                let program = &answer.program;
                let word =
                    if program.contains("set(") { Some("set") } else { program.split('(').next() };
                forms.iter().chain(builtins).any(|name| Some(name.as_str()) == word)
            }
            None => false,
        }
    }

    fn is_known_crash(&self, mark: &Mark) -> bool {
        let crash_of = |mark: &Mark| mark.crash(self.exam.subject.is_command);
        let Some(crash) = crash_of(mark) else { return false };
        self.marks_so_far().filter_map(crash_of).any(|earlier| earlier == crash)
    }

    fn marks_so_far(&self) -> impl Iterator<Item = &Mark<'a>> {
        self.marked.iter().flat_map(|marked| &marked.marks)
    }

    /// Any bug may fail these, so a failure counts only if nothing else explains it.
    fn mark_harder_programs(&mut self) {
        let mut has_failure = self.marks_so_far().any(Mark::is_failed);
        // They are added only at the end, so that they block no other rule.
        let mut new_marks = Vec::new();
        for index in 0..self.marked.len() {
            let Marked { rule, is_by_trees, .. } = self.marked[index];
            let is_tree = is_by_trees && !self.exam.subject.runs;
            for program in self.counted(rule, rule.harder) {
                let mut mark = self.ask_if_reached(rule, program, is_tree);
                if mark.is_failed() {
                    if has_failure {
                        mark = Mark::NotReached;
                    }
                    has_failure = true;
                }
                new_marks.push((index, mark));
            }
        }
        for (index, mark) in new_marks {
            self.marked[index].marks.push(mark);
        }
    }

    /// The programs that `--without` has not left out.
    fn counted(&self, rule: &Rule, programs: &'static [&str]) -> Vec<&'static str> {
        let is_left_out = |program| self.exam.left_out.contains(&(rule.topic.name(), program));
        programs.iter().copied().filter(|&program| !is_left_out(program)).collect()
    }

    fn ask_if_reached(&mut self, rule: &Rule, program: &'static str, is_tree: bool) -> Mark<'a> {
        let broken = self.broken_needs(rule, program, is_tree);
        let is_other_exercise =
            |need: &&Marked| need.is_unwritten_exercise() && need.rule.topic != rule.topic;
        let twist = match rule.kind {
            Kind::Shown if self.exam.subject.watches_print => Some(Twist::Shown),
            Kind::Twice => Some(Twist::Twice),
            _ => None,
        };
        if !is_tree && self.calls_added_form(program) {
            Mark::Excused
        } else if broken.is_empty() {
            self.put(Question { program, is_tree, twist })
        } else if broken.iter().any(is_other_exercise) {
            Mark::Excused
        } else {
            Mark::NotReached
        }
    }

    /// Whether the reader has made a special form of a name that the program has for a function.
    fn calls_added_form(&self, program: &str) -> bool {
        let mut added =
            self.exam.subject.forms.iter().filter(|form| !BOOKS_NAMES.contains(&form.as_str()));
        added.any(|form| {
            let mut operators = program.split_inclusive(['(', ')', ',', ' ', '\n']);
            operators.any(|operator| operator.strip_suffix('(') == Some(form))
        })
    }

    /// The rules that a program needs, and that do not hold.
    fn broken_needs(&self, rule: &Rule, program: &str, is_tree: bool) -> Vec<&Marked<'a>> {
        let first_of_topic = self.marked.iter().position(|marked| marked.rule.topic == rule.topic);
        let mut broken = Vec::new();
        for (index, marked) in self.marked.iter().enumerate() {
            // Making a tree needs only the parser.
            if marked.holds() || (is_tree && !marked.is_by_trees) {
                continue;
            }
            let other = marked.rule;
            if Some(index) == first_of_topic
                || other.name == rule.name
                || rule.needs.contains(&other.name)
                || other.covers.iter().any(|text| program.contains(text))
            {
                broken.push(marked);
            }
        }
        broken
    }

    fn ask(&mut self, program: &'static str, is_tree: bool) -> Mark<'a> {
        self.put(Question { program, is_tree, twist: None })
    }

    /// The programs are short and shallow, so a run that is cut short has failed too.
    fn put(&mut self, question: Question) -> Mark<'a> {
        let Question { program, is_tree, twist } = question;
        let is_the_answer = |answer: &&Answer| {
            answer.program == program && answer.is_tree == is_tree && answer.twist == twist
        };
        match self.exam.answers.iter().find(is_the_answer) {
            Some(answer) if answer.is_right() => Mark::Passed,
            Some(answer) => Mark::Failed(answer),
            None => {
                if !self.unanswered.contains(&question) {
                    self.unanswered.push(question);
                }
                Mark::NotReached
            }
        }
    }
}
