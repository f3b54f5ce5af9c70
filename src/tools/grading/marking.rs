//! Marks the rules in order. A program is asked only once all that it needs has passed, so that one
//! bug is one finding.
//!
//! If `if` is broken, every program about functions that has an `if` in it would fail too. Those are
//! marked "not reached" instead, and the card shows only the rule about `if`.

use super::asking::Asker;
use super::mark::{Mark, Marked};
use super::rules::{self, Kind, Rule};
use super::subject::Counting;
use super::{Answer, Exam, Question, Twist};
use crate::tools::runs::Accident;

/// If this runs right although its tree is not the book's, the reader has trees of their own.
const SAMPLE: &str = "print(42)";

struct Marker<'a, 'b> {
    exam: &'a Exam,
    asker: &'b mut Asker<'a>,
    marked: Vec<Marked<'a>>,
}

/// The marks, which are final if the asker is not left waiting.
pub fn mark<'a>(exam: &'a Exam, asker: &mut Asker<'a>) -> Vec<Marked<'a>> {
    let mut marker = Marker { exam, asker, marked: Vec::new() };
    let trusts_trees = marker.trusts_trees();
    if !marker.asker.is_waiting() {
        for rule in rules::all() {
            marker.mark_rule(rule, trusts_trees);
        }
        marker.mark_harder_programs();
    }
    marker.marked
}

impl<'a> Marker<'a, '_> {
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
        let has_wrong_tree = marks.iter().any(Mark::is_failed) && !marks.iter().any(Mark::has_hung);
        if is_by_trees && can_run && has_wrong_tree && self.runs_pass(rule) {
            marks.fill(Mark::Passed);
        }
        let cannot_be_tried = !can_run && !is_by_trees;
        if let [Mark::Failed(answer)] = marks[..]
            && (cannot_be_tried || (rule.kind == Kind::Start && !self.is_begun(answer)))
        {
            marks[0] = Mark::Unwritten(answer);
        }
        // One cause is one finding, whatever rules it gets in the way of.
        for mark in &mut marks {
            if self.has_known_cause(mark) {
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
        let mut marks = Vec::new();
        for program in self.counted(rule, programs) {
            // The rule has failed, and the next program would most likely hang too.
            let is_given_up = marks.iter().any(Mark::has_hung);
            marks.push(if is_given_up {
                Mark::NotReached
            } else {
                self.ask_if_reached(rule, program, is_tree)
            });
        }
        marks
    }

    /// One mark for all the programs. It is the first one's failure only if all the others fail too.
    fn mark_any(&mut self, rule: &Rule, programs: &'static [&str], is_tree: bool) -> Vec<Mark<'a>> {
        let programs = self.counted(rule, programs);
        let Some((first, others)) = programs.split_first() else { return Vec::new() };
        let first_mark = self.ask_if_reached(rule, first, is_tree);
        if first_mark.is_failed() && !first_mark.has_hung() {
            for other in others {
                let mark = self.ask(other, is_tree);
                if !mark.is_failed() || mark.has_hung() {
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
        match answer.actual.accident {
            Some(Accident::Misspelling) => true,
            Some(Accident::Crash) => {
                // The program for `set` cannot do without `do` and `define`.
                let program = &answer.question.program;
                let word =
                    if program.contains("set(") { Some("set") } else { program.split('(').next() };
                word.is_some_and(|word| self.exam.subject.defines(word))
            }
            None => answer.has_hung(),
        }
    }

    fn has_known_cause(&self, mark: &Mark) -> bool {
        let cause_of = |mark: &Mark| mark.cause(&self.exam.subject);
        let Some(cause) = cause_of(mark) else { return false };
        self.marks_so_far().filter_map(cause_of).any(|earlier| earlier == cause)
    }

    fn marks_so_far(&self) -> impl Iterator<Item = &Mark<'a>> {
        self.marked.iter().flat_map(|marked| &marked.marks)
    }

    /// Any bug may fail these, so a failure counts only if nothing else explains it.
    fn mark_harder_programs(&mut self) {
        let mut has_failure = self.marks_so_far().any(Mark::is_failed);
        let mut has_hung = self.marks_so_far().any(Mark::has_hung);
        // They are added only at the end, so that they block no other rule.
        let mut new_marks = Vec::new();
        for index in 0..self.marked.len() {
            let Marked { rule, is_by_trees, .. } = self.marked[index];
            let is_tree = is_by_trees && !self.exam.subject.runs;
            for program in self.counted(rule, rule.harder) {
                let mut mark = if has_hung {
                    Mark::NotReached
                } else {
                    self.ask_if_reached(rule, program, is_tree)
                };
                has_hung |= mark.has_hung();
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
            Kind::Shown if self.exam.subject.counting == Counting::Values => Some(Twist::Shown),
            Kind::Twice => Some(Twist::Twice),
            _ => None,
        };
        if broken.is_empty() {
            self.put(program, is_tree, twist)
        } else if broken.iter().any(is_other_exercise) {
            Mark::Excused
        } else {
            Mark::NotReached
        }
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
        self.put(program, is_tree, None)
    }

    /// The programs are short and shallow, so a run that is cut short has failed too.
    fn put(&mut self, program: &str, is_tree: bool, twist: Option<Twist>) -> Mark<'a> {
        let program = self.exam.subject.with_free_names(program);
        match self.asker.answer(Question::new(&program, is_tree, twist)) {
            Some(answer) if answer.is_right() => Mark::Passed,
            Some(answer) => Mark::Failed(answer),
            None => Mark::NotReached,
        }
    }
}
