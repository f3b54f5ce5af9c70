//! Looks up answers, and collects the questions that have none yet. It also keeps endless loops cheap.
//!
//! A program first gets a second. If that is too short, it gets the whole time limit:
//!
//! - If it ends then, the reader's Egg or the machine is slow, and no program is hurried any more.
//! - If it does not, there is an endless loop. From then on no program gets a second try, and after a
//!   few more that hang, none is tried at all.

use super::{Answer, Exam, Question};

const HURRIED_MILLISECONDS: u64 = 1000;

/// Counts the tries that have not ended.
const MOST_HANGS: usize = 5;

pub struct Asker<'a> {
    answers: &'a [Answer],
    unanswered: Vec<Question>,
    /// It goes alone, since its answer decides how the others are asked.
    second_try: Option<Question>,
    hangs: usize,
    is_slow: bool,
    has_endless_loop: bool,
}

impl<'a> Asker<'a> {
    pub fn new(exam: &'a Exam) -> Self {
        let answers = &exam.answers[..];
        let mut asker = Self {
            answers,
            unanswered: Vec::new(),
            second_try: None,
            hangs: 0,
            is_slow: false,
            has_endless_loop: exam.subject.has_hung,
        };
        for hung in answers.iter().filter(|answer| answer.has_hung()) {
            asker.hangs += 1;
            if let [_, second] = asker.tries_of(&hung.question)[..] {
                asker.has_endless_loop |= second.has_hung();
                asker.is_slow |= !second.has_hung();
            }
        }
        asker
    }

    /// There is none if it has yet to be asked, or never will be.
    pub fn answer(&mut self, mut question: Question) -> Option<&'a Answer> {
        match self.tries_of(&question)[..] {
            [only] if only.has_hung() && !self.has_endless_loop => {
                self.second_try.get_or_insert(Question { hurry: None, ..question });
                None
            }
            [.., last] => Some(last),
            [] if self.has_endless_loop && self.hangs >= MOST_HANGS => None,
            [] => {
                question.hurry = (!self.is_slow).then_some(HURRIED_MILLISECONDS);
                if !self.unanswered.contains(&question) {
                    self.unanswered.push(question);
                }
                None
            }
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.second_try.is_some() || !self.unanswered.is_empty()
    }

    pub fn into_questions(self) -> Vec<Question> {
        self.second_try.map_or(self.unanswered, |question| vec![question])
    }

    fn tries_of(&self, question: &Question) -> Vec<&'a Answer> {
        self.answers.iter().filter(|answer| answer.question.is_like(question)).collect()
    }
}
